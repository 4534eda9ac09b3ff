//! An editor's side of the connection.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value as Json, json};

use crate::support::Folder;

pub struct Editor {
    pub folder: Folder,
    server: Child,
    replies: BufReader<ChildStdout>,
}

impl Editor {
    /// One that takes all that the server can give.
    pub fn start(folder: Folder) -> Editor {
        let capabilities = json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
        } });
        Editor::connect(folder).initialize(capabilities)
    }

    pub fn connect(folder: Folder) -> Editor {
        let mut server = folder.command(&["lsp"]).spawn().unwrap();
        Editor { folder, replies: BufReader::new(server.stdout.take().unwrap()), server }
    }

    pub fn initialize(mut self, capabilities: Json) -> Editor {
        let answer = self.ask("initialize", json!({ "capabilities": capabilities, "rootUri": self.uri("") }));
        serde_json::from_value::<lsp_types::InitializeResult>(answer["result"].clone()).unwrap();
        self.tell("initialized", json!({}));
        self
    }

    pub fn send_raw(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    /// The next message, even one that the protocol's crate has no type for.
    pub fn receive_raw(&mut self) -> Json {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.replies.read_line(&mut header).unwrap(), 0, "the server is gone");
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        serde_json::from_reader((&mut self.replies).take(length)).unwrap()
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path("").canonicalize().unwrap().join(name).display())
    }

    pub fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Json) {
        self.send(Notification::new(method.to_owned(), params));
    }

    pub fn receive<T>(&mut self, wanted: impl Fn(Message) -> Option<T>) -> T {
        std::iter::from_fn(|| Message::read(&mut self.replies).unwrap()).find_map(wanted).unwrap()
    }

    pub fn ask(&mut self, method: &str, params: Json) -> Json {
        self.send(Request::new(1.into(), method.to_owned(), params));
        let response: Response =
            self.receive(|message| if let Message::Response(it) = message { Some(it) } else { None });
        serde_json::to_value(response).unwrap()
    }

    /// The result of a request about `main.soft`.
    pub fn ask_with(&mut self, method: &str, mut params: Json) -> Json {
        params["textDocument"] = json!({ "uri": self.uri("main.soft") });
        let mut answer = self.ask(&format!("textDocument/{method}"), params);
        assert_eq!(answer["error"], Json::Null);
        answer["result"].take()
    }

    pub fn ask_at(&mut self, method: &str, line: u32, character: u32) -> Json {
        self.ask_with(method, json!({ "position": { "line": line, "character": character } }))
    }

    pub fn hover(&mut self, line: u32, character: u32) -> String {
        self.ask_at("hover", line, character)["contents"]["value"].as_str().unwrap().lines().nth(1).unwrap().to_owned()
    }

    /// The next diagnostics of `main.soft`.
    pub fn diagnostics(&mut self) -> Json {
        let uri = self.uri("main.soft");
        self.receive(|message| match message {
            Message::Notification(mut it) if it.params["uri"] == uri => Some(it.params["diagnostics"].take()),
            _ => None,
        })
    }

    pub fn open_uri(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "soft", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn open(&mut self, name: &str, text: &str) -> Json {
        self.open_uri(&self.uri(name), text);
        self.diagnostics()
    }

    pub fn edit(&mut self, text: &str) -> Json {
        let document = json!({ "uri": self.uri("main.soft"), "version": 2 });
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "text": text }] }));
        self.diagnostics()
    }

    pub fn quit(mut self) {
        self.ask("shutdown", Json::Null);
        assert_eq!(self.exit(), Some(0));
    }

    pub fn exit(mut self) -> Option<i32> {
        self.tell("exit", Json::Null);
        self.server.wait().unwrap().code()
    }
}

pub fn range(line: u32, start: u32, end: u32) -> Json {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}
