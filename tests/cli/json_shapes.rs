//! The declarations that give a type its shape in JSON: in a source, in its built file, and through serde.

use serde::{Deserialize, Serialize};
use soft::{Limits, Program, Value};

use crate::support::{Folder, Output, edited};

const TYPES: &str = r#"
data Access = @rename("read only") Read | @rename("write") Write Int
data Header = { @rename("content-type") kind : String, limit : Int = 10, spec : Option { replicas : Int = 1 } }
data Defaults = { text : String = "a  \"é\"", others : (Char, Nat, List (Option Int)) = ('😀', 2n, [Some (-1), None]) }
@skip_none
data Open = { name : String, @flatten rest : Map String Json, note : Option String }
@untagged
data Amount = Count Int | @rename("*") All | Percent String | Range Int Int | Unset
@tag("type")
data Shape = @rename("circle") Circle { radius : Decimal, @flatten style : Map String String } | Dot
@untagged
data Rule = Left { inner : Rule, left : Int } | Right { inner : Rule, right : Int } | Leaf Amount
"#;

/// Runs `main` on `json`, and holds its built file to the same output.
fn run(main: &str, json: &str) -> Output {
    let folder = Folder::with("main.soft", format!("{TYPES}\ndef main {main}"));
    folder.write("x.json", json).soft(&["build", "-o", "built.core"]).success();
    let [source, built] = ["main.soft", "built.core"]
        .map(|file| folder.soft(&["run", file, "--input", "json", "--output", "json", "@x.json"]));
    assert_eq!((&source.stdout, &source.stderr), (&built.stdout, &built.stderr));
    source
}

fn echo(ty: &str, json: &str) -> Output {
    run(&format!("(x : {ty}) = x"), json)
}

