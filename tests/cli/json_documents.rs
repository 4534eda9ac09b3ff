//! Seeded properties of `Json`: any document comes back equal, however it is spelled.

use std::collections::BTreeMap;

use bigdecimal::{BigDecimal, ToPrimitive};
use fastrand::Rng;
use serde_json::value::RawValue;

use crate::decimals::{nearest, random_number};
use crate::support::Folder;

const DOCUMENTS: usize = 300;
const KEYS: [&str; 8] = ["id", "name", "rest", "", "content-type", "é", "e\u{301}", "a\"\\/\n\u{1}😀"];

/// JSON with exact numbers. serde_json finds the structure, and bigdecimal reads each number.
#[derive(Clone, Debug, PartialEq)]
enum Document {
    Word(String),
    Number(BigDecimal),
    Text(String),
    Array(Vec<Document>),
    Object(BTreeMap<String, Document>),
}

impl Document {
    fn read(text: &str) -> Document {
        let part = |raw: &RawValue| Document::read(raw.get());
        match text.as_bytes()[0] {
            b'n' | b't' | b'f' => Document::Word(text.into()),
            b'"' => Document::Text(serde_json::from_str(text).unwrap()),
            b'[' => Document::Array(serde_json::from_str::<Vec<_>>(text).unwrap().into_iter().map(part).collect()),
            b'{' => {
                let members: BTreeMap<String, _> = serde_json::from_str(text).unwrap();
                Document::Object(members.into_iter().map(|(key, raw)| (key, part(raw))).collect())
            }
            _ => Document::Number(text.parse().unwrap()),
        }
    }

    fn random(random: &mut Rng, depth: usize) -> Document {
        match random.usize(..if depth == 0 { 4 } else { 7 }) {
            0 => Document::Word(["null", "true", "false"][random.usize(..3)].into()),
            1 | 2 => Document::Number(random_number(random, 45, 400)),
            3 => Document::Text(KEYS[random.usize(..KEYS.len())].repeat(random.usize(..3))),
            4 => Document::Array((0..random.usize(..5)).map(|_| Document::random(random, depth - 1)).collect()),
            _ => Document::object(random, depth - 1),
        }
    }

    fn object(random: &mut Rng, depth: usize) -> Document {
        let keys = (0..random.usize(..7)).map(|_| KEYS[random.usize(..KEYS.len())]).collect::<Vec<_>>();
        Document::Object(keys.into_iter().map(|key| (key.into(), Document::random(random, depth))).collect())
    }

    /// With its own order of keys, spaces, escapes and spellings of numbers.
    fn spell(&self, random: &mut Rng) -> String {
        let comma = [",", " ,\t"][random.usize(..2)];
        match self {
            Document::Word(word) => word.clone(),
            Document::Number(number) if random.bool() => number.normalized().to_plain_string(),
            Document::Number(number) => {
                let shift = random.i64(-25..25);
                let (digits, places) = number.as_bigint_and_exponent();
                format!("{}E{shift:+}", BigDecimal::new(digits, places + shift).normalized().to_plain_string())
            }
            Document::Text(text) if random.bool() => serde_json::to_string(text).unwrap(),
            Document::Text(text) => {
                format!("\"{}\"", text.encode_utf16().map(|unit| format!("\\u{unit:04X}")).collect::<String>())
            }
            Document::Array(items) => {
                format!("[{}]", items.iter().map(|item| item.spell(random)).collect::<Vec<_>>().join(comma))
            }
            Document::Object(members) => {
                let member = |(key, value): (&String, &Document)| {
                    format!("{} : {}", Document::Text(key.clone()).spell(random), value.spell(random))
                };
                let mut members: Vec<_> = members.iter().map(member).collect();
                random.shuffle(&mut members);
                format!("{{ {} }}", members.join(comma))
            }
        }
    }
}

fn documents(make: impl Fn(&mut Rng) -> Document) -> Vec<Document> {
    let mut random = Rng::with_seed(23);
    (0..DOCUMENTS).map(|_| make(&mut random)).collect()
}

fn spelled(documents: &[Document], seed: u64) -> Vec<String> {
    let mut random = Rng::with_seed(seed);
    documents.iter().map(|document| document.spell(&mut random)).collect()
}

/// The answer to each line.
fn answers(source: &str, flags: &[&str], lines: &[String]) -> Vec<String> {
    let folder = Folder::with("main.soft", source);
    let input = std::fs::File::open(folder.write("input", lines.join("\n") + "\n").path("input")).unwrap();
    let output = folder.command(&[&["run", "main.soft", "--lines"], flags].concat()).stdin(input).output().unwrap();
    let answers: Vec<_> = crate::support::Output::from(output).success().lines().map(String::from).collect();
    assert_eq!(answers.len(), lines.len());
    answers
}

