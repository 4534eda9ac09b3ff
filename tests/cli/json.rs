//! JSON in and out, one value or one for each line, and serde from Rust.

use serde::{Deserialize, Serialize};
use soft::{Entry, Limits, Value};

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
    echo("Int", "9223372036854775808").refuses("9223372036854775808");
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
