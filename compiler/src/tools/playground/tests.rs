//! The replies without a browser. `compiler/playground/test` has the page itself.

use serde_json::{Value as Json, json};

use super::Playground;

fn ask(language: &str, source: &str, mut question: Json) -> Json {
    (question["language"], question["source"]) = (language.into(), source.into());
    serde_json::from_str(&Playground::default().answer(&question.to_string())).unwrap()
}

#[test]
fn places_count_utf_16() {
    let problem = &ask("soft", "\u{FEFF}def f = (\"😀\", summ)", json!({ "ask": "check" }))["ok"]["problems"][0];
    assert_eq!((&problem["from"], &problem["to"], &problem["fix"]["insert"]), (&json!(16), &json!(20), &json!("sum")));
}

#[test]
fn a_run_gives_its_value_or_says_why_not() {
    let run = |argument| json!({ "ask": "run", "entry": "main", "arguments": [argument] });
    assert_eq!(ask("soft", "def main xs = sum xs", run("[1, 2]"))["ok"]["value"], "3");
    assert!(ask("soft", "def main xs = sum xs", run("[true]"))["error"].as_str().unwrap().contains("List Int"));
    assert!(ask("soft", "import \"a.soft\"", run("1"))["error"].as_str().unwrap().contains("cannot import"));
}

#[test]
fn a_frame_marks_the_redex_that_comes_next() {
    let question =
        json!({ "ask": "frames", "entry": "main", "arguments": [], "strategy": "innermost", "from": 0, "count": 9 });
    let frames = ask("core", r"def main = \f. f ((\x. x) !(\y. y))", question);
    let terms: Vec<_> = frames["ok"].as_array().unwrap().iter().map(|frame| &frame["term"]).collect();
    assert_eq!(terms, ["λf. f (▸ ((λx. x) !(λy. y)))", "λf. f !(λy. y)"]);
}
