//! `soft check` on sources.

use serde_json::json;

use crate::support::{Folder, SORT};

#[test]
fn each_definition_has_its_type_and_degree() {
    let folder = Folder::with("main.soft", format!("{SORT}def apply f x = f (x + 1)"));
    folder.soft(&["check"]).prints(
        "insert : a -> List a -> List a  -- cost ≤ 8·|xs| + 4; steps O(n)\n\
         sort : List a -> List a  -- cost ≤ 8·|xs|² + 10·|xs| + 3; steps O(n²)\n\
         main : List Int -> List Int  -- cost ≤ 8·|xs|² + 10·|xs| + 3; steps O(n²)\n\
         apply : (Int -> a) -> Int -> a  -- cost ≤ 1; steps O(1); its function arguments' costs come on top",
    );
    let report = folder.soft(&["check", "--json"]).json();
    let main = ["name", "type", "degree", "depth", "higher_order"].map(|key| &report["definitions"][2][key]);
    assert_eq!(json!(main), json!(["main", "List Int -> List Int", 2, 2, false]));
}

#[test]
fn json_diagnostics_have_positions_in_characters() {
    let output = Folder::with("main.soft", "\ndef été = (\"ç\", missing)").soft(&["check", "--json"]);
    assert_eq!((output.status, output.stderr.as_str()), (Some(1), ""));
    let report: serde_json::Value = serde_json::from_str(&output.stdout).unwrap();
    let place =
        ["severity", "file", "line", "column", "end_line", "end_column"].map(|key| &report["diagnostics"][0][key]);
    assert_eq!(json!(place), json!(["error", "main.soft", 2, 17, 2, 24]));
    assert_eq!(report["ok"], false);
}

#[test]
fn run_and_build_refuse_what_check_refuses() {
    let folder = Folder::with("main.soft", "def forever x = forever x\ndef main = 1");
    ["check", "build", "run"].into_iter().for_each(|command| folder.soft(&[command]).refuses("`forever`"));
}

#[test]
fn an_import_is_relative_to_its_file() {
    let folder = Folder::with("project/top.soft", "import \"parts/sort.soft\"");
    folder.write("project/parts/sort.soft", SORT).soft(&["run", "project/top.soft", "[2, 1]"]).prints("[1, 2]");
}
