//! Programs that were written with no thought for the analysis are checked quickly, and their bounds are of use.

use soft::{Limits, Program, Value};

use crate::support::{files_in, repository};

/// What a host allows a stranger's source.
const WORK: u64 = 1_000_000;

fn header<'t>(text: &'t str, key: &str) -> Option<&'t str> {
    text.lines().find_map(|line| line.strip_prefix("-- ")?.strip_prefix(key)?.strip_prefix(": "))
}

fn looseness(program: &Program, argument: Value) -> f64 {
    let outcome = program.run("main", &[argument], &Limits::default()).unwrap();
    outcome.cost_bound.unwrap().to_string().parse::<f64>().unwrap() / outcome.cost.unwrap() as f64
}

#[test]
fn each_has_its_degree_or_is_refused_only_where_it_is_hard() {
    for path in [files_in("tests/programs/real", "soft"), files_in("tests/programs/real/rules", "soft")].concat() {
        let text = std::fs::read_to_string(&path).unwrap();
        match Program::compile_within(&text, &Limits::default().max_compile_work(WORK)) {
            Ok(program) => {
                let degree = program.certificate("main").unwrap().cost_degree.unwrap();
                assert!(degree <= header(&text, "cost").unwrap().parse().unwrap(), "{path:?} has degree {degree}");
            }
            Err(error) => {
                let (error, hard) = (error.to_string(), header(&text, "hard").unwrap_or_else(|| panic!("{error}")));
                let mut errors = error.lines().filter(|line| line.starts_with("Error"));
                assert!(errors.all(|line| line.contains(&format!("cannot show that `{hard}`"))), "{error}");
            }
        }
    }
}

#[test]
fn rules_are_bounded_within_thirty_times_their_cost() {
    // It is bounded by its declaration, which allows for far more than any search takes. With `Graph` it needs none.
    let loose = ["cedar_github"];
    let rules = files_in("tests/programs/real/rules", "soft").into_iter();
    let rules = rules.filter(|path| !loose.iter().any(|name| path.file_stem().unwrap() == *name));
    let requests = rules.map(|path| (path.with_extension("json"), path));
    let others = [
        ("examples/request.json", "examples/access_policy.soft"),
        ("tests/programs/policies/cedar_github.1.json", "tests/programs/policies/cedar_github.soft"),
    ];
    for (request, rule) in
        requests.chain(others.map(|(request, rule)| (repository().join(request), repository().join(rule))))
    {
        let request = Value::from_json(&std::fs::read_to_string(request).unwrap()).unwrap();
        let ratio = looseness(&Program::load(&rule).unwrap(), request);
        assert!(ratio <= 30.0, "{rule:?} is bounded at {ratio} times its cost");
    }
}

#[test]
fn a_set_is_bounded_within_eight_times_its_cost() {
    let program = Program::compile("def main (xs : List Int) = Set.from_list xs").unwrap();
    let mut random = fastrand::Rng::with_seed(0);
    for length in [4; 24].into_iter().chain([100, 20_000]) {
        let ratio = looseness(&program, Value::from((0..length).map(|_| random.i64(..)).collect::<Vec<_>>()));
        assert!(ratio <= 8.0, "{ratio} at {length}");
    }
}

#[test]
fn a_bound_has_only_what_the_work_depends_on() {
    let formula =
        |source: &str| Program::compile(source).unwrap().certificate("main").unwrap().cost_formula.clone().unwrap();
    let sorting = |fields: &str| {
        formula(&format!(
            "data Item = {{ name : String{fields} }}\ndef main (xs : List Item) = sort_by (fun a b -> a.name < b.name) xs"
        ))
    };
    assert!(sorting("").contains("log") && !sorting("").contains('²'));
    assert!(!sorting(", tags : List String").contains("[][]") && !sorting(", tags : List String").contains('²'));

    let names = formula(
        "data Pod = { name : String, image : String }\ndef main (pods : Option (List Pod)) = concat_map (fun pod -> pod.name) (with_default [] pods)",
    );
    assert!(names.contains("sum|pods[].name|") && !names.contains("image"), "{names}");

    let guarded = formula("def main (xs : List Int) = if length xs > 64 then false else all (fun x -> member x xs) xs");
    assert!(guarded.starts_with("3·|xs| + "), "only `length` is linear in {guarded}");
    assert!(!formula("def main (xs : List Int) = sum (take 5000 xs)").contains("xs"));

    let search = Program::compile("def main (labels : Map String Int) = Map.get \"app\" labels").unwrap();
    assert!(search.certificate("main").unwrap().cost_at(&[0]).unwrap() < 100u8.into());
}
