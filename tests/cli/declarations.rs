//! `@calls` and `@size` are enforced exactly, by every engine and from a built file.

use soft::{ErrorKind, Limits, Program};

use crate::support::Folder;

/// `main` gives `value` for `within`, and `message` for `beyond`.
#[track_caller]
fn assert_enforced(source: &str, (within, value): (&str, &str), beyond: &str, message: &str) {
    let folder = Folder::with("main.soft", source);
    folder.soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        for engine in ["interpreter", "native", "direct", "reference"] {
            folder.soft(&["run", file, within, "--engine", engine]).prints(value);
            folder.soft(&["run", file, beyond, "--engine", engine]).refuses(message);
        }
    }
    let error = Program::compile(source).unwrap().run("main", &[beyond.parse().unwrap()], &Limits::default());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::FalseDeclaration);
}

#[test]
fn the_first_call_counts() {
    let source = "@calls(4)\ndef main n = if n == 0 then 0 else 1 + main (n - 1)";
    assert_enforced(source, ("3", "3"), "4", "`main` was called more often than its `@calls`");
}

#[test]
fn the_calls_of_every_branch_count_together() {
    let source = "@calls(9)\ndef fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\ndef main n = fib n + fib n";
    assert_enforced(source, ("4", "6"), "5", "`fib` was called more often than its `@calls`");
}

#[test]
fn calls_through_another_function_count() {
    let source = "@calls(length xs)\ndef walk xs n = if n <= 0 then 1 else sum (map (fun x -> walk xs (n - x)) [1, 2])
        def main n = walk [0, 0, 0, 0, 0] n";
    assert_enforced(source, ("2", "3"), "3", "`walk` was called more often");
}

#[test]
fn a_result_is_measured() {
    let source = "@size(3)\ndef both xs = xs ++ xs\ndef main (xs : List Int) = length (both xs)";
    assert_enforced(source, ("[7]", "2"), "[7, 8]", "the result of `both` is larger than its `@size`");
}

#[test]
fn the_bounds_say_what_they_rest_on() {
    let source = "@calls(9)\ndef spin n = if n == 0 then 0 else spin (n * 2)\ndef main n = spin n\ndef other = 1";
    let program = Program::compile(source).unwrap();
    assert_eq!(program.certificate("main").unwrap().rests_on, ["@calls of spin"]);
    assert!(program.certificate("other").unwrap().rests_on.is_empty());
    assert!(Folder::with("main.soft", source).soft(&["check"]).success().contains("rests on @calls of spin"));
}

#[test]
fn an_entry_may_not_count_to_its_argument() {
    let source = "def from_to i n = if i >= n then [] else i :: from_to (i + 1) n\ndef main n = from_to 0 (min n 3)";
    let folder = Folder::with("main.soft", source);
    folder.soft(&["run", "main.soft", "9223372036854775807"]).prints("[0, 1, 2]");
    folder.soft(&["run", "main.soft", "--entry", "from_to", "0", "3"]).refuses("min n 1000");
}
