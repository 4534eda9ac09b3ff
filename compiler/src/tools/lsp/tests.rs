//! What depends on messages that wait together. The rest is tested through the command, in `tests/cli/lsp`.

use std::sync::mpsc;

use serde_json::{Value as Json, json};

use super::server::Server;
use super::wire::Message;

fn request(id: u32, method: &str, params: Json) -> Message {
    Message::Request { id: id.into(), method: method.to_owned(), params }
}

fn notification(method: &str, params: Json) -> Message {
    Message::Notification { method: method.to_owned(), params }
}

/// What the server sends after `initialize`, if all these have arrived before it starts.
fn replies(waiting: impl IntoIterator<Item = Message>) -> Vec<Json> {
    let (sender, messages) = mpsc::channel();
    [request(0, "initialize", json!({}))].into_iter().chain(waiting).for_each(move |it| sender.send(it).unwrap());
    let mut output = vec![];
    Server::new(messages, &mut output).run().unwrap();
    let output = String::from_utf8(output).unwrap();
    output
        .split("Content-Length")
        .skip(2)
        .map(|it| serde_json::from_str(&it[it.find('{').unwrap()..]).unwrap())
        .collect()
}

#[test]
fn edits_that_wait_together_share_one_analysis() {
    let edit = |version| {
        let document = json!({ "uri": "untitled:a", "version": version });
        let changes = [json!({ "text": format!("def f = missing{version}") })];
        notification("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }))
    };
    let [only] = &replies((1..=30).map(edit))[..] else { panic!("there is one publication") };
    assert_eq!(only["params"]["version"], 30);
    assert!(only["params"]["diagnostics"][0]["message"].as_str().unwrap().contains("missing30"));
}

#[test]
fn a_request_that_an_edit_has_overtaken_is_not_worked_on() {
    let document = json!({ "uri": "untitled:a", "text": "def f = 1" });
    let edit = || notification("textDocument/didChange", json!({ "textDocument": document }));
    let hints = request(1, "textDocument/inlayHint", json!({ "textDocument": document }));
    assert_eq!(replies([edit(), hints, edit()])[0]["error"]["code"], -32801);
}

#[test]
fn a_cancelled_request_is_answered_as_such() {
    let waiting = [request(1, "textDocument/hover", json!({})), notification("$/cancelRequest", json!({ "id": 1 }))];
    assert_eq!(replies(waiting)[0]["error"]["code"], -32800);
}
