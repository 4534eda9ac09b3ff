//! The JSON reader, against `serde_json`, and JSON as an argument at many types.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use soft::{ErrorKind, Limits, Program, Value};

const SOURCE: &str = "data User = { name : String, age : Int, boss : Option User, tags : Set Char }
data Rule = Allow | Num Nat | Same String String | All (List Rule)
def user (x : User) = x
def rules (x : List Rule) = x
def maps (x : (Map String Int, Map Int (Option Bool))) = x
def anything x = x";

static PROGRAM: LazyLock<Program> = LazyLock::new(|| Program::compile(SOURCE).expect("it is accepted"));

fuzz_target!(|text: &str| {
    let Ok(value) = Value::from_json(text) else { return };
    let unmarked = text.trim_start_matches('\u{FEFF}');
    assert!(serde_json::from_str::<Box<serde_json::value::RawValue>>(unmarked).is_ok(), "this is not JSON");
    let limits = Limits::default().max_memory(64 << 20);
    for entry in ["user", "rules", "maps", "anything"] {
        match PROGRAM.run(entry, std::slice::from_ref(&value), &limits) {
            Ok(outcome) => {
                let printed = outcome.value.to_string();
                let again = PROGRAM.run(entry, &[printed.parse().expect(&printed)], &limits);
                assert_eq!(again.expect(&printed).value.to_string(), printed);
            }
            Err(error) => assert_ne!(error.kind(), ErrorKind::Broken, "{error}"),
        }
    }
});
