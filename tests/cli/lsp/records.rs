//! Hover and completion on the fields of records.

use super::editor::Editor;
use crate::support::Folder;

const TYPES: &str =
    "data Box a = {\n  -- What it holds.\n  item : a,\n  label : String,\n}\ndata Other = { size : Int }\n";

/// Opens the types and one more line, and gives the place of the `^` in it.
fn open(editor: &mut Editor, line: &str) -> (u32, u32) {
    editor.open("main.soft", &format!("{TYPES}{}", line.replace('^', "")));
    (TYPES.lines().count() as u32, line.find('^').unwrap() as u32)
}

#[test]
fn hover_gives_the_type_of_a_field() {
    let mut editor = Editor::start(Folder::new());
    for line in [
        "def f (b : Box Int) = b.it^em",
        "def f (b : Box Int) = { b with it^em = 1 }",
        "def f = { it^em = 1, label = \"\" }",
        "def f { it^em = n } = n + 1",
    ] {
        let (row, column) = open(&mut editor, line);
        let hover = editor.ask_at("hover", row, column);
        assert_eq!(hover["contents"]["value"], "```soft\nitem : Int\n```\n\nWhat it holds.", "{line}");
    }
    assert_eq!([editor.hover(2, 3), editor.hover(3, 3)], ["item : a", "label : String"]);
    editor.quit();
}

#[test]
fn an_update_offers_the_fields_that_it_has_yet_to_set() {
    let mut editor = Editor::start(Folder::new());
    let mut offered = |line| {
        let (row, column) = open(&mut editor, line);
        let items = editor.ask_at("completion", row, column);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(offered("def f (b : Box Int) = { b with ^ }"), ["item", "label"]);
    assert_eq!(offered("def f (b : Box Int) = { b with l^"), ["item", "label"]);
    assert_eq!(offered("def f (b : Box Int) = { b with item = fst (1, 2), ^ }"), ["label"]);
    assert_eq!(offered("def f (b : Box Other) = { b with item = { b.item with s^ } }"), ["size"]);
    for value in ["def f (b : Box Int) = { b with item = fst (1, ^) }", "def f (b : Box Int) = { b with item = ^ }"] {
        assert!(offered(value).contains(&"length".to_owned()), "{value}");
    }
}
