//! `soft test`.

use crate::support::Folder;

#[test]
fn a_counterexample_is_shrunk_and_both_sides_are_shown() {
    let source = "@test\ndef fine = 1 < 2\n@test\ndef palindrome (xs : List Int) = reverse xs == xs";
    let output = Folder::with("main.soft", source).soft(&["test"]);
    assert_eq!(output.status, Some(1));
    let lines: Vec<_> = output.stdout.lines().collect();
    assert_eq!(
        [lines[0], lines[1], lines[5]],
        ["ok      fine", "FAILED  palindrome (main.soft:4)", "1 passed, 1 failed"]
    );
    let shrunk =
        |one, other| [format!("  xs = {one}"), format!("  left of ==:  {other}"), format!("  right of ==: {one}")];
    assert!(lines[2..5] == shrunk("[0, 1]", "[1, 0]") || lines[2..5] == shrunk("[1, 0]", "[0, 1]"), "{lines:?}");
}

#[test]
fn a_broken_declaration_fails_its_test() {
    let source = "@size(2)\ndef same xs = xs\n@test\ndef holds (xs : List Int) = same xs == xs";
    let output = Folder::with("main.soft", source).soft(&["test"]);
    assert!(output.stdout.contains("xs = [0, 0, 0]\n") && output.stdout.contains("`@size`"), "{output:?}");
}

#[test]
fn a_file_without_tests_is_no_success() {
    Folder::with("main.soft", "def test = true").soft(&["test"]).refuses("has no tests");
    Folder::with("main.soft", "@test\ndef number = 1").soft(&["test"]).refuses("Bool");
}

#[test]
fn a_test_that_cannot_be_run_fails_and_the_rest_go_on() {
    let source =
        "data T = T T\n@test\ndef endless (t : T) = true\n@test\ndef higher f = f 1 == 1\n@test\ndef fine = true";
    let output = Folder::with("main.soft", source).soft(&["test"]);
    assert_eq!(output.status, Some(1));
    assert!(output.stdout.contains("no finite value") && output.stdout.contains("takes a function"), "{output:?}");
    assert!(output.stdout.ends_with("ok      fine\n1 passed, 2 failed\n"), "{output:?}");
}
