//! The cost bound: how tight it is, how a run is held to it, and that a built file cannot lie about it.

use soft::{ErrorKind, Limits, Program, Value};

use crate::support::{Folder, SORT, edited, repository};

const ENGINES: [&str; 4] = ["fast", "interpreter", "native", "direct"];

/// The bound over the cost.
fn slack(program: &Program, arguments: &[String]) -> f64 {
    let arguments: Vec<Value> = arguments.iter().map(|argument| argument.parse().unwrap()).collect();
    let outcome = program.run("main", &arguments, &Limits::default()).unwrap();
    u64::try_from(outcome.cost_bound.unwrap()).unwrap() as f64 / outcome.cost.unwrap() as f64
}

fn list(items: impl Iterator<Item = i64>) -> String {
    format!("{:?}", items.collect::<Vec<_>>())
}

#[test]
fn the_bound_is_near_the_cost_of_a_worst_input() {
    let (rising, falling) = (list(0..300), list((0..300).rev()));
    let matrix = format!("{:?}", vec![vec![1; 18]; 18]);
    for (name, arguments) in [
        ("insertion_sort", vec![falling.clone()]),
        ("selection_sort", vec![falling.clone()]),
        ("quicksort", vec![falling.clone()]),
        ("merge_sort", vec![list((0..300).map(|at| at * 7919 % 307))]),
        ("map", vec![rising.clone()]),
        ("pairs", vec![rising, format!("{:?}", [true; 300])]),
        ("matrix_product", vec![matrix.clone(), matrix]),
        ("common_subsequence", vec![format!("{:?}", "a".repeat(300)), format!("{:?}", "b".repeat(300))]),
    ] {
        let program = Program::load(repository().join(format!("tests/programs/accept/{name}.soft"))).unwrap();
        let slack = slack(&program, &arguments);
        println!("{name}: {slack:.2}");
        assert!((1.0..=4.0).contains(&slack), "{name}: {slack}");
    }
}

#[test]
fn building_a_set_is_linear() {
    let program = Program::compile("def main (xs : List Int) = Set.size (Set.from_list xs)").unwrap();
    assert_eq!(program.certificate("main").unwrap().cost_degree, Some(1));
    let slack = slack(&program, &[list((0..20_000).map(|at| at * 7919 % 20_011))]);
    println!("a set: {slack:.2}");
    assert!(slack <= 30.0, "{slack}");
}

#[test]
fn a_product_that_is_only_tested_does_not_raise_the_bound() {
    let program = Program::load(repository().join("tests/programs/natural/square_root.soft")).unwrap();
    assert!(slack(&program, &[i64::MAX.to_string()]) <= 8.0);
}

#[test]
fn budgets_are_exact() {
    let folder = Folder::with("main.soft", SORT);
    folder.soft(&["build", "-o", "built.core"]).success();
    let report = folder.soft(&["run", "main.soft", "[3, 1, 2]", "--json"]).json();
    let (cost, bound) = (report["cost"].as_u64().unwrap(), report["cost_bound"].as_str().unwrap().parse().unwrap());
    for (file, engine) in ENGINES.iter().flat_map(|engine| [("main.soft", engine), ("built.core", engine)]) {
        let run =
            |flag, limit: u64| folder.soft(&["run", file, "[3, 1, 2]", "--engine", engine, flag, &limit.to_string()]);
        run("--fuel", cost).prints("[1, 2, 3]");
        run("--fuel", cost - 1).refuses("--fuel");
        run("--max-cost", bound).prints("[1, 2, 3]");
        run("--max-cost", bound - 1).refuses(&format!("{bound}, which is more than the {}", bound - 1));
    }
}

#[test]
fn the_certificate_gives_the_budget_for_a_size() {
    let program = Program::compile(SORT).unwrap();
    let budget = u64::try_from(program.certificate("main").unwrap().cost_at(&[3]).unwrap()).unwrap();
    let run = |items: Vec<i64>| program.run("main", &[items.into()], &Limits::default().max_cost(budget));
    assert_eq!(run(vec![3, 2, 1]).unwrap().cost_bound, Some(budget.into()));
    assert_eq!(run(vec![4, 3, 2, 1]).unwrap_err().kind(), ErrorKind::OverBudget);
    let line = format!("at most {budget} at size 3");
    assert!(Folder::with("main.soft", SORT).soft(&["check", "--size", "3"]).success().contains(&line));
}

#[test]
fn the_engines_that_reduce_by_name_report_no_cost() {
    let folder = Folder::with("main.soft", SORT);
    for flags in [&["--pure"][..], &["--engine", "reference"]] {
        let run = |more: &[&str]| folder.soft(&[&["run", "main.soft", "[1]"], flags, more].concat());
        assert!(run(&["--json"]).json()["cost"].is_null());
        run(&["--fuel", "100"]).refuses("count no cost");
    }
}

