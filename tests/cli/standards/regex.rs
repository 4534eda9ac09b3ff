//! `Regex`, beside the `regex` crate.

use std::sync::LazyLock;

use fastrand::Rng;
use regex::Regex;
use serde::Deserialize;
use soft::Program;

use super::patterns::{self, Pattern};
use super::{call, cases, compile, perhaps_damaged, run};

const REPLACEMENT: &str = "<$1|${0}x|$2y|$$|$>";

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    compile(&format!(
        r#"
data Answers = {{
  matches : Bool, find : Option String, captures : Option (List (Option String)),
  find_all : List String, split : List String, replace : String,
}}

def answer regex text = {{
  matches = Regex.matches regex text, find = Regex.find regex text, captures = Regex.captures regex text,
  find_all = Regex.find_all regex text, split = Regex.split regex text, replace = Regex.replace regex "{REPLACEMENT}" text,
}}

def answers (pattern, texts) = Regex.compile pattern |> Result.map (fun regex -> map (answer regex) texts)
def error pattern = case Regex.compile pattern of | Ok _ -> None | Err message -> Some message end
"#
    ))
});

#[derive(Debug, Deserialize, PartialEq)]
struct Answers {
    matches: bool,
    find: Option<String>,
    captures: Option<Vec<Option<String>>>,
    find_all: Vec<String>,
    split: Vec<String>,
    replace: String,
}

impl Answers {
    fn of(regex: &Regex, text: &str) -> Answers {
        let owned = |found: regex::Match| found.as_str().to_owned();
        Answers {
            matches: regex.is_match(text),
            find: regex.find(text).map(owned),
            captures: regex.captures(text).map(|groups| groups.iter().map(|group| group.map(owned)).collect()),
            find_all: regex.find_iter(text).map(owned).collect(),
            split: regex.split(text).map(str::to_owned).collect(),
            replace: regex.replace_all(text, REPLACEMENT).into_owned(),
        }
    }
}

fn answers(pattern: &str, texts: &[String]) -> Result<Vec<Answers>, String> {
    call(&PROGRAM, "answers", (pattern, texts))
}

#[track_caller]
fn assert_agrees(Pattern { re2, rust }: &Pattern, texts: &[String]) {
    let peer = Regex::new(rust).unwrap();
    for (text, found) in texts.iter().zip(answers(re2, texts).unwrap_or_else(|error| panic!("{re2}: {error}"))) {
        assert_eq!(found, Answers::of(&peer, text), "{re2} on {text:?}");
    }
}

#[test]
fn generated_patterns_match_and_capture_alike() {
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let pattern = Pattern::generate(&mut rng);
        assert_agrees(&pattern, &[(); 4].map(|()| patterns::text(&mut rng)));
    }
}

#[test]
fn every_named_class_and_escape_has_the_same_characters() {
    let names = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    let classes = names.split(' ').flat_map(|name| [format!("[[:{name}:]]"), format!("(?i)[[:^{name}:]]")]);
    let escapes = r"\a \f \t \n \r \v \x7F \x{212A} \- [\x3F-\x40] [\x7F-\x{80}]".split(' ').map(str::to_owned);
    let text: String = ('\0'..='\u{180}').chain(['\u{212A}']).collect();
    for pattern in classes.chain(escapes) {
        assert_agrees(&Pattern { re2: pattern.clone(), rust: pattern }, std::slice::from_ref(&text));
    }
}

#[test]
fn case_is_never_ignored_wrongly_outside_ascii() {
    let has_cases = |c: &char| c.to_lowercase().ne([*c]) || c.to_uppercase().ne([*c]);
    for letter in ('\u{80}'..=char::MAX).filter(has_cases) {
        let error: Option<String> = call(&PROGRAM, "error", format!("(?i){letter}"));
        assert!(error.is_some_and(|error| error.contains("not supported")), "{letter}");
    }
}

#[test]
fn a_damaged_pattern_compiles_or_gives_an_error() {
    let mut errors = 0;
    for mut rng in (0..cases()).map(Rng::with_seed) {
        let pattern = Pattern::generate(&mut rng).re2;
        let pattern = perhaps_damaged(&mut rng, &pattern, r"()[]{}\|*?-^:,P<>0x");
        errors += u64::from(answers(&pattern, &[patterns::text(&mut rng)]).is_err());
    }
    assert!((cases() / 20..cases() / 2).contains(&errors), "{errors}");
}

/// Each keeps as many of one kind of state busy as a pattern may have. A run that passes a declared cost fails.
#[test]
fn the_worst_patterns_keep_to_the_declared_costs() {
    let ranges: String = ('\u{4E00}'..'\u{4F00}').collect();
    let repeated = [
        ("a?", 20_000),
        ("a??", 20_000),
        ("a*", 22_000),
        ("a+?", 15_000),
        ("(?:a*)*", 6_500),
        ("(?:a?)+?", 9_000),
        ("(?:|||||||)", 5_500),
        ("a|", 49_000),
        ("(a?)", 1_000),
        ("()", 1_000),
        (r"\B", 1_000),
        (r"(?i)\W", 1_000),
        ("[[:xdigit:]]", 300),
        (".", 300),
    ];
    let counted = ["a{0,1000}", "(?:a?){800}", "(?:a*){900}", "(a|){400}", r"(?:\B{0,3}){400}", "(?:(?:){80}){80}"];
    let nested = [format!("{}a{}", "(".repeat(900), ")*".repeat(900)), format!("[^{ranges}]{{0,25}}")];
    let patterns = repeated.map(|(part, times)| part.repeat(times)).into_iter().chain(counted.map(str::to_owned));
    for pattern in patterns.chain(nested) {
        let length = 100_000 / pattern.len().max(300);
        let texts = [String::new(), "a".repeat(length), "語".repeat(length)];
        for pattern in [format!("(?:{pattern})b|a"), pattern] {
            assert_eq!(answers(&pattern, &texts).err(), None, "{pattern:.40}");
        }
    }
}

#[test]
fn patterns_that_make_others_backtrack_or_rescan_take_linear_time() {
    for (pattern, letter) in [("^(a*)*b", "a"), ("a*b|a", "a"), ("(x+x+)+y", "x")] {
        let cost = |length| run(&PROGRAM, "answers", (pattern, [letter.repeat(length)])).cost.unwrap();
        assert!(cost(100_000) <= 10 * cost(10_000), "{pattern}");
    }
}

#[test]
fn a_bound_is_linear_in_the_text_for_a_literal_pattern() {
    let program = compile(
        r#"
def fits pattern text = case Regex.compile pattern of | Ok regex -> Regex.matches regex text | Err _ -> false end
def label = Regex.compile "^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$"
def is_label text = case label of | Ok regex -> Regex.matches regex text | Err _ -> false end
def labels texts = map is_label texts
"#,
    );
    let degrees = ["fits", "is_label", "labels"].map(|name| program.certificate(name).unwrap().cost_degree);
    assert_eq!(degrees, [Some(2), Some(1), Some(1)]);

    // The pattern is compiled once, which costs far more than a short text does.
    let cost = |texts| run(&program, "labels", vec!["a"; texts]).cost.unwrap();
    assert!(cost(5) < 2 * cost(1));
}
