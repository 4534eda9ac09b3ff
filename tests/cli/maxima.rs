//! `@max` limits the arguments of a run, and gives a worst case that holds for every request.

use serde_json::json;
use soft::{Entry, Limits, Program, Value};

use crate::support::{Folder, edited, repository};

const RULE: &str = r#"
@max(chars = 2)
data Label = { key : String, @max(chars = 4) value : String }
data Input = {
  @max(items = 1) repos : List String,
  @rename("all-images") images : List String,
  labels : Option (List Label),
  @max(total = 6) notes : Map String Json,
}

@max(items = 3, chars = 5, total = 30)
def main (input : Input) = length (concat (input.repos ++ input.images))
"#;

#[test]
fn an_argument_past_the_nearest_limit_is_refused_with_its_path() {
    let folder = Folder::with("rule.soft", RULE);
    folder.soft(&["build", "rule.soft", "-o", "rule.core"]).success();
    let entries =
        [Program::compile(RULE).unwrap().entry("main").unwrap(), Entry::load(folder.path("rule.core")).unwrap()];
    let label = |key, value| json!([{ "key": "k", "value": "v" }, { "key": key, "value": value }]);
    let cases = [
        ("repos", json!(["a", "b"]), ".repos: 2 items are more than `@max(items = 1)` allows"),
        ("all-images", json!(["", "", "", ""]), r#"["all-images"]: 4 items are more than `@max(items = 3)`"#),
        ("all-images", json!(["", "abcdef"]), r#"["all-images"][1]: 6 characters are more than `@max(chars = 5)`"#),
        ("labels", label("abc", ""), ".labels[1].key: 3 characters are more than `@max(chars = 2)`"),
        ("labels", label("ab", "abcde"), ".labels[1].value: 5 characters are more than `@max(chars = 4)`"),
        ("notes", json!({ "a": null, "b": null, "c": null, "d": null }), ".notes: 4 items are more"),
        ("notes", json!({ "a": { "b c": [null, null, null, null] } }), r#".notes.a["b c"]: 4 items are more"#),
        ("notes", json!({ "abcdef": null }), ".notes.abcdef: 6 characters are more"),
        ("notes", json!({ "abc": "def" }), ".notes: a size of 7 is more than `@max(total = 6)`"),
        ("all-images", json!(["abcde", "abcde", "abcde"]), "a size of 34 is more than `@max(total = 30)`"),
    ];
    let within = json!({ "repos": ["abcde"], "all-images": ["é😀xyz"], "labels": label("ab", "abcd"), "notes": {} });
    for entry in entries {
        let run = |request: &serde_json::Value| {
            entry.run(&[Value::from_json(&request.to_string()).unwrap()], &Limits::default())
        };
        assert_eq!(run(&within).unwrap().value.as_int(), Some(10));
        for (key, value, message) in &cases {
            let mut request = within.clone();
            request[key] = value.clone();
            let error = run(&request).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}

#[test]
fn check_holds_an_entry_to_a_budget() {
    let folder = Folder::with("sum.soft", "@max(items = 1000)\ndef main (xs : List Int) = sum xs\n");
    folder.soft(&["build", "sum.soft", "-o", "sum.core"]).success();
    let report = folder.soft(&["check", "sum.soft", "--json"]).json();
    let most: u64 = report["definitions"][0]["max_cost"].as_str().unwrap().parse().unwrap();
    let full = format!("{:?}", [1; 1000]);
    assert_eq!(folder.soft(&["run", "sum.soft", &full, "--json"]).json()["cost_bound"], most.to_string());
    for file in ["sum.soft", "sum.core"] {
        assert!(folder.soft(&["check", file, "--max-cost", &most.to_string()]).success().contains("on any request"));
        folder.soft(&["check", file, "--max-cost", &(most - 1).to_string()]).refuses("`@max(items = 999)`");
    }
    folder.write("open.core", edited(&folder.read("sum.core"), "max", "chars = 1"));
    folder.soft(&["check", "open.core", "--max-cost", "1000"]).refuses("the cost of `main` has no limit");
    folder.write("damaged.core", edited(&folder.read("sum.core"), "max", "items = -1"));
    folder.soft(&["run", "damaged.core", "[]"]).refuses("is damaged");
    folder.write("any.soft", "@max(items = 9)\ndef main xs = sort xs\n");
    folder.soft(&["check", "any.soft", "--max-cost", "1000000"]).refuses("depends on the types");
}

#[test]
fn the_worst_case_of_a_policy_is_close_to_its_worst_request() {
    let rule = std::fs::read_to_string(repository().join("tests/programs/policies/allowed_repos.soft")).unwrap();
    let rule = rule.replace("def main", "@max(items = 20, chars = 100)\ndef main");
    let program = Program::compile(&rule.replace("{ repos :", "{ @max(items = 4) repos :")).unwrap();
    let containers = vec![json!({ "name": "n".repeat(100), "image": "a".repeat(100) }); 20];
    let spec = json!({ "containers": containers, "initContainers": containers, "ephemeralContainers": containers });
    let repos = vec!["a".repeat(99) + "b"; 4];
    let request = json!({ "review": { "object": { "spec": spec } }, "parameters": { "repos": repos } });
    let outcome = program.run("main", &[Value::from_json(&request.to_string()).unwrap()], &Limits::default()).unwrap();
    let (cost, most) = (outcome.cost.unwrap(), program.certificate("main").unwrap().max_cost.clone().unwrap());
    assert!(most >= cost.into() && most <= (4 * cost).into(), "{cost} of at most {most}");
}

#[test]
fn properties_are_tried_within_the_limits() {
    let property = "@test\n@max(items = 3)\ndef is_short (xs : List Int) = length xs <= LIMIT\n";
    Folder::with("a.soft", property.replace("LIMIT", "3")).soft(&["test", "a.soft"]).success();
    let folder = Folder::with("a.soft", property.replace("LIMIT", "2"));
    assert!(!folder.command(&["test", "a.soft"]).output().unwrap().status.success());
}

#[test]
fn a_malformed_max_is_refused() {
    for (attribute, message) in [
        ("@max", "`@max` needs limits with names"),
        ("@max(5)", "`@max` needs limits with names"),
        ("@max(length = 5)", "`@max` takes `items`, `chars` and `total`"),
        ("@max(items = 1, items = 2)", "`@max` takes each limit once"),
        ("@max(items = -1)", "`@max` takes whole numbers"),
        ("@cost(items = 1)", "`@cost` takes nothing by name"),
    ] {
        let error = Program::compile(&format!("{attribute}\ndef main = 1")).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
