//! A built file runs without its source, and nothing in it is trusted.

use crate::support::{Folder, Output, SORT, edited, repository};

const LENGTH: &str = "def main (xs : List Int) = case xs of | [] -> 0 | _ :: rest -> 1 + main rest end";

fn build(source: &str) -> String {
    Folder::with("main.soft", source).soft(&["build"]).success()
}

fn run(text: &str, arguments: &[&str]) -> Output {
    Folder::with("built.core", text).soft(&[&["run", "built.core"], arguments].concat())
}

#[test]
fn a_file_of_format_1_still_runs() {
    let text = std::fs::read_to_string(repository().join("tests/cli/format_1.core")).unwrap();
    run(&text, &["Node (Node Leaf 1 Leaf) 2 Leaf", "[3]"]).prints("[1, 2, 3]");
}

#[test]
fn a_file_of_format_2_still_runs() {
    let text = std::fs::read_to_string(repository().join("tests/cli/format_2.core")).unwrap();
    let with_tags = |tags: &str| {
        let row = format!(r#"{{"code": "C20", "tags": {tags}, "notes": {{"a": 1}}}}"#);
        run(&text, &["--input", "json", "--output", "json", "--max-cost", "1000", &row])
    };
    with_tags("[8, 2]").prints(r#"[{"code":"C32","tags":[2,8],"notes":{"a":1}},[1,3],"C20"]"#);
    with_tags("[16]").refuses("`halvings` was called more often than its `@calls` allows");
    with_tags("[1, 2, 3]").refuses("the result of `few` is larger than its `@size` allows");
}

#[test]
fn a_newer_format_is_named() {
    run("-- soft built file, format 4\nnew syntax", &[]).refuses("a built file of format 4");
}

#[test]
fn the_header_carries_the_data_types() {
    let source = "\
        data List a = Nil | Cons a (List a)
        data Rose a = Rose (a, Bool) Forest (Option (List a))
        data Forest = Forest String
        data Unused = Unused (Int -> Int)
        def main (rose : Rose Nat) = [rose]";
    let rose = "Rose (2n, true) (Forest \"a\") (Some (Cons 1n Nil))";
    run(&build(source), &[rose]).prints(&format!("[{rose}]"));
}

#[test]
fn a_pure_file_runs_on_arguments() {
    let folder = Folder::with("main.soft", SORT);
    let pure = folder.soft(&["build", "--pure"]).success();
    run(&pure, &["[2, -1]"]).prints("[-1, 2]");
    assert_eq!(
        folder
            .write("built.core", build(SORT))
            .soft(&["build", "built.core", "--pure"])
            .success()
            .lines()
            .take(6)
            .collect::<Vec<_>>(),
        pure.lines().take(6).collect::<Vec<_>>()
    );
}

#[test]
fn a_polymorphic_entry_must_be_annotated() {
    let built = Folder::with("main.soft", "def main xs = reverse xs").soft(&["build"]);
    assert!(built.stderr.contains("annotate"), "{}", built.stderr);
    run(&built.success(), &["[1]"]).refuses("has no entry");
}

#[test]
fn another_entry_can_be_built() {
    let folder = Folder::with("main.soft", "def main = 0\ndef twice x = 2 * x");
    run(&folder.soft(&["build", "--entry", "twice"]).success(), &["21"]).prints("42");
}

#[test]
fn a_clock_one_round_too_short_gives_no_value() {
    // Three elements and the end of the list are four calls.
    let text = build(LENGTH);
    run(&edited(&text, "capacity", "1 n1 + 1"), &["[7, 8, 9]"]).prints("3");
    for engine in ["fast", "reference"] {
        run(&edited(&text, "capacity", "1 n1"), &["[7, 8, 9]", "--engine", engine]).fails(3, "clock");
    }
}

#[test]
fn the_degree_comes_from_the_text() {
    let degree = |text: &str| run(text, &["[1]", "--json"]).json()["degree"].clone();
    let text = build(LENGTH);
    assert_eq!(degree(&text), 1);
    assert_eq!(degree(&edited(&text, "capacity", "1 n1^3 + 1")), 3);
    let boxed_clock = edited(&text, "start", "deeper") + "def deeper = (λunused. start) !!!clock";
    assert_eq!(degree(&boxed_clock), 4);
}

#[test]
fn an_edited_header_is_refused() {
    let text = build(SORT);
    for (key, value, message) in [
        ("type", "List Int -> Bool", "is not a value of type `Bool`"),
        ("type", "List a -> List a", "damaged"),
        ("type", "List Int -> Unknown", "damaged"),
        ("type", "(Int -> Int) -> Int", "damaged"),
        ("type", "Int) = 1 import \"built.core\" def f (x : Int", "damaged"),
        ("start", "missing", "`missing`, which is not defined"),
        ("capacity", "1 n2", "damaged"),
        ("capacity", "1 n1^4000000000", "damaged"),
    ] {
        run(&edited(&text, key, value), &["[2, 1]"]).refuses(message);
    }
}

#[test]
fn an_edited_term_is_checked() {
    let text = edited(&build(SORT), "start", "twice") + "def twice = λxs. xs xs";
    run(&text, &["[2, 1]"]).refuses("`twice` is not a soft term");
}
