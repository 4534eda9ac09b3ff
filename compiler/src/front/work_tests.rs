//! The meter, against each pass of the front end. These count work, and never time it.

use super::check_within;
use crate::report::{Diagnostic, Meter, Sources, render};

const LIMIT: u64 = 200_000;

fn each(count: usize, glue: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(glue)
}

fn record(width: usize) -> String {
    format!("data R = {{ {} }}\n", each(width, ", ", |at| format!("f{at} : Int")))
}

/// `T9` has a thousand parts.
fn abbreviations() -> String {
    "type T0 = Int\n".to_owned() + &each(9, "", |at| format!("type T{} = (T{at}, T{at})\n", at + 1))
}

/// The work that a source takes, and its errors as text.
fn metered(source: &str, limit: u64) -> (u64, String) {
    let (mut sources, meter) = (Sources::default(), Meter::new(limit));
    let file = sources.add_without_imports("source", source);
    let errors: Vec<Diagnostic> = check_within(&mut sources, file, meter.clone()).err().unwrap_or_default();
    (meter.used(), render(&errors, &sources, false))
}

/// It is refused in the pass that is `doing` this, which does little more once the meter is spent.
#[track_caller]
fn is_stopped(doing: &str, source: &str) {
    let (used, errors) = metered(source, LIMIT);
    assert!(errors.contains("--max-work") && errors.contains(doing), "after {used} units: {errors:.600}");
    assert!(used < 3 * LIMIT, "it went on to {used}");
}

/// Four times the source takes no more than `growth` times the work.
#[track_caller]
fn grows_at_most(growth: u64, size: usize, source: impl Fn(usize) -> String) {
    let [none, small, large] = [1, size, 4 * size].map(|size| {
        let (used, errors) = metered(&source(size), Meter::DEFAULT_LIMIT);
        assert_eq!(errors, "");
        used
    });
    assert!(large - none <= growth * (small - none), "{none}, {small}, {large}");
}

#[test]
fn reading_is_stopped() {
    is_stopped("reading", &format!("def main = [{}]", "1, ".repeat(1_000_000)));
    is_stopped("reading", &"/* ".repeat(5_000));
    is_stopped("reading", &"'\\".repeat(10_000));
    is_stopped("reading", &"€".repeat(100_000));
    is_stopped("reading", &"def ".repeat(20_000));
    is_stopped("reading", &format!("def main = {}1{}", "(".repeat(19_000), ")".repeat(19_000)));
    is_stopped("reading", &format!("def f n = case n of {} end", "| 1000n -> 0 ".repeat(1_000)));
    is_stopped("reading", &format!("def f s = case s of \"{}\" -> 1 | _ -> 0 end", "a".repeat(150_000)));
}

#[test]
fn looking_up_names_is_stopped() {
    let long = "x".repeat(55);
    is_stopped("names", &each(500, "", |at| format!("def {long}{at} = {long}_{at}_\n")));
    is_stopped("names", &(abbreviations() + &each(2_000, "", |at| format!("data D{at} = C{at} T9\n"))));
    is_stopped("names", &format!("def f x = case x of {}0{} -> 0 end", "(".repeat(2_000), " | 1)".repeat(2_000)));
    is_stopped("names", &each(2_000, "", |at| format!("def f{at} = Map.none\n")));
}

#[test]
fn inference_is_stopped() {
    is_stopped("types", &format!("{}def f (x : T8) = x\ndef g x = [{}]", abbreviations(), "f x, ".repeat(2_000)));
    let namesakes = each(1_500, "", |at| format!("data R{at} = {{ name : Int }}\n"));
    is_stopped("types", &format!("{namesakes}def f r = [{}]", "r.name, ".repeat(1_500)));
    is_stopped("types", &each(3_000, "", |at| format!("def f{at} x = f{} []\n", (at + 1) % 3_000)));
    let (long, longer) = ("N".repeat(20_000), "N".repeat(50_000));
    let doubled = each(9, "", |at| format!("let x{} = (x{at}, x{at}) in ", at + 1));
    is_stopped("types", &format!("data {long} = A\ndef f = let x0 = A in {doubled} x9 + 1"));
    is_stopped("the type of", &format!("data {longer} = A\ndef f = let x0 = A in {doubled} (x9, x8)"));
}

