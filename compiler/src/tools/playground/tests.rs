//! The replies without a browser. `compiler/playground/test` has the page itself.

use serde_json::{Value as Json, json};

use super::Playground;
use super::regions::Shaded;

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

fn run(source: &str, arguments: &[&str]) -> Json {
    ask("soft", source, json!({ "ask": "run", "entry": "main", "arguments": arguments }))
}

#[test]
fn arguments_are_read_as_json_if_they_are_not_in_softs_notation() {
    let source = "data Side = Left | Right\ndata P = { side : Side }\ndef main (p : P) (s : Side) = (p, s == Left)";
    for (arguments, took_json) in [
        (["{ side = Right }", "Left"], false),
        ([r#"{"side": "Right"}"#, "Left"], true),
        (["{ side = Right }", r#""Left""#], true),
    ] {
        let outcome = &run(source, &arguments)["ok"];
        assert_eq!(outcome["value"], "({ side = Right }, true)");
        assert_eq!((&outcome["json"], &outcome["tookJson"]), (&json!(r#"[{"side":"Right"},true]"#), &json!(took_json)));
    }
    assert!(run(source, &[r#"{"side": 3}"#, "Left"])["error"].as_str().unwrap().contains("side: expected"));
}

#[test]
fn no_message_names_a_flag() {
    let plot = json!({ "ask": "plot", "entry": "main", "arguments": [] });
    for reply in [
        run("def main (text : String) = text", &["hello"]),
        run("def main (text : String) = text", &["Hello"]),
        run("def main (text : String) = text", &[r#"{"a": 1} {"a": 2}"#]),
        ask("soft", "def main (n : Int) = n", plot),
    ] {
        let message = reply["error"].as_str().unwrap();
        assert!(!message.contains("`--") && message.len() > "Error: ".len(), "{message}");
    }
}

/// The text of each region of one kind, outermost first.
fn shaded(term: &Json, kind: &str) -> Vec<String> {
    let units: Vec<_> = term["text"].as_str().unwrap().encode_utf16().collect();
    let at = |region: &Json, end: &str| region[end].as_u64().unwrap() as usize;
    let regions = term["regions"].as_array().unwrap().iter().filter(|region| region["kind"] == kind);
    regions.map(|region| String::from_utf16(&units[at(region, "from")..at(region, "to")]).unwrap()).collect()
}

#[test]
fn boxes_are_those_of_the_term() {
    let source =
        "-- 😀 so!(\ndef f : ∀a. !a ⊸ !a = λb. let b be ! x in ! x\ndef g = λy. y !λx. f x\ndef h = ! f !(f !f)";
    let term = &ask("core", source, json!({ "ask": "core", "entry": "g", "arguments": [] }))["ok"];
    assert_eq!(shaded(term, "box"), ["! x", "!λx. f x", "! f", "!(f !f)", "!f"]);
    assert_eq!(shaded(term, "aside"), ["-- 😀 so!(", "∀a. !a ⊸ !a"]);
}

#[test]
fn a_printed_term_has_its_boxes_found() {
    let term = Shaded::of_printed("let b be !x in f !x' !(g !#')' !#'\\'' z) w").into_json(100);
    assert_eq!(shaded(&term, "box"), ["!x'", "!(g !#')' !#'\\'' z)", "!#')'", "!#'\\''"]);
}

#[test]
fn a_frame_marks_the_redex_that_comes_next() {
    let question =
        json!({ "ask": "frames", "entry": "main", "arguments": [], "strategy": "innermost", "from": 0, "count": 9 });
    let frames = &ask("core", r"def main = \f. f ((\x. x) !(\y. y))", question)["ok"];
    assert_eq!(shaded(&frames[0]["term"], "redex"), ["((λx. x) !(λy. y))"]);
    assert_eq!((&frames[1]["term"]["text"], &frames[1]["rule"]), (&json!("λf. f !(λy. y)"), &Json::Null));
}