#[test]
fn a_forged_cost_stops_the_run() {
    let built = Folder::with("main.soft", SORT).soft(&["build"]).success();
    let folder = Folder::with("forged.core", edited(&built, "cost", "1"));
    for engine in ENGINES {
        folder.soft(&["run", "forged.core", "[2, 1]", "--engine", engine, "--max-cost", "10"]).fails(3, "cost");
    }
}

#[test]
fn a_file_that_the_optimiser_gives_up_on_is_held_to_its_budget() {
    // `λx. x x` has no simple type, so the optimiser cannot lay this out.
    let built = Folder::with("main.soft", SORT).soft(&["build"]).success();
    let untyped = "def untyped = λxs. (λboxed. let boxed be !same in same same (start xs)) !(λx. x)";
    let text = edited(&built, "start", "untyped") + untyped;
    let folder = Folder::with("built.core", &built);
    folder.write("odd.core", &text).write("forged.core", edited(&text, "cost", "5"));
    let cost = |file| folder.soft(&["run", file, "[3, 2, 1]", "--json"]).json()["cost"].as_u64().unwrap();
    assert_eq!(cost("odd.core"), cost("built.core"));
    folder.soft(&["run", "odd.core", "[3, 2, 1]", "--fuel", "5"]).refuses("--fuel");
    folder.soft(&["run", "forged.core", "[3, 2, 1]"]).fails(3, "cost");
}

#[test]
fn work_that_costs_nothing_is_limited_too() {
    let header = "-- soft built file, format 2\n-- entry: main\n-- type: Int\n-- start: main\n-- clock: clock\n";
    let doublings = (0..60).map(|at| format!("def f{} = λx. f{at} (f{at} x)\n", at + 1)).collect::<String>();
    let text =
        format!("{header}-- capacity: 0\n-- cost: 1\ndef clock = #0\ndef f0 = λx. x\n{doublings}def main = f60 #+7");
    let folder = Folder::with("idle.core", &text);
    folder.soft(&["run", "idle.core", "--max-cost", "1"]).fails(3, "claimed bound");
    folder.write("idle.core", edited(&text, "cost", "1000000000000"));
    folder.soft(&["run", "idle.core", "--fuel", "1000"]).refuses("far more work than its budget");
}

#[test]
fn a_declared_degree_is_checked() {
    let with = |degree| Folder::with("main.soft", SORT.replace("def main", &format!("@degree({degree})\ndef main")));
    with(2).soft(&["check"]).success();
    with(1).soft(&["check"]).refuses("has cost degree 2, which is above its `@degree(1)`");
}

#[test]
fn a_host_can_limit_the_compilers_work() {
    let compile = |work| Program::compile_within(SORT, &Limits::default().max_compile_work(work));
    assert!(compile(10).unwrap_err().to_string().contains("limit on its work"));
    compile(1_000_000).unwrap();
}

#[test]
fn the_direct_tier_shares_its_copies_too() {
    let source =
        "def main (xs : List Int) = length (for x in xs with kept = xs do if is_empty kept then [] else kept end)";
    let (folder, numbers) = (Folder::with("main.soft", source), list(0..500));
    let run = |engine| folder.soft(&["run", "main.soft", &numbers, "--json", "--engine", engine]).json();
    let (direct, fast) = (run("direct"), run("fast"));
    assert_eq!((&direct["value"], &direct["cost"]), (&"500".into(), &fast["cost"]));
}

#[test]
fn a_name_does_not_make_a_definition_free() {
    let cost = |name: &str| {
        let source = format!(
            "def {name} xs = case xs of | [] -> ([], []) | x :: rest -> let (a, b) = {name} rest in (x :: b, a) end
            def main (xs : List Int) = {name} xs"
        );
        let outcome =
            Program::compile(&source).unwrap().run("main", &[list(0..4).parse().unwrap()], &Limits::default());
        outcome.unwrap().cost
    };
    assert_eq!((cost("copy_halves"), cost("deal_halves")), (Some(16), Some(16)));
}

#[test]
fn a_copy_that_has_been_edited_is_really_run() {
    let built = Folder::with("main.soft", "def main (xs : List Bool) = (xs, xs)").soft(&["build"]).success();
    let forged = built.replace("right _ -> true ⊗ true", "right _ -> true ⊗ false");
    let folder = Folder::with("forged.core", edited(&forged, "cost", "100"));
    for engine in ENGINES {
        folder.soft(&["run", "forged.core", "[true]", "--engine", engine]).prints("([true], [false])");
    }
}

#[test]
fn a_long_table_of_literals_is_searched_by_halving() {
    let keys = || (0..600).map(|place| (place * 7 % 600 - 300) * 3);
    let arms: String = keys().map(|key| format!("| {key} -> {} ", key * key + 1)).collect();
    let program = Program::compile(&format!("def main x = case x of {arms}| _ -> 0 end")).unwrap();
    for x in (-905..905).chain([i64::MIN, i64::MAX]) {
        let outcome = program.run("main", &[x.into()], &Limits::default().max_cost(50)).unwrap();
        assert_eq!(outcome.value.as_int(), Some(if keys().any(|key| key == x) { x * x + 1 } else { 0 }));
    }
}
