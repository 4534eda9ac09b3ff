//! `--max-work` holds in the passes after the front end too. These count work, and never time it.

use soft::{Limits, Program};

const LIMIT: u64 = 100_000;

fn each(count: usize, glue: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(glue)
}

fn compiled(source: &str, limit: u64) -> Result<(), String> {
    let program = Program::compile_within(source, &Limits::default().max_compile_work(limit));
    program.and_then(|program| program.entry("main")).map(drop).map_err(|error| error.to_string())
}

#[track_caller]
fn is_stopped(source: &str) {
    let error = compiled(source, LIMIT).expect_err("it was compiled");
    assert!(error.contains("limit on its work"), "{error:.600}");
}

#[test]
fn a_type_that_doubles_is_not_written_out() {
    let types = each(29, "", |at| format!("data T{} = C{at} T{at} T{at}\n", at + 1));
    let outcome = compiled(&format!("data T0 = A String\n{types}def main (x : T29) = let y = x == x in y"), LIMIT);
    assert!(outcome.as_ref().err().is_none_or(|error| error.contains("limit")), "{outcome:?}");
}

#[test]
fn copies_of_functions_are_paid_for() {
    let levels = each(17, "", |at| format!("def f{} g x = f{at} g (f{at} g x)\n", at + 1));
    is_stopped(&format!("def f0 g x = g x\n{levels}def main (x : Int) = f17 (fun y -> y + 1) x"));
}

#[test]
fn counters_of_a_declared_cycle_are_paid_for() {
    let members =
        each(200, "", |at| format!("@calls(5)\ndef f{at} x = if x == 0 then 1 else f{} (x - 1)\n", (at + 1) % 200));
    is_stopped(&format!("{members}def main (x : Int) = {}", each(200, " + ", |at| format!("f{at} x"))));
}

#[test]
fn the_size_analysis_is_paid_for() {
    let sorts = each(150, "", |at| {
        format!("def f{at} (xs : List Int) = for x in xs with kept = [] do sort (x + {at} :: kept) end\n")
    });
    is_stopped(&format!("{sorts}def main xs = f0 xs"));
}

#[test]
fn the_code_for_alternatives_is_paid_for() {
    is_stopped(include_str!("or_patterns.soft"));
}

#[test]
fn a_long_chain_of_updates_fits_in_a_million() {
    let updates = each(1_000, "", |at| format!("let r = {{ r with f{at} = r.f{} }} in\n", (at + 1) % 1_000));
    let fields = each(1_000, ", ", |at| format!("f{at} : Int"));
    assert_eq!(compiled(&format!("data R = {{ {fields} }}\ndef main (r : R) =\n{updates}r"), 1_000_000), Ok(()));
}