const JSON: [&str; 2] = ["--input=json", "--output=json"];
const IDENTITY: &str = "def main (j : Json) = j";

#[test]
fn any_document_comes_back_equal() {
    let documents = documents(|random| Document::random(random, 4));
    let written = answers(IDENTITY, &JSON, &spelled(&documents, 1));
    assert_eq!(written.iter().map(|text| Document::read(text)).collect::<Vec<_>>(), documents);
    assert_eq!(answers(IDENTITY, &JSON, &spelled(&documents, 2)), written);
    assert_eq!(answers(IDENTITY, &JSON[1..], &answers(IDENTITY, &JSON[..1], &written)), written);
}

#[test]
fn any_object_comes_back_equal_through_a_flattened_record() {
    let source = "@skip_none\ndata R = { id : Option Json, @flatten rest : Map String Json }\ndef main (r : R) = r";
    let mut documents = documents(|random| Document::object(random, 3));
    let written = answers(source, &JSON, &spelled(&documents, 3));
    for (document, text) in documents.iter_mut().zip(written) {
        // The one key that the record declares is an `Option`, whose `null` is `None`.
        if let Document::Object(members) = document {
            members.retain(|key, value| key != "id" || *value != Document::Word("null".into()));
        }
        assert_eq!(Document::read(&text), *document);
    }
}

#[test]
fn the_library_reads_and_writes_as_the_command_line_does() {
    let texts = spelled(&documents(|random| Document::random(random, 3)), 4);
    let source = "def main (text : String) = case Json.parse text of | Some j -> Json.show j | None -> \"none\" end";
    assert_eq!(answers(source, &["--text"], &texts), answers(IDENTITY, &JSON, &texts));

    // One character less, or another in its place, makes most of them malformed.
    let mut random = Rng::with_seed(5);
    let damage = |text: &String| {
        let mut characters: Vec<_> = text.chars().collect();
        let at = random.usize(..characters.len());
        characters.splice(at..=at, random.choice(['"', ',', '0', '-', '.', 'e', ']', '\\']).filter(|_| random.bool()));
        characters.into_iter().collect::<String>()
    };
    let damaged: Vec<_> = texts.iter().map(damage).collect();
    let program = soft::Program::compile(IDENTITY).unwrap();
    for (text, answer) in damaged.iter().zip(answers(source, &["--text"], &damaged)) {
        let read = soft::Value::from_json(text).and_then(|it| program.run("main", &[it], &soft::Limits::default()));
        let written = read.map(|outcome| outcome.value.to_serde::<Box<RawValue>>().unwrap().to_string());
        assert_eq!(answer, written.unwrap_or("none".into()), "{text}");
    }
}

#[test]
fn numbers_are_ordered_and_converted_by_their_values() {
    let mut random = Rng::with_seed(6);
    let edges = ["9223372036854775807", "-9223372036854775808", "9223372036854775808", "-1000000000000000001", "0"];
    let numbers = (0..DOCUMENTS).map(|_| random_number(&mut random, 22, 2)).chain(edges.map(|it| it.parse().unwrap()));
    let numbers: Vec<BigDecimal> = numbers.collect();
    let pairs: Vec<_> = numbers.iter().map(|it| [it.clone(), it + random_number(&mut random, 1, 30)]).collect();
    let source = "def main ((a, b) : (Json, Json)) =
      (a < b, Json.as_int a, Option.map Json.from_int (Json.as_int a) == Some a, Option.map Json.from_decimal (Json.as_decimal a))";
    let lines: Vec<_> = pairs.iter().map(|[a, b]| format!("[{a},{b}]")).collect();
    for ([a, b], answer) in pairs.iter().zip(answers(source, &JSON, &lines)) {
        let int = a.to_i64().filter(|_| a.is_integer());
        let expected = format!("[{},{},{},{}]", a < b, serde_json::json!(int), int.is_some(), nearest(a));
        assert_eq!(Document::read(&answer), Document::read(&expected), "{a} {b}");
    }
}

#[test]
fn objects_may_nest_as_deep_as_arrays() {
    let deep = [r#"{"a":["#.repeat(5_000) + &"]}".repeat(5_000)];
    assert_eq!(answers(IDENTITY, &JSON, &deep), deep);
}
