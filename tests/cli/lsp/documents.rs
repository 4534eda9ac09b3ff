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

#[test]
fn a_rename_edits_an_imported_file_as_it_is_now() {
    let mut editor = Editor::start(Folder::with("lib.soft", "def one = 1"));
    editor.open("main.soft", "import \"lib.soft\"\ndef f = one");
    editor.folder.write("lib.soft", "def zero = 0\ndef one = 1");
    let renamed = editor.ask_with("rename", json!({ "position": { "line": 1, "character": 9 }, "newName": "uno" }));
    assert_eq!(renamed["changes"][editor.uri("lib.soft")], json!([{ "range": range(1, 4, 7), "newText": "uno" }]));
    editor.quit();
}

#[test]
fn an_editor_that_can_watch_files_is_asked_to() {
    let capabilities = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::connect(Folder::with("lib.soft", "def one = 1")).initialize(capabilities);
    editor.open_uri(&editor.uri("main.soft"), "import \"lib.soft\"\ndef f = one");
    let request = editor.receive_raw();
    assert_eq!(request["method"], "client/registerCapability");
    let asked: lsp_types::RegistrationParams = serde_json::from_value(request["params"].clone()).unwrap();
    assert_eq!(asked.registrations[0].method, "workspace/didChangeWatchedFiles");
    assert_eq!(editor.diagnostics(), json!([]));

    editor.folder.write("lib.soft", "def two = 2");
    editor
        .tell("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": editor.uri("lib.soft"), "type": 2 }] }));
    assert_eq!(editor.diagnostics()[0]["range"], range(1, 8, 11));
    editor.quit();
}

#[test]
fn a_core_file_is_checked_as_core_text() {
    let mut editor = Editor::start(Folder::new());
    let uri = editor.uri("terms.core");
    editor.open_uri(&uri, "def twice = λf x. f (f x)");
    let problems = &editor.receive_raw()["params"]["diagnostics"];
    assert!(problems[0]["message"].as_str().unwrap().contains("is not a soft term"), "{problems}");

    editor.open_uri(&uri, "def two = λs x. let s be !f in f (f x)");
    assert_eq!(editor.receive_raw()["params"]["diagnostics"], json!([]));
    let mut ask = |method| editor.ask(method, json!({ "textDocument": { "uri": uri }, "range": range(0, 0, 9) }));
    assert_eq!(ask("textDocument/inlayHint")["result"][0]["label"], "-- depth 0, weight 6");
    assert!(ask("textDocument/formatting")["result"].is_null());
    editor.quit();
}

#[test]
fn the_flags_that_editors_pass_are_accepted() {
    let output = Folder::new().soft_with_input(&["lsp", "--stdio", "--clientProcessId=1234"], "");
    assert!(output.stderr.contains("the editor left"), "{output:?}");
}
