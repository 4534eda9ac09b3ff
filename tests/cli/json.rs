//! JSON in and out, one value or one for each line, and serde from Rust.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_json::value::RawValue;
use soft::{Entry, Limits, Program, Value};

use crate::saved_files::variants;
use crate::support::{Folder, Output};

const TYPES: &str = "data User = { name : String, age : Int, email : Option String }
data Rule = Allow | Num Int | Same String String
data Nest = { inner : List Nest }";

/// Gives `json` to the identity at `ty`.
fn echo(ty: &str, json: impl AsRef<[u8]>) -> Output {
    let folder = Folder::with("main.soft", format!("{TYPES}\ndef main (x : {ty}) = x"));
    folder.write("x.json", json).soft(&["run", "main.soft", "--input", "json", "--output", "json", "@x.json"])
}

#[test]
fn every_type_has_its_json() {
    for (ty, json) in [
        ("(Int, Int, Nat, Bool)", "[9223372036854775807,-9223372036854775808,3,true]"),
        ("(String, Char)", r#"["a\"\né😀","x"]"#),
        ("List User", r#"[{"name":"a","age":3,"email":null},{"name":"b","age":4,"email":"c"}]"#),
        ("List Rule", r#"["Allow",{"Num":3},{"Same":["a","b"]}]"#),
        ("(Map String Int, Map Int Bool, Set Int)", r#"[{"a":1,"b":2},[[1,true]],[1,2]]"#),
        ("List Decimal", "[7.25,-0.001,3.0,0.0,1.5e30,-1.0e-999]"),
        ("Json", r#"{"a":[1,-2.5,null,true,"x",{}],"b":18446744073709551615,"c":1e400}"#),
        ("Result Int String", r#"{"Err":"no"}"#),
    ] {
        echo(ty, json).prints(json);
    }
}

#[test]
fn input_is_put_in_its_normal_form() {
    echo("User", r#"{"age": 3.0, "extra": [1.5], "name": "a"}"#).prints(r#"{"name":"a","age":3,"email":null}"#);
    echo("(Set Int, Map String Int)", r#"[[3, 1, 3], {"b": 1e2, "a": 0}]"#).prints(r#"[[1,3],{"a":0,"b":100}]"#);
}

#[test]
fn a_mismatch_names_its_path_and_value() {
    let users = r#"[{"name": "a", "age": 1}, {"name": "b", "age": 1.5}]"#;
    echo("List User", users).refuses("[1].age: expected a whole number, found 1.5");
    echo("User", r#"{"name": "a"}"#).refuses("age");
    echo("Int", "18446744073709551615").refuses("18446744073709551615, which is above the largest `Int`");
    echo("Int", "-1e19").refuses("below the least `Int`");
    echo("List Decimal", "[1e1000]").refuses("[0]: found 1e1000, which is too large for a `Decimal`");
    echo("Json", "[1e1000000000000000000]").refuses("an exponent may have 18 digits");
    echo("Nat", "-1").refuses("-1");
    echo("Rule", r#""Deny""#).refuses("Deny");
    echo("User", r#"{"name": "a", "age": 1, "age": 2}"#).refuses("a duplicate key");
    echo("Nest", r#"{"inner": ["#.repeat(100_000) + &"]}".repeat(100_000)).refuses("nested");
    echo("List Int", "[1, 2").refuses("x.json:1");
}

#[test]
fn every_way_to_save_a_file_gives_the_same_value() {
    for json in variants("{\n\"name\":\"Né\",\n\"age\":3}\n") {
        echo("User", json).prints(r#"{"name":"Né","age":3,"email":null}"#);
    }
}

#[test]
fn each_flag_works_alone_and_on_a_built_file() {
    let folder = Folder::with("main.soft", format!("{TYPES}\ndef main (u : User) = {{ u with age = u.age + 1 }}"));
    folder.soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        let (json, soft) = (r#"{"name":"a","age":1,"email":null}"#, r#"{ name = "a", age = 1, email = None }"#);
        folder.soft(&["run", file, "--input", "json", json]).prints(&soft.replace('1', "2"));
        folder.soft(&["run", file, "--output", "json", soft]).prints(&json.replace('1', "2"));
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_go_on() {
    let folder = Folder::with("main.soft", "def main (xs : List Int) = sum xs");
    let arguments = ["run", "main.soft", "--input", "json", "--output", "json", "--lines", "--max-cost", "30"];
    let input = b"\xEF\xBB\xBF[1, 2]\r\n[true]\n\n[\n\xFF\n[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]\n[4]";
    let output = folder.soft_with_input(&arguments, input);
    assert_eq!((output.status, &*output.stdout), (Some(1), "3\n4\n"));
    for message in ["line 2: ", "line 4: ", "line 5: ", "line 6: the cost bound"] {
        assert!(output.stderr.contains(message), "{}", output.stderr);
    }
}

#[test]
fn rust_values_go_in_and_out_by_serde() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Rule {
        Allow,
        Num(i64),
        Same(String, String),
    }
    #[derive(Serialize)]
    struct User {
        name: &'static str,
        age: u8,
    }
    let source = format!("{TYPES}\ndef main (u : User) rules = Num u.age :: Same u.name \"b\" :: rules");
    let entry = Entry::from_built(&Folder::with("main.soft", source).soft(&["build"]).success()).unwrap();
    let arguments = [Value::from_serde(&User { name: "a", age: 3 }), Value::from_serde(&[Rule::Allow])];
    let result = entry.run(&arguments.map(Result::unwrap), &Limits::default()).unwrap().value;
    assert_eq!(
        result.to_serde::<Vec<Rule>>().unwrap(),
        [Rule::Num(3), Rule::Same("a".into(), "b".into()), Rule::Allow]
    );
}

#[test]
fn half_a_surrogate_pair_is_a_fault_only_where_it_is_read() {
    let json = r#"{"preview": "cut \ud83c", "\udc00": 1, "name": "a", "age": 3}"#;
    echo("User", json).prints(r#"{"name":"a","age":3,"email":null}"#);
    echo("User", r#"{"name": "\ud83c", "age": 3}"#)
        .refuses(r#".name: expected a string, found "\ud83c", which has half"#);
    echo("Json", r#"{"a": {"\udc00": 1}}"#).refuses("half a surrogate pair");
    echo("User", r#"{"preview": "\q", "name": "a", "age": 3}"#).refuses("unknown escape");
}

#[test]
fn a_key_finds_its_field_however_its_accents_are_composed() {
    let source = "data Menu = { café : Option Int, @rename(\"the\u{301}\") tea : Option Int }\ndef main (m : Menu) = m";
    let run = |json| Folder::with("main.soft", source).soft(&["run", "main.soft", "--input", "json", json]);
    run("{\"cafe\u{301}\": 1, \"thé\": 2}").prints("{ café = Some 1, tea = Some 2 }");
    run("{\"cafe\u{301}\": 1, \"café\": 2}").refuses("given twice");
}

#[test]
fn a_line_may_end_in_any_way() {
    let folder = Folder::with("main.soft", "def main (xs : List Int) = sum xs");
    for input in variants("[1]\n\n[2,3]\n[true]\n[4]\n") {
        let output = folder.soft_with_input(&["run", "main.soft", "--input", "json", "--lines"], input);
        assert_eq!(output.stdout, "1\n5\n4\n");
        assert!(output.stderr.contains("line 4: "), "{}", output.stderr);
    }
}

/// The result of the identity at `ty`.
fn through(ty: &str, argument: &impl Serialize) -> Value {
    let program = Program::compile(&format!("{TYPES}\ndef main (x : {ty}) = x")).unwrap();
    program.run("main", &[Value::from_serde(argument).unwrap()], &Limits::default()).unwrap().value
}

#[test]
fn a_raw_value_is_the_json_that_it_holds() {
    let raw = RawValue::from_string(r#"{"name": "a", "age": 3, "email": "e"}"#.into()).unwrap();
    let users = through("List User", &[raw]).to_serde::<Vec<Box<RawValue>>>().unwrap();
    assert_eq!(users[0].get(), r#"{"name":"a","age":3,"email":"e"}"#);
}

#[test]
fn a_number_of_arbitrary_precision_is_a_number() {
    /// What serde_json's `Number` writes under that feature.
    #[derive(Serialize)]
    #[serde(rename = "$serde_json::private::Number")]
    struct Number {
        #[serde(rename = "$serde_json::private::Number")]
        text: &'static str,
    }
    let numbers = ["3", "0.100000000000000001"].map(|text| Number { text });
    assert_eq!(through("(Option Int, Decimal)", &numbers).to_string(), "(Some 3, 0.100000000000000001)");
}

#[test]
fn fractions_large_numbers_and_integer_keys_go_through_serde() {
    let numbers = (7.25, 0.1_f32, u64::MAX, i128::MIN, Some(3_u8));
    assert_eq!(through("(Decimal, Decimal, Json, Json, Option Decimal)", &numbers).to_serde().ok(), Some(numbers));
    let document = json!({"a": [1.5, u64::MAX, -1, null, "x"], "b": {"c": true}});
    assert_eq!(through("Json", &document).to_serde::<serde_json::Value>().unwrap(), document);

    let map = BTreeMap::from([(-1, 'a'), (10, 'b'), (9, 'c')]);
    for ty in ["Map Int Char", "Map String Char", "Json"] {
        assert_eq!(through(ty, &map).to_serde::<BTreeMap<i32, char>>().unwrap(), map, "{ty}");
    }
    assert_eq!(through("List (Int, Char)", &map).to_string(), "[(-1, 'a'), (9, 'c'), (10, 'b')]");
    let read = Value::from_json(r#"{"18446744073709551615": 0.5}"#).unwrap();
    assert_eq!(read.to_serde::<HashMap<u64, f64>>().unwrap(), HashMap::from([(u64::MAX, 0.5)]));
}

#[test]
fn a_map_keeps_the_last_of_equal_keys_and_checks_them_all() {
    let folder = Folder::with("main.soft", "def main (x : Map (Set Int) (Map String Int)) = x");
    let run = |value| folder.soft(&["run", "main.soft", value]);
    run(r#"[([2, 1], [("a", 0)]), ([1], []), ([1, 2, 1], [("b", 1), ("a", 2), ("b", 3)])]"#).prints(
        r#"Map.from_list [(Set.from_list [1], Map.from_list []), (Set.from_list [1, 2], Map.from_list [("a", 2), ("b", 3)])]"#,
    );
    run(r#"[([1], [("a", true)]), ([1], [])]"#).refuses("found `true`");
}

#[test]
fn each_line_has_one_answer_when_errors_are_json() {
    let folder = Folder::with("main.soft", "def main (xs : List Int) = sum xs");
    let run = ["run", "main.soft", "--input=json", "--output=json", "--errors=json", "--max-cost=15"];
    let input = b"[1]\n[2, true]\n\n[\n\xFF\n[0,0,0,0,0,0,0,0]\n[4]\n";
    let output = folder.soft_with_input(&[&run[..], &["--lines"]].concat(), input);
    let answers: Vec<serde_json::Value> = output.stdout.lines().map(|line| line.parse().unwrap()).collect();
    let kinds: Vec<_> = answers.iter().map(|answer| answer["error"]["kind"].as_str()).collect();
    assert_eq!(kinds, [None, Some("refused"), Some("refused"), Some("refused"), Some("over_budget"), None]);
    let error = json!({"kind": "refused", "message": "[1]: expected a whole number, found true", "path": "[1]"});
    assert_eq!((&answers[1]["error"], &answers[5], output.status), (&error, &json!(4), Some(1)));

    let alone = folder.soft(&[&run[..], &["[2, true]"]].concat());
    assert_eq!((alone.stdout.parse().ok(), alone.status), (Some(json!({ "error": error })), Some(1)));
}

#[test]
fn a_line_that_breaks_a_bound_is_answered_too() {
    let built = Folder::with("main.soft", "def main (xs : List Int) = sum xs").soft(&["build"]).success();
    let folder = Folder::with("built.core", crate::support::edited(&built, "cost", "10"));
    let output = folder.soft_with_input(&["run", "built.core", "--lines", "--errors=json"], "[1,1,1,1,1,1]\n[2]\n");
    assert!(output.stdout.starts_with(r#"{"error":{"kind":"broken","#) && output.stdout.ends_with("}\n2\n"));
    assert_eq!((output.stdout.lines().count(), output.status), (2, Some(3)));
}
