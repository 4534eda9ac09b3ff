//! A built file from a stranger: reading its header and writing its result are held to the limits too.

use soft::{Entry, ErrorKind, Limits};

use crate::support::{Folder, Output, SORT, edited};

/// A file whose result is 100,000 times the one value of `D0`.
fn many_values(data: &str) -> String {
    format!(
        "-- soft built file, format 1\n-- entry: main\n-- type: List D0\n{data}-- start: main\n-- clock: clock
-- capacity: 0\ndef clock = #0\ndef main = #100000 !(λxs. right ((λx. x) ⊗ xs)) (left (λx. x))"
    )
}

fn run(text: &str, arguments: &[&str]) -> Output {
    let limits = ["run", "built.core", "--max-steps", "10000000", "--max-memory", "16M"];
    Folder::with("built.core", text).soft(&[&limits, arguments].concat())
}

#[test]
fn a_result_that_is_huge_only_when_written_out_is_refused() {
    let long_name = format!("-- data: D0 = {}\n", "X".repeat(50_000));
    let chain = (0..2000).map(|at| format!("-- data: D{at} = C{at} D{}\n", at + 1)).collect::<String>();
    for text in [many_values(&long_name), many_values(&(chain + "-- data: D2000 = X\n"))] {
        run(&text, &[]).refuses("--max-memory");
        run(&text, &["--output", "json"]).refuses("--max-memory");
        let error = Entry::from_built(&text).unwrap().run(&[], &Limits::default().max_memory(16 << 20));
        assert_eq!(error.unwrap_err().kind(), ErrorKind::OutOfMemory);
    }
}

#[test]
fn a_result_of_shared_cells_is_refused() {
    let source = "def main (n : Nat) = replicate n (replicate n (replicate n (replicate n 0)))";
    let folder = Folder::with("main.soft", source);
    for engine in ["interpreter", "native", "direct"] {
        folder.soft(&["run", "main.soft", "1000", "--max-memory", "16M", "--engine", engine]).refuses("--max-memory");
    }
}

#[test]
fn a_huge_formula_is_refused() {
    let built = Folder::with("main.soft", SORT).soft(&["build"]).success();
    let wide = edited(&built, "type", &("List Int -> ".repeat(450) + "Int"));
    for (key, term) in [("capacity", "1+"), ("cost", "1+"), ("cost", "|n1|·"), ("cost", "9"), ("capacity", "9")] {
        let text = edited(&wide, key, &(term.repeat(2_500_000) + "1"));
        Folder::with("built.core", text).soft(&["check", "built.core"]).refuses("damaged");
    }
}

#[test]
fn a_header_is_read_strictly() {
    let built = Folder::with("main.soft", SORT).soft(&["build"]).success();
    for (key, value, message) in [
        ("start", "start\n-- start: start", "two `start` lines"),
        ("cost", "1\n-- cost: 2", "two `cost` lines"),
        ("type", "Int) = x def other (x : Int", "damaged"),
        ("entry", "main\x1b[2J", "control character"),
        ("cost", "|n2|", "damaged"),
        ("cost", "|n1|^4000000000", "damaged"),
        ("cost", "1\n-- trap: missing @calls main", "trap"),
    ] {
        let output = run(&edited(&built, key, value), &["[1]"]);
        assert!(!output.stderr.contains('\x1b'));
        output.refuses(message);
    }
}
