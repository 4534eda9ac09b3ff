//! The rules of the protocol that hold whatever the language is.

use serde_json::{Value as Json, json};

use super::editor::Editor;
use crate::support::Folder;

#[test]
fn the_connection_has_a_beginning_and_an_end() {
    let mut editor = Editor::connect(Folder::new());
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32002);
    let mut editor = editor.initialize(json!({}));
    assert_eq!(editor.ask("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.ask("shutdown", Json::Null).get("error"), None);
    editor.tell("textDocument/didSave", json!({}));
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.exit(), Some(0));

    assert_eq!(Editor::start(Folder::new()).exit(), Some(1));
}

#[test]
fn a_message_that_makes_no_sense_gets_an_error() {
    let mut editor = Editor::start(Folder::new());
    editor.tell("textDocument/didOpen", json!(3));
    assert_eq!(editor.ask("textDocument/hover", json!([]))["error"]["code"], -32602);
    assert_eq!(editor.ask("textDocument/moniker", json!({}))["error"]["code"], -32601);
    for (body, code) in [("{ oops", -32700), (&"[".repeat(100_000), -32700), ("[]", -32600), (r#"{"id":null}"#, -32600)]
    {
        editor.send_raw(body);
        let answer = editor.receive_raw();
        assert_eq!((answer.get("id"), &answer["error"]["code"]), (Some(&Json::Null), &json!(code)));
    }
    editor.quit();
}

#[test]
fn a_lone_surrogate_takes_up_its_column() {
    let mut editor = Editor::start(Folder::new());
    let document = json!({ "uri": editor.uri("main.soft"), "text": "def f = (\"HALF\", oops)" });
    let message = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    editor.send_raw(&message.to_string().replace("HALF", r"\ud83d"));
    assert_eq!(editor.diagnostics()[0]["range"]["start"]["character"], 14);
    editor.quit();
}

#[test]
fn an_editor_gets_only_what_it_offered_to_take() {
    let mut editor = Editor::connect(Folder::new()).initialize(json!({}));
    editor.open("main.soft", "data Side = Left\ndef f (x : Int) = x");
    assert_eq!(editor.ask_at("hover", 1, 18)["contents"], json!({ "kind": "plaintext", "value": "x : Int" }));
    let symbols = editor.ask_at("documentSymbol", 0, 0);
    serde_json::from_value::<Vec<lsp_types::SymbolInformation>>(symbols.clone()).unwrap();
    assert_eq!((&symbols[1]["containerName"], &symbols[1]["kind"]), (&json!("Side"), &json!(9)));
    editor.edit("def f = summ");
    let everything = super::editor::range(0, 0, 12);
    assert_eq!(editor.ask_with("codeAction", json!({ "range": everything, "context": {} })), json!([]));
    editor.quit();
}
