//! Large inputs work, and those past a limit are refused.

use crate::support::Folder;

const LARGE: usize = 100_000;

#[test]
fn a_long_list_goes_in_and_out() {
    let numbers: Vec<_> = (0..LARGE).collect();
    let folder = Folder::with("main.soft", "def main (xs : List Int) = reverse (reverse xs)");
    folder.write("list", format!("{numbers:?}")).soft(&["run", "main.soft", "@list"]).prints(&format!("{numbers:?}"));
}

#[test]
fn a_deep_value_goes_in_and_out() {
    let value = format!("{}Link End{}", "Link (".repeat(LARGE), ")".repeat(LARGE));
    let folder = Folder::with("main.soft", "data Chain = End | Link Chain\ndef main x = x");
    folder.write("chain", &value).soft(&["run", "main.soft", "@chain"]).prints(&value);
}

#[test]
fn arguments_past_their_limits_are_refused() {
    let folder = Folder::with("main.soft", "def main x = x");
    folder.soft(&["run", "main.soft", "999999999999n"]).refuses("too large");
    folder.write("nested", "[".repeat(LARGE) + &"]".repeat(LARGE));
    folder.soft(&["run", "main.soft", "@nested"]).refuses("more than 2000 parts");
}

#[test]
fn a_huge_numeral_is_not_expanded() {
    let folder = Folder::with("huge.core", "def main = #999999999999");
    assert!(folder.soft(&["check", "huge.core"]).success().contains("rank 999999999999"));
    folder.soft(&["build", "huge.core", "--pure"]).refuses("too long to write out");
    folder.soft(&["run", "huge.core", "--pure"]).refuses("too long to write out");
}

#[test]
fn large_nat_literals_cost_only_when_they_run() {
    let folder =
        Folder::with("main.soft", format!("def many = [{}]\ndef main = to_int 1000003n", "9999999n,".repeat(200)));
    assert!(folder.soft(&["build"]).success().len() < 100_000);
    folder.soft(&["run"]).prints("1000003");
}

/// `main` is the last of 60 definitions. Each has `body`, with the one before it for `@`.
fn sixty_definitions(body: &str) -> Folder {
    let definition = |level: usize| format!("def f{} x = {}\n", level + 1, body.replace('@', &format!("f{level}")));
    Folder::with(
        "main.soft",
        format!("def f0 x = x + 1\n{}def main x = f60 x", (0..60).map(definition).collect::<String>()),
    )
}

#[test]
fn definitions_that_double_are_built_but_not_run() {
    let folder = sixty_definitions("@ (@ x)");
    assert!(folder.soft(&["build"]).success().len() < 10_000);
    folder.soft(&["run", "main.soft", "1"]).refuses("would run for too long");
    sixty_definitions("if x < 0 then @ (@ x) else @ (x + 1)").soft(&["run", "main.soft", "1"]).prints("62");
}

#[test]
fn long_literals_and_chains_run() {
    const LONG: i64 = 10_000;
    let lets: String = (0..LONG).map(|step| format!("let x = x + {step} in\n")).collect();
    let conses: String = (0..LONG).map(|step| format!("{step} :: ")).collect();
    let literal: Vec<_> = (0..LONG).collect();
    for body in [format!("{lets} x"), format!("sum ({conses} [x])"), format!("x + sum {literal:?}")] {
        let folder = Folder::with("main.soft", format!("def main x = {body}"));
        folder.soft(&["run", "main.soft", "0"]).prints(&literal.iter().sum::<i64>().to_string());
    }
}

#[test]
fn a_huge_recursive_group_is_refused() {
    const MEMBERS: usize = 4_000;
    let member = |at: usize| format!("def f{at} n = case n of | Z -> 0 | S m -> f{} m end\n", (at + 1) % MEMBERS);
    let folder = Folder::with("main.soft", (0..MEMBERS).map(member).collect::<String>());
    folder.soft(&["check"]).refuses("`f0` is polynomial within the limits of the analysis");
}

#[test]
fn a_run_stops_at_the_memory_limit() {
    let folder = Folder::with("main.soft", "def main n = range 0 (mul n n)");
    folder.soft(&["run", "main.soft", "3", "--max-memory", "4M"]).prints("[0, 1, 2, 3, 4, 5, 6, 7, 8]");
    folder.soft(&["run", "main.soft", "3000", "--max-memory", "4M"]).refuses("--max-memory");
}

#[test]
fn a_wide_type_is_read_matched_compared_and_built() {
    let data = |width| format!("data Code = {}\n", (0..width).map(|at| format!("| C{at} ")).collect::<String>());
    let arms: String = (0..3_500).map(|at| format!("| \"c{at}\" -> C{at}\n")).collect();
    let main = format!("def main text code = let found = case text of {arms} | _ -> C0 end in (found, found < code)");
    let folder = Folder::with("main.soft", data(3_500) + &main);
    folder.soft(&["build", "-o", "built.core"]).success();
    folder.soft(&["run", "built.core", "\"c3498\"", "C3499"]).prints("(C3498, true)");
    folder.write("main.soft", data(10_001)).soft(&["check"]).refuses("10000");
}
