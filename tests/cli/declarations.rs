//! `@calls`, `@size` and `@cost` are enforced exactly, by every engine and from a built file.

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
fn a_broken_declaration_gives_its_place_and_its_limit() {
    let walk =
        "def main n = walk [0, 0] n\n\n@calls(2 * length xs)\ndef walk xs n = if n <= 0 then 0 else walk xs (n - 1)";
    let note = "declared at main.soft:3:1, and its limit on this run was 4";
    assert_enforced(walk, ("3", "0"), "4", note);
    let later = "def main n = ping [0, 0] n\ndef ping xs n = pong xs n\n@calls(2 * length xs)
        def pong xs n = if n <= 0 then 0 else ping xs (n - 1)";
    assert_enforced(later, ("3", "0"), "4", note);
    let sized = "def main (xs : List Int) = length (both xs)\n\n@size(length xs + 1)\ndef both xs = xs ++ xs";
    assert_enforced(sized, ("[7]", "2"), "[7, 8, 9]", note);
}

#[test]
fn a_cost_is_held_to_the_unit() {
    let total = "def total xs = case xs of | [] -> 0 | x :: rest -> x + total rest end\n";
    let source =
        |limit| format!("{total}@cost({limit})\ndef f xs = total xs\ndef main xs = if f xs > 0 then f xs else 0");
    assert_enforced(&source(8), ("[1, 2]", "3"), "[1, 2, 3]", "`f` cost more than its `@cost` allows");
    assert_enforced(&source(7), ("[1]", "1"), "[1, 2]", "main.soft:2:1, and its limit on this run was 7");
}

#[test]
fn costs_nest_and_recurse() {
    let nested =
        "@cost(20)\ndef inner xs = sum xs\n@cost(40)\ndef main (rows : List (List Int)) = sum (map inner rows)";
    assert_enforced(nested, ("[[1], [2]]", "3"), "[[1, 2, 3, 4, 5, 6, 7]]", "`inner` cost more");
    assert_enforced(nested, ("[[1, 2]]", "3"), "[[1], [2], [3], [4]]", "`main` cost more");
    let recursive = "@cost(10)\ndef main (xs : List Int) = case xs of | [] -> [] | x :: rest -> x :: main rest end";
    assert_enforced(recursive, ("[1, 2]", "[1, 2]"), "[1, 2, 3, 4]", "`main` cost more");
    let local = "def main (xs : List Int) = @cost(12) let go n = n + sum xs in go 1";
    assert_enforced(local, ("[1]", "2"), "[1, 2, 3]", "`go` cost more");
}

#[test]
fn what_the_analysis_cannot_bound_runs_under_a_cost() {
    let fib = "def fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\n@cost(300)\ndef main n = fib n";
    assert_enforced(fib, ("4", "3"), "90", "`main` cost more than its `@cost` allows");
    let spin = "def spin n = spin (n + 1)\n@cost(100)\ndef main n = if n == 0 then 7 else spin n";
    assert_enforced(spin, ("0", "7"), "1", "`main` cost more than its `@cost` allows");
    let tree = "data T = L | N T T\ndef grow n = if n == 0 then L else let t = grow (n - 1) in N t t\n";
    let inside = format!("{tree}@cost(400)\ndef main n = grow n");
    assert_enforced(&inside, ("1", "N L L"), "60", "the data in `main` grew larger than its `@cost` allows");
}

#[test]
fn a_shared_result_that_breaks_a_later_bound_is_blamed_on_its_cost() {
    let row = ["1"; 80].join(", ");
    let source = format!(
        "@cost(400)\ndef square n = let row = if n == 0 then [] else [{row}] in map (fun _ -> row) row
        def main n = sum (map sum (square n))"
    );
    assert_enforced(&source, ("0", "0"), "1", "the result of `square` is larger than its `@cost` allows");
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
