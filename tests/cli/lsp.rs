//! `soft lsp`, driven as an editor would drive it.

use std::io::BufReader;
use std::process::{Child, ChildStdout};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value as Json, json};

use crate::support::{Folder, SORT};

struct Editor {
    folder: Folder,
    server: Child,
    replies: BufReader<ChildStdout>,
}

impl Editor {
    fn start(folder: Folder) -> Editor {
        let mut server = folder.command(&["lsp"]).spawn().unwrap();
        let mut editor = Editor { folder, replies: BufReader::new(server.stdout.take().unwrap()), server };
        editor.ask("initialize", json!({ "capabilities": {} }));
        editor.tell("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path("").canonicalize().unwrap().join(name).display())
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Json) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn receive<T>(&mut self, wanted: impl Fn(Message) -> Option<T>) -> T {
        std::iter::from_fn(|| Message::read(&mut self.replies).unwrap()).find_map(wanted).unwrap()
    }

    fn ask(&mut self, method: &str, params: Json) -> Json {
        self.send(Request::new(1.into(), method.to_owned(), params));
        let response: Response =
            self.receive(|message| if let Message::Response(it) = message { Some(it) } else { None });
        serde_json::to_value(response).unwrap()
    }

    fn ask_at(&mut self, method: &str, line: u32, character: u32) -> Json {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": self.uri("main.soft") }, "position": position });
        self.ask(&format!("textDocument/{method}"), params)["result"].take()
    }

    fn hover(&mut self, line: u32, character: u32) -> String {
        self.ask_at("hover", line, character)["contents"]["value"].as_str().unwrap().lines().nth(1).unwrap().to_owned()
    }

    /// The next diagnostics of `main.soft`.
    fn diagnostics(&mut self) -> Json {
        let uri = self.uri("main.soft");
        self.receive(|message| match message {
            Message::Notification(mut it) if it.params["uri"] == uri => Some(it.params["diagnostics"].take()),
            _ => None,
        })
    }

    fn open(&mut self, name: &str, text: &str) -> Json {
        let document = json!({ "uri": self.uri(name), "languageId": "soft", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics()
    }

    fn edit(&mut self, text: &str) -> Json {
        let document = json!({ "uri": self.uri("main.soft"), "version": 2 });
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "text": text }] }));
        self.diagnostics()
    }

    fn quit(mut self) {
        self.ask("shutdown", Json::Null);
        self.tell("exit", Json::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn range(line: u32, start: u32, end: u32) -> Json {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn diagnostics_follow_the_typing_and_count_utf_16() {
    let mut editor = Editor::start(Folder::new());
    assert_eq!(editor.open("main.soft", SORT), json!([]));
    let misspelt = editor.edit("-- é\r\ndef größe = (\"😀\", lenght)");
    assert_eq!(misspelt[0]["range"], range(1, 19, 25));
    assert!(misspelt[0]["message"].as_str().unwrap().contains("did you mean `length`?"));
    let refused = editor.edit("def down n = if n == 0 then 0 else down (n - 1)");
    assert!(refused[0]["message"].as_str().unwrap().starts_with("cannot show that `down` ends"));
    assert_eq!(editor.edit("def fine = 1"), json!([]));
    editor.quit();
}

#[test]
fn hover_gives_the_type_and_the_degree() {
    let mut editor = Editor::start(Folder::new());
    editor.open("main.soft", &format!("{SORT}def é = (\"😀\", reverse)"));
    assert_eq!(editor.hover(0, 4), "insert : a -> List a -> List a  -- degree 1, cost ≤ 5·|xs| + 4");
    assert_eq!(editor.hover(8, 28), "sort : List a -> List a  -- degree 2, cost ≤ 5·|xs|² + 7·|xs| + 3");
    assert_eq!(editor.hover(8, 32), "xs : List Int");
    assert_eq!(editor.hover(9, 15), "reverse : List a -> List a  -- degree 1, cost ≤ 3·|xs| + 5");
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
fn a_request_that_makes_no_sense_gets_an_error() {
    let mut editor = Editor::start(Folder::new());
    editor.tell("textDocument/didOpen", json!(3));
    assert_eq!(editor.ask("textDocument/hover", json!([]))["error"]["code"], -32602);
    assert_eq!(editor.ask("textDocument/rename", json!({}))["error"]["code"], -32601);
    editor.quit();
}
