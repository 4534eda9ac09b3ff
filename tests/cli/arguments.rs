//! Values on their way into a run and out of it.

use crate::support::{Folder, SORT};

const TREE: &str = "data Tree a = Leaf | Node (Tree a) a (Tree a)\n";

fn identity(ty: &str) -> Folder {
    Folder::with("main.soft", format!("{TREE}def main (x : {ty}) = x"))
}

#[test]
fn a_printed_value_reads_back_as_itself() {
    let folder = identity("a");
    for value in [
        "-9223372036854775808",
        "(3n, 'a', true, ())",
        "Some (Some (-2))",
        "[Some (1, -1), None]",
        "Node (Node Leaf [] Leaf) [0n] Leaf",
        r#"["", "a\n\t\r\\\"'é\u{0}"]"#,
        r#"('\'', '"', '\u{feff}', '語')"#,
    ] {
        folder.soft(&["run", "main.soft", value]).prints(value);
    }
}

#[test]
fn other_spellings_are_read_at_the_type() {
    for (ty, written, printed) in [
        ("List Nat", "[2, Z, S (S 1n),]", "[2n, 0n, 3n]"),
        ("List (List Int)", "(1 :: [2]) :: ([]) :: []", "[[1, 2], []]"),
        ("List (Option Int)", "Some 1 :: None :: []", "[Some 1, None]"),
        ("String", "'a' :: ['b']", "\"ab\""),
        ("String", "[]", "\"\""),
        ("(Int, Bool)", " ( (- 7) , -- a comment\n false , ) ", "(-7, false)"),
        ("a", "[1, 2n]", "[1n, 2n]"),
        ("a", "([], ['a'])", "([], \"a\")"),
    ] {
        identity(ty).soft(&["run", "main.soft", written]).prints(printed);
    }
}

#[test]
fn a_bad_value_is_named_and_placed() {
    let folder = identity("List (Tree Int)");
    for (written, message) in [
        ("", "expected a value, found nothing"),
        ("[Leaf, 2]", "expected a value of type `Tree Int`, found the number 2"),
        ("[Leaf, 2]", "argument 1:1:8"),
        ("[Lief]", "its constructors are `Leaf`, `Node`"),
        ("[Node Leaf 1]", "`Node` takes 3 fields, but has 2"),
        ("[Node Leaf 9223372036854775808 Leaf]", "out of range"),
        ("[1.5]", "not a whole number"),
        ("[-1n]", "cannot be negative"),
        ("[1 2]", "expected a comma"),
        ("[1; 2]", "with commas"),
        ("[1,, 2]", "expected a value, found `,`"),
        ("[1 ::]", "expected a value, found `]`"),
        ("1, 2", "needs brackets"),
        ("[Leaf", "never closed"),
        ("[Leaf)", "matches no open one"),
        ("\"abc", "never closed"),
        ("\"\\q\"", "not an escape"),
        ("'ab'", "exactly one character"),
        ("“abc”", "curly quote"),
        ("abc", "--text"),
    ] {
        folder.soft(&["run", "main.soft", written]).refuses(message);
    }
}

#[test]
fn the_arguments_of_a_polymorphic_entry_must_agree() {
    let folder = Folder::with("main.soft", "def main x y = x < y");
    folder.soft(&["run", "main.soft", "\"a\"", "\"b\""]).prints("true");
    folder.soft(&["run", "main.soft", "[2n]", "[1]"]).prints("false");
    folder.soft(&["run", "main.soft", "true", "'b'"]).refuses("expected a value of type `Bool`");
}

#[test]
fn flags_may_come_anywhere_and_a_negative_number_is_an_argument() {
    let folder = Folder::with("main.soft", "def main = 0\ndef minus a b = a - b");
    folder.soft(&["run", "--engine", "reference", "main.soft", "-7", "--entry", "minus", "-9"]).prints("2");
    folder.soft(&["run"]).prints("0");
}

#[test]
fn arguments_come_from_files_and_standard_input() {
    let folder = Folder::with("main.soft", "def main xs ys = xs ++ ys");
    folder.write("xs", "[1,\n 2]\n");
    folder.soft_with_input(&["run", "main.soft", "@xs", "-"], "[3]\n").prints("[1, 2, 3]");
    folder.soft(&["run", "main.soft", "-", "-"]).refuses("only one argument");
    folder.soft(&["run", "main.soft", "@ys", "[]"]).refuses("there is no file `ys`");
}

#[test]
fn text_goes_in_and_out_without_quotes() {
    let source = "def main n text = unlines (take n (words text))\ndef count text = length (words text)\n";
    let folder = Folder::with("main.soft", format!("{source}def flip xs = reverse xs"));
    folder.write("book", "\"one\" t\\wo\nthree\n");
    folder.soft(&["run", "main.soft", "--text", "2", "@book"]).prints("\"one\"\nt\\wo");
    folder.soft(&["run", "main.soft", "--text", "@book", "--entry", "count"]).prints("3");
    folder.soft(&["run", "main.soft", "--text", "123", "--entry", "flip"]).prints("321");
    folder.soft(&["run", "main.soft", "--text", "[1, 2]", "--entry", "flip"]).prints("[2, 1]");
}

#[test]
fn the_certificate_goes_to_standard_error_or_into_the_json() {
    let folder = Folder::with("main.soft", SORT);
    let json = folder.soft(&["run", "main.soft", "[3, 1, 2]", "--json"]).json();
    let keys: Vec<_> = json.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["bound", "cost", "cost_bound", "cost_degree", "degree", "depth", "rank", "steps", "value"]);
    assert!(json["rank"].is_u64() && json["depth"] == 2);

    let plain = folder.soft(&["run", "main.soft", "[3, 1, 2]"]);
    let [cost, most, steps, bound] =
        ["cost", "cost_bound", "steps", "bound"].map(|key| json[key].to_string().replace('"', ""));
    assert_eq!(plain.stderr, format!("cost {cost} of at most {most}; steps {steps} of at most {bound}, O(n²)\n"));
    plain.prints("[1, 2, 3]");
}

#[test]
fn max_steps_is_held_against_the_bound() {
    let folder = Folder::with("main.soft", SORT);
    let json = folder.soft(&["run", "main.soft", "[2, 1]", "--json"]).json();
    let bound: u64 = json["bound"].as_str().unwrap().parse().unwrap();
    let run = |most: u64| folder.soft(&["run", "main.soft", "[2, 1]", "--max-steps", &most.to_string()]);
    run(bound).prints("[1, 2]");
    run(bound - 1).refuses(&bound.to_string());
}

#[test]
fn a_record_gives_a_polymorphic_entry_its_type() {
    let source = "data Point = { x : Int, y : Int }\ndata Box a = { x : a }\ndef main xs = reverse xs";
    let folder = Folder::with("main.soft", source);
    folder.soft(&["run", "main.soft", "[{y=2,x=1}]"]).prints("[{ x = 1, y = 2 }]");
    folder.soft(&["run", "main.soft", "[{x='a'}, {x='b'}]"]).prints("[{ x = 'b' }, { x = 'a' }]");
}
