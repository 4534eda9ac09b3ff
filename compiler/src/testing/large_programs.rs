//! Programs that are long, wide or deep keep the optimiser, and all of their work has a cost.

use soft_runtime::{Engine, Tier};

use crate::program::{Limits, Method, Program};
use crate::report::ErrorKind;

fn each(count: usize, glue: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(glue)
}

/// The value and the cost of `main` on these arguments, which the optimiser must take and the direct tier agree on.
#[track_caller]
fn optimised(source: &str, arguments: &[&str]) -> (String, u64) {
    let program = Program::compile(source).unwrap();
    let values: Vec<_> = arguments.iter().map(|argument| argument.parse().unwrap()).collect();
    let run = program.with_entry("main", &values, |entry| {
        let (arguments, limits) = (entry.encode(&values)?, Limits::default().fuel(1_000_000));
        let compiled = entry.term(&arguments).fuel(1_000_000).engine(Engine::Interpreter).evaluate()?;
        assert_eq!(compiled.tier, Tier::Interpreter);
        let direct = entry.run_by(Method { engine: Engine::Direct, ..Method::default() }, &arguments, &limits)?;
        assert_eq!(direct.cost, compiled.cost);
        let outcome = entry.run_by(Method::default(), &arguments, &limits)?;
        assert_eq!((&outcome.value, outcome.cost), (&direct.value, direct.cost));
        Ok((outcome.value.to_string(), outcome.cost.unwrap()))
    });
    run.unwrap()
}

/// `f0` is `first`, and each later one is `next` of the name of the one before.
fn tower(levels: usize, first: &str, next: impl Fn(&str) -> String) -> String {
    format!("def f0 {first}\n{}\n", each(levels, "\n", |at| format!("def f{} {}", at + 1, next(&format!("f{at}")))))
}

#[test]
fn a_record_of_records_is_kept_in_cells() {
    let source = format!(
        "data A = {{ {} }}\ndata B = {{ {} }}\ndef make x = {{ {} }}
        def main (s : String) = let b = {{ {} }} in sum (map (fun _ -> b.b39.a38) s)",
        each(40, ", ", |at| format!("a{at} : Int")),
        each(40, ", ", |at| format!("b{at} : A")),
        each(40, ", ", |at| format!("a{at} = x + {at}")),
        each(40, ", ", |at| format!("b{at} = make {at}")),
    );
    assert_eq!(optimised(&source, &["\"abc\""]).0, "231");
}

#[test]
fn a_wide_value_passes_in_and_out_and_through_a_loop() {
    let (names, turned) = (each(50, ", ", |at| format!("a{at}")), each(50, ", ", |at| format!("a{}", (at + 1) % 50)));
    let ty = each(50, ", ", |_| "Int".into());
    let source = format!("def main (xs : List Int) (p : ({ty})) = for x in xs with ({names}) = p do ({turned}) end");
    let tuple = |turns: usize| format!("({})", each(50, ", ", |at| ((at + turns) % 50).to_string()));
    assert_eq!(optimised(&source, &["[1, 2, 3]", &tuple(0)]).0, tuple(3));
}

#[test]
fn long_chains_of_tests_are_compiled() {
    let text = "a quick fox ".repeat(50);
    let pattern = format!("def main (s : String) = case s of | \"{text}\" -> 1 | _ -> 0 end");
    assert_eq!(optimised(&pattern, &[&format!("\"{text}\"")]).0, "1");
    let chain = format!("def main x = {} 0", each(1_500, " ", |at| format!("if x == {at} then {} else", 2 * at)));
    assert_eq!(optimised(&chain, &["1400"]).0, "2800");
}

#[test]
fn a_polymorphic_definition_that_doubles_is_called_at_each_type() {
    let tower = tower(24, "(c : Int) x = x", |f| format!("c x = if c > 0 then {f} (c - 1) x else {f} (c + 1) x"));
    let source = tower + "def main (c : Int) = (f24 c 'a', f24 c [c])";
    assert_eq!(optimised(&source, &["3"]).0, "('a', [3])");
}

#[test]
fn the_clocks_of_a_definition_that_doubles_are_not_written_out() {
    let next = |f: &str| format!("(xs : List Int) = if is_empty xs then 0 else {f} (drop 9 xs) + {f} []");
    assert_eq!(optimised(&(tower(30, "(xs : List Int) = sum xs", next) + "def main xs = f30 xs"), &["[1]"]).0, "0");
}

