//! One `@cost` makes any program run, and the tools lead from a refusal to one.

use crate::support::{Folder, files_in};

const FIBONACCI: &str = "def fib n = case n of | Z -> 0 | S Z -> 1 | S (S k) -> fib (S k) + fib k end\n";
const COLLATZ: &str = "def steps n = if n == 1 then 0 else 1 + steps (if n % 2 == 0 then n / 2 else 3 * n + 1)\n";

/// `main` gives `value` for `small`, and ends on `large` with an error that names its declaration.
#[track_caller]
fn assert_held(source: &str, (small, value): (&str, &str), large: &str) {
    let folder = Folder::with("main.soft", source);
    folder.soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        for engine in ["fast", "interpreter", "native", "direct", "reference"] {
            folder.soft(&["run", file, small, "--engine", engine]).prints(value);
            folder.soft(&["run", file, large, "--engine", engine]).refuses("`main`");
        }
        folder.soft(&["run", file, large, "--max-cost", "1000"]).refuses("`@cost`");
    }
}

#[test]
fn fibonacci_runs_until_it_is_too_dear() {
    assert_held(&format!("{FIBONACCI}@cost(60)\ndef main n = fib n"), ("4", "3"), "30");
}

#[test]
fn a_loop_that_never_ends_is_stopped() {
    assert_held(&format!("{COLLATZ}@cost(40)\ndef main n = steps n"), ("4", "2"), "0");
}

#[test]
fn a_tree_that_doubles_by_sharing_is_stopped() {
    let source = "data T = L | N T T\ndef full n = case n of | Z -> L | S m -> let t = full m in N t t end\n\
        @cost(60)\ndef main n = case full n of | L -> 0 | _ -> 1 end";
    let folder = Folder::with("main.soft", source);
    folder.soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        for engine in ["fast", "interpreter", "native", "direct"] {
            folder.soft(&["run", file, "3", "--engine", engine]).prints("1");
            folder.soft(&["run", file, "16", "--engine", engine]).refuses("`@cost`");
        }
    }
}

#[test]
fn every_real_program_runs_under_one_declaration() {
    for path in files_in("tests/programs/real", "soft") {
        let text = std::fs::read_to_string(path).unwrap();
        let folder = Folder::with("main.soft", text.replace("def main", "@cost(50_000_000)\ndef main"));
        for run in text.lines().filter_map(|line| line.strip_prefix("-- run: ")) {
            let (arguments, value) = run.rsplit_once(" => ").unwrap();
            let command = ["run", "main.soft", "--max-cost", "100000000"].into_iter().chain(arguments.split(" ; "));
            folder.soft(&command.collect::<Vec<_>>()).prints(value);
        }
    }
}

#[test]
fn what_has_no_bound_may_run_only_under_a_declaration() {
    let source = format!(
        "{FIBONACCI}@cost(100 * size n + 50)\ndef limited n = fib n\n@degree(2)\ndef main ns = map limited ns\n"
    );
    let folder = Folder::with("main.soft", &source);
    let lines = folder.soft(&["check"]).success();
    assert!(lines.lines().next().unwrap().contains("no bound of its own"), "{lines}");
    assert!(lines.lines().last().unwrap().ends_with("rests on @cost of limited"), "{lines}");
    folder.soft(&["run", "main.soft", "[3, 5]"]).prints("[2, 5]");
    folder.soft(&["run", "main.soft", "[25]"]).refuses("2550");
    folder.soft(&["run", "main.soft", "3", "--entry", "fib"]).refuses("`fib`");
    folder.write("main.soft", source + "def bare n = fib n").soft(&["check"]).refuses("`fib`");
}

#[test]
fn a_limit_that_fails_when_it_is_tried_is_not_offered() {
    let digits = "def digits base n acc = if n == 0 then acc else digits base (n / base) (n % base :: acc)\n\
        def main base n = digits base n []";
    let error = Folder::with("main.soft", digits).soft(&["check"]).stderr;
    assert!(!error.contains("@calls") && error.contains("soft profile"), "{error}");
    let error = Folder::with("main.soft", FIBONACCI).soft(&["check"]).stderr;
    assert!(error.contains("exponentially") && !error.contains('@'), "{error}");
}

#[test]
fn the_declaration_that_a_profile_suggests_lets_the_program_run() {
    let rotate = "def rotate xs = case xs of | 0 :: _ | [] -> xs | x :: rest -> rotate (rest ++ [0]) end\n";
    let generated: &[&str] = &["--max-size", "128"];
    for (source, flags, arguments, value) in [
        (format!("{rotate}def main xs = length (rotate xs)"), generated, &["[3, 2, 1]"][..], "3"),
        (format!("{COLLATZ}def main a b = steps a + steps b"), &["--samples", "calls"], &["27", "9"], "130"),
    ] {
        let folder = Folder::with("main.soft", &source);
        let report = folder.write("calls", "27 ; 6\r\n\r\n97 1\r\n").soft(&[&["profile"], flags].concat()).success();
        let declared = source.replace("def main", &format!("{}\ndef main", report.lines().last().unwrap()));
        folder.write("main.soft", declared).soft(&[&["run", "main.soft"], arguments].concat()).prints(value);
    }
    Folder::with("main.soft", FIBONACCI).soft(&["profile", "--entry", "fib"]).refuses("exponentially");
}

#[test]
fn a_bad_sample_is_named_by_its_line() {
    let folder = Folder::with("main.soft", "def main (a : Int) (b : Int) = a + b");
    folder.write("calls", "1 2\n3").soft(&["profile", "--samples", "calls"]).refuses("line 2");
    folder.write("calls", "1 2\n\n3 ; true").soft(&["profile", "--samples", "calls"]).refuses("line 3");
}

#[test]
fn equal_elements_show_that_a_naive_search_is_quadratic() {
    let folder = Folder::with("main.soft", "def main part text = Text.contains part text");
    let table = folder.soft(&["profile", "--max-size", "256"]).success();
    let exponent: f64 = table.split("fitted exponent ").nth(1).unwrap()[..4].parse().unwrap();
    assert!(exponent > 1.8, "{table}");
}