#[test]
fn defaults_are_stopped() {
    let doubled = each(9, "", |at| format!("def c{} = N c{at} c{at}\n", at + 1));
    let fields = each(900, ", ", |at| format!("f{at} : T = c9"));
    is_stopped("default", &format!("data T = L | N T T\ndef c0 = L\n{doubled}data R = {{ {fields} }}"));
}

#[test]
fn decision_trees_are_stopped() {
    let arm = |arm| format!("| ({}) -> 0", each(40, ", ", |at| if at % 20 == arm { "true" } else { "_" }.to_owned()));
    is_stopped("decision tree", &format!("def f x = case x of {} | _ -> 1 end", each(20, " ", arm)));
    is_stopped("decision tree", &format!("def f s = case s of \"{}\" -> 1 | _ -> 0 end", "a".repeat(10_000)));
    let wide = format!("data E = {}\n", each(2_000, " | ", |at| format!("C{at}")));
    is_stopped(
        "decision tree",
        &(wide + &each(200, "", |at| format!("def f{at} e = case e of C0 -> 1 | _ -> 0 end\n"))),
    );
}

#[test]
fn lifting_is_stopped() {
    is_stopped(
        "functions",
        &format!("def f x = case ({}) of {}| _ -> 1 end", "x, ".repeat(1_000), "| w if x -> 0 ".repeat(500)),
    );
    is_stopped("functions", &format!("def main = \"{}\"", "a".repeat(300_000)));
    is_stopped("functions", &format!("{}def f r = (r.f0, [{}])", record(1_000), "r, ".repeat(1_000)));
    is_stopped("functions", &format!("{}def f r = [{}]", record(1_000), "{ r with f0 = 1 }, ".repeat(1_000)));
    is_stopped("functions", &format!("def f x = {}x{}", "let g y = ".repeat(1_000), " in g x".repeat(1_000)));
}

#[test]
fn records_take_linear_work() {
    let updates = |count| each(count, "", |at| format!("let r = {{ r with f{at} = r.f{} }} in ", (at + 1) % count));
    // An update copies the numbers of its record's variables, which is all that is quadratic.
    grows_at_most(8, 250, |count| format!("{}def f (r : R) = {} r", record(count), updates(count)));
    grows_at_most(5, 250, |count| {
        format!("{}def f r = {}", record(count), each(count, " + ", |at| format!("r.f{at}")))
    });
}

#[test]
fn strings_and_chains_take_linear_work() {
    grows_at_most(5, 2_000, |count| format!("def f s = case s of \"{}\" -> 1 | _ -> 0 end", "a".repeat(count)));
    grows_at_most(5, 500, |count| format!("def f x = {} Some x", "let? x = Some x in ".repeat(count)));
    grows_at_most(5, 500, |count| format!("def f x = \"{}\"", "\\(x + 1), ".repeat(count)));
    grows_at_most(5, 500, |count| format!("def f x = {} 0", "if x == 1 then 1 else ".repeat(count)));
}

#[test]
fn a_program_pays_only_for_the_modules_that_it_names() {
    let work = |source| metered(source, LIMIT).0;
    let bare = work("def main a b c = a + b + c");
    assert!(bare < 20_000, "{bare}");
    assert!(work("def main = Map.empty") > bare + 1_000);
}

#[test]
fn any_limit_gives_the_program_or_the_refusal() {
    let source = r#"data R a = { n : Decimal = 1.5, it : Option a }
        def f r = let { n } = r in let s = { r with it = Some n } in let g (a, _) = "\(a + s.n)" in
          fold [1] of [] -> g (n, s) | (0 | 1) :: rest -> rest | _ -> "" end"#;
    let (needed, _) = metered(source, Meter::DEFAULT_LIMIT);
    for limit in (0..needed).step_by(2_999).chain((needed - 1_500..needed).step_by(47)) {
        assert!(metered(source, limit).1.contains("--max-work"), "{limit} of {needed}");
    }
    assert_eq!(metered(source, needed).1, "");
}