#[test]
fn a_function_that_is_used_on_two_paths_is_not_inlined_at_every_level() {
    let nest = each(22, "", |at| format!("either (fun x{} -> ", at + 1));
    let ends = each(22, "", |at| format!(") x{}", 21 - at));
    let source = format!("def either f x = if x > 0 then f (x - 1) else f (x + 2)\ndef main x0 = {nest}x22{ends}");
    assert_eq!(optimised(&source, &["30"]).0, "8");
}

#[test]
fn a_type_that_doubles_is_copied_at_once() {
    let types = each(12, "\n", |at| format!("data T{} = C{at} T{at} T{at}", at + 1));
    let made = (0..12).fold("A x".to_owned(), |inner, at| format!("let y = {inner} in C{at} y y"));
    let source = format!("data T0 = A Int\n{types}\ndef main x = length [{made}]");
    assert_eq!(optimised(&source, &["1"]).0, "1");
}

#[test]
fn lowering_stays_within_the_limit_on_work() {
    let limits = Limits::default().max_compile_work(100_000);
    let types = each(22, "\n", |at| format!("data T{} = C{at} T{at} T{at}", at + 1));
    let doubling = format!("data T0 = A String\n{types}\ndef main (x : T22) = (x, x)");
    Program::compile_within(&doubling, &limits).unwrap();
    let cycle =
        each(60, "\n", |at| format!("@calls(5)\ndef f{at} x = if x == 0 then 0 else f{} (x - 1)", (at + 1) % 60));
    let main = format!("\ndef main (x : Int) = {}", each(60, " + ", |at| format!("f{at} x")));
    let error = Program::compile_within(&(cycle + &main), &limits).unwrap_err();
    assert!(error.to_string().contains("while specialising"), "{error}");
}

#[test]
fn a_copy_is_free_whatever_its_data_is_like() {
    let wide = each(40, " | ", |at| format!("W{at} T"));
    for (data, small, grow) in [
        ("data T = T Int (List T)".to_owned(), "T 0 []", "T x [t]"),
        ("data T = T (List T) (List T)".to_owned(), "T [] []", "T [] [t]"),
        ("data T = E | N (Option (Int, T)) String".to_owned(), "E", "N (Some (x, t)) \"ab\""),
        (format!("data T = E | {wide}"), "E", "W3 t"),
    ] {
        let source = |last: &str| {
            format!("{data}\ndef main (xs : List Int) = let t = for x in xs with t = {small} do {grow} end in {last}")
        };
        let [once, twice] = ["(t, ())", "(t, t)"].map(|last| optimised(&source(last), &["[1, 2, 3, 4]"]).1);
        assert_eq!(once, twice, "{data}");
    }
}

#[test]
fn wide_values_cost_in_proportion_to_their_width() {
    let cost = |width: usize| {
        let names = each(width, ", ", |at| format!("a{at}"));
        let turned = each(width, ", ", |at| format!("a{}", (at + 1) % width));
        let start = each(width, ", ", |at| at.to_string());
        let source = format!("def main (xs : List Int) = for x in xs with ({names}) = ({start}) do ({turned}) end");
        optimised(&source, &["[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]"]).1
    };
    assert_eq!(cost(2), cost(64));
    assert!(cost(464) >= cost(2) + 10 * 200);
}

#[test]
fn calls_that_do_not_recurse_are_not_free_for_ever() {
    let plain = |levels| tower(levels, "x = x", |f| format!("x = {f} ({f} x)"));
    let unused = |levels| tower(levels, "x = x", |f| format!("(x : Int) = let y = x + 1 in {f} ({f} x)"));
    let main = |levels| format!("def main (x : Int) = f{levels} x");
    assert_eq!(optimised(&(plain(6) + &main(6)), &["7"]), ("7".to_owned(), 0));
    for source in [plain(14), unused(14)] {
        assert!(optimised(&(source + &main(14)), &["7"]).1 >= 1 << 10);
    }
    let endless = Program::compile(&(plain(50) + &main(50))).unwrap();
    let error = endless.run("main", &[7.into()], &Limits::default().fuel(10_000)).unwrap_err();
    assert!(error.kind() == ErrorKind::OutOfFuel && error.to_string().contains("costs more"), "{error}");
}

#[test]
fn a_definition_without_parameters_is_computed_once() {
    for table in ["map (fun x -> x * x) (range 0 50n)", "replicate 50n None", "[1, 2, 3, 4, 5, 6, 7, 8, 9]"] {
        let source = format!("def table = {table}\ndef main (xs : List Int) = map (fun x -> is_empty table) xs");
        let [none, one, two] = ["[]", "[1]", "[1, 2]"].map(|xs| optimised(&source, &[xs]).1);
        assert!(none < 5 && two - one < 10 && one - none >= two - one + 9, "{table}: {none}, {one}, {two}");
    }
}
