//! Which text a document's name stands for.

use serde_json::json;

use super::editor::{Editor, range};
use crate::support::Folder;

#[test]
fn an_old_version_does_not_stand_in_for_its_file() {
    let mut editor = Editor::start(Folder::with("lib.soft", "def new = 1"));
    editor.open_uri(&(editor.uri("lib.soft").replace("file://", "git:") + "?HEAD"), "def old = 1");
    assert_eq!(editor.open("main.soft", "import \"lib.soft\"\ndef f = new"), json!([]));
    editor.quit();
}

#[test]
fn a_name_comes_back_as_it_was_spelt() {
    let mut editor = Editor::start(Folder::with("[é] x/lib.soft", "def one = 1"));
    let uri = editor.uri("[é] x/a.soft");
    editor.open_uri(&uri, "import \"lib.soft\"\ndef f = one");
    assert_eq!(editor.receive_raw()["params"], json!({ "uri": uri, "version": 1, "diagnostics": [] }));
    editor.quit();
}

#[test]
fn a_byte_order_mark_takes_up_a_column() {
    let mut editor = Editor::start(Folder::new());
    assert_eq!(editor.open("main.soft", "\u{FEFF}def f x = (x, oops)")[0]["range"], range(0, 15, 19));
    assert_eq!(editor.ask_at("definition", 0, 12)["range"], range(0, 7, 8));
    editor.quit();
}

#[test]
#[cfg(unix)]
fn only_a_regular_file_is_imported() {
    let mut editor = Editor::start(Folder::new());
    let problems = editor.open("main.soft", "import \"/dev/stdin\"");
    assert!(problems[0]["message"].as_str().unwrap().contains("not a regular file"), "{problems}");
    editor.quit();
}