#[test]
fn what_is_written_in_a_shape_reads_back() {
    for (ty, json) in [
        ("List Access", r#"["read only",{"write":1}]"#),
        ("Header", r#"{"content-type":"a","limit":3,"spec":{"replicas":2}}"#),
        ("List Open", r#"[{"name":"a","rest":[1.5],"z":null},{"name":"b","note":"c"}]"#),
        ("List Amount", r#"[1,"*","25%",[1,2],null]"#),
        ("List Shape", r#"[{"type":"circle","radius":1.5,"fill":"red"},{"type":"Dot"}]"#),
        ("Map Amount Rule", r#"[[1,{"inner":{"inner":"5%","left":1},"right":2}],["*",null]]"#),
    ] {
        echo(ty, json).prints(json);
    }
}

#[test]
fn a_missing_key_has_its_default() {
    echo("Header", r#"{"spec": {}, "kind": 1, "content-type": ""}"#)
        .prints(r#"{"content-type":"","limit":10,"spec":{"replicas":1}}"#);
    echo("Defaults", "{}").prints(r#"{"text":"a  \"é\"","others":["😀",2,[-1,null]]}"#);
    let folder = Folder::with("main.soft", format!("{TYPES}\ndef main (x : Header) = x"));
    folder
        .soft(&["run", "main.soft", r#"{ kind = "a", spec = None }"#])
        .prints(r#"{ kind = "a", limit = 10, spec = None }"#);
}

#[test]
fn an_untagged_value_is_the_first_constructor_that_fits() {
    let main =
        "(xs : List Amount) = map (fun x -> case x of | Count _ -> 0 | All -> 1 | Percent _ -> 2 | _ -> 3 end) xs";
    run(main, r#"[1.0, "*", "All", null]"#).prints("[0,1,2,3]");
}

#[test]
fn a_flattened_key_never_repeats_a_declared_one() {
    let main = r#"(x : Open) = { x with rest = x.rest |> Map.insert "name" (Json.Array [Json.Null]) |> Map.insert "note" Json.Null }"#;
    run(main, r#"{"z": 1, "name": "a", "b": 2}"#).prints(r#"{"name":"a","b":2,"z":1}"#);
    let main = r#"(r : Decimal) = Circle { radius = r, style = Map.singleton "type" "square" }"#;
    run(main, "2").prints(r#"{"type":"circle","radius":2.0}"#);
}

#[test]
fn a_refusal_gives_the_path_and_what_each_constructor_wanted() {
    let refusals = [
        ("List Header", r#"[{"kind": "a"}]"#),
        ("Access", r#""Read""#),
        ("List Shape", r#"[{"radius": 1}]"#),
        ("Shape", r#"{"type": "square"}"#),
        ("Shape", r#"{"radius": 1, "fill": 0, "type": "circle"}"#),
        ("Map String Amount", r#"{"max": 1.5}"#),
        ("Rule", r#"{"left": 1, "inner": {"right": 2, "inner": {"inner": 1, "left": "x"}}}"#),
    ];
    let shown = refusals.map(|(ty, json)| {
        let Output { status, stderr, .. } = echo(ty, json);
        assert_eq!(status, Some(1));
        format!("{ty}: {json}\n{stderr}")
    });
    insta::assert_snapshot!(shown.join("\n"));
}

/// Were nothing remembered, each level would try the one below it twice.
#[test]
fn nested_untagged_types_take_linear_time() {
    const LEVELS: usize = 5_000;
    let nested = |leaf| r#"{"inner":"#.repeat(LEVELS) + leaf + &r#","right":1}"#.repeat(LEVELS);
    let twins = "@untagged\ndata T = A { inner : T, right : Bool } | B { inner : T, right : Int } | C Int | Again T";
    let folder = Folder::with("main.soft", format!("{twins}\ndef main (x : T) = x"));
    let run =
        |json| folder.write("x.json", json).soft(&["run", "main.soft", "--input=json", "--output=json", "@x.json"]);
    run(nested("0")).prints(&nested("0"));
    run(nested("0.5")).refuses("as `C`: expected a whole number, found 0.5");
}

#[test]
fn a_header_cannot_lie_about_a_shape() {
    let built = Folder::with("main.soft", "data T = { a : Int }\ndef main (x : T) = x").soft(&["build"]).success();
    for (declaration, message) in [
        ("T = { @flatten a : Int }", "may flatten only"),
        ("@tag(\"k\") T = A Int", "may have only a record"),
        ("T = { @rename(\"b\") a : Int, b : Int }", "declared twice"),
        ("T = { a : Int = #7() }", "a default in the built file"),
        ("T = { a : Nat = 99999999999n }", "too large"),
        ("T = { a : Int = \"x }", "not closed"),
        (&format!("T = {{ a : Int = {} }}", "[".repeat(100_000)), "nests more than"),
    ] {
        let folder = Folder::with("built.core", edited(&built, "data", declaration));
        folder.soft(&["run", "built.core", "--input", "json", "{}"]).refuses(message);
    }
}

#[test]
fn serde_sees_the_same_shapes() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Shape {
        #[serde(rename = "circle")]
        Circle {
            radius: f64,
            fill: String,
        },
        Dot,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Amount {
        Count(i64),
        Percent(String),
    }
    let program = Program::compile(&format!("{TYPES}\ndef main (x : (List Shape, List Amount)) = x")).unwrap();
    let shapes = vec![Shape::Circle { radius: 0.5, fill: "red".into() }, Shape::Dot];
    let argument = (shapes.clone(), vec![Amount::Count(1), Amount::Percent("25%".into())]);
    let run = |argument| program.run("main", &[argument], &Limits::default()).unwrap().value;
    let result = run(Value::from_serde(&argument).unwrap());
    assert_eq!(result.to_serde().ok(), Some(argument));
    // A part keeps its shape, and a result can be an argument.
    assert_eq!(result.parts()[0].parts()[0].to_serde().ok().as_ref(), shapes.first());
    assert_eq!(result.parts()[1].to_string(), r#"[Count 1, Percent "25%"]"#);
    assert_eq!(run(result.clone()), result);
}
