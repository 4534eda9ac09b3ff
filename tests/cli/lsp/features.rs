//! Each thing that the server offers.

use serde_json::{Value as Json, json};

use super::editor::{Editor, range};
use crate::support::{Folder, SORT};

#[test]
fn diagnostics_follow_the_typing_and_count_utf_16() {
    let mut editor = Editor::start(Folder::new());
    assert_eq!(editor.open("main.soft", SORT), json!([]));
    let misspelt = editor.edit("-- é\r\ndef größe = (\"😀\", lenght)");
    assert_eq!(misspelt[0]["range"], range(1, 19, 25));
    assert!(misspelt[0]["message"].as_str().unwrap().contains("did you mean `length`?"));
    let refused = editor.edit("def down n = down n");
    assert!(refused[0]["message"].as_str().unwrap().starts_with("cannot show that `down` ends"));
    assert_eq!(editor.edit("def fine = 1"), json!([]));
    editor.quit();
}

#[test]
fn hover_gives_the_type_and_the_degree() {
    let mut editor = Editor::start(Folder::new());
    editor.open("main.soft", &format!("{SORT}def é = (\"😀\", reverse)"));
    assert!(editor.hover(0, 4).starts_with("insert : a -> List a -> List a  -- cost ≤"));
    assert!(editor.hover(8, 28).starts_with("sort : List a -> List a  -- cost ≤"));
    assert_eq!(editor.hover(8, 32), "xs : List Int");
    assert!(editor.hover(9, 15).starts_with("reverse : List a -> List a  -- cost ≤"));
    assert_eq!(editor.ask_at("hover", 99, 0), Json::Null);
    editor.edit(&format!("{SORT}def broken = ("));
    assert_eq!(editor.hover(0, 4), "insert : a -> List a -> List a");
    editor.quit();
}

#[test]
fn definitions_are_found_here_and_in_imported_files() {
    let mut editor = Editor::start(Folder::with("é.soft", "\ndef double x = 2 * x"));
    editor.open("main.soft", "import \"é.soft\"\ndef main n = double n");
    assert_eq!(editor.ask_at("definition", 1, 20), json!({ "uri": editor.uri("main.soft"), "range": range(1, 9, 10) }));
    assert_eq!(
        editor.ask_at("definition", 1, 13),
        json!({ "uri": editor.uri("%C3%A9.soft"), "range": range(1, 4, 10) })
    );

    // An unsaved error in the imported file shows at the import.
    assert_eq!(editor.open("%C3%A9.soft", "def double x = 2 * true")[0]["range"], range(0, 0, 15));
    editor.quit();
}

#[test]
fn the_outline_lists_every_item() {
    let mut editor = Editor::start(Folder::new());
    editor.open("main.soft", "data Side = Left | Right\ntype Sides = List Side\ndef flip (s : Sides) = reverse s");
    let symbols = editor.ask_at("documentSymbol", 0, 0);
    let names: Vec<_> = symbols.as_array().unwrap().iter().map(|symbol| &symbol["name"]).collect();
    assert_eq!(names, ["Side", "Sides", "flip"]);
    assert_eq!(symbols[0]["children"][1]["selectionRange"], range(0, 19, 24));
    assert_eq!(symbols[2]["detail"], "List Side -> List Side");
    editor.quit();
}

#[test]
fn references_and_renaming_reach_files_that_are_not_open() {
    let folder = Folder::with("sub/user.soft", "import \"../main.soft\"\ndef four = double 2");
    let mut editor = Editor::start(folder);
    editor.folder.write("main.soft", "").write("apart.soft", "def double = 0");
    editor.open("main.soft", "def double x = 2 * x\ndef two = double 1");
    let (main, user, position) = (editor.uri("main.soft"), editor.uri("sub/user.soft"), range(0, 4, 4)["start"].take());
    assert_eq!(
        editor.ask_with("references", json!({ "position": position, "context": { "includeDeclaration": false } })),
        json!([{ "uri": main, "range": range(1, 10, 16) }, { "uri": user, "range": range(1, 11, 17) }])
    );
    let edit = |range| json!({ "range": range, "newText": "twice" });
    assert_eq!(
        editor.ask_with("rename", json!({ "position": position, "newName": "twice" }))["changes"],
        json!({ main: [edit(range(0, 4, 10)), edit(range(1, 10, 16))], user: [edit(range(1, 11, 17))] })
    );
    editor.quit();
}

#[test]
fn completion_replaces_the_word_and_gives_types() {
    let mut editor = Editor::start(Folder::new());
    editor.open("main.soft", "def f (count : Int) = cou");
    let items: Vec<lsp_types::CompletionItem> = serde_json::from_value(editor.ask_at("completion", 0, 25)).unwrap();
    assert_eq!(json!(items[0].text_edit), json!({ "range": range(0, 22, 25), "newText": "count" }));
    let reverse = items.iter().find(|item| item.label == "reverse").unwrap();
    assert!(reverse.detail.as_ref().unwrap().contains("->"));
    editor.quit();
}

#[test]
fn formatting_hints_and_fixes() {
    let mut editor = Editor::start(Folder::new());
    editor.open("main.soft", "def f xs=sum xs");
    assert_eq!(
        editor.ask_with("formatting", json!({})),
        json!([{ "range": range(0, 0, 15), "newText": "def f xs = sum xs\n" }])
    );
    let hints: Vec<lsp_types::InlayHint> =
        serde_json::from_value(editor.ask_with("inlayHint", json!({ "range": range(0, 0, 15) }))).unwrap();
    assert!(json!(hints[0].label).as_str().unwrap().starts_with("-- cost ≤"));

    editor.edit("def f xs = summ xs");
    let actions = editor.ask_with("codeAction", json!({ "range": range(0, 12, 12), "context": { "diagnostics": [] } }));
    assert_eq!(
        actions[0]["edit"]["changes"][editor.uri("main.soft")],
        json!([{ "range": range(0, 11, 15), "newText": "sum" }])
    );
    editor.edit("def f  = (");
    assert_eq!(editor.ask_with("formatting", json!({})), json!([]));
    editor.quit();
}
