//! The life of a connection. Messages are taken in order, and diagnostics wait until none is left.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::Receiver;

use serde_json::{Value as Json, json};

use super::answers;
use super::capabilities::Client;
use super::uri::Uri;
use super::wire::{self, Code, Message, Refusal};
use super::workspace::Workspace;

pub struct Server<W> {
    messages: Receiver<Message>,
    /// Those that have arrived.
    queue: VecDeque<Message>,
    output: W,
    phase: Phase,
    workspace: Workspace,
    requests_sent: u64,
}

enum Phase {
    New,
    Serving(Client),
    ShutDown,
}

#[derive(Debug, PartialEq)]
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

impl<W: Write> Server<W> {
    pub fn new(messages: Receiver<Message>, output: W) -> Self {
        let (queue, workspace) = Default::default();
        Server { messages, queue, output, phase: Phase::New, workspace, requests_sent: 0 }
    }

    pub fn run(mut self) -> io::Result<Ending> {
        while let Some(message) = self.next_message()? {
            match message {
                Message::Request { id, method, params } => {
                    let answer = self.answer(&id, &method, &params);
                    wire::respond(&mut self.output, id, answer)?;
                }
                Message::Notification { method, .. } if method == "exit" => break,
                Message::Notification { method, params } => self.take_note(&method, params)?,
                Message::Malformed { id, refusal } => wire::respond(&mut self.output, id, Err(refusal))?,
                Message::Response => {}
            }
        }
        Ok(if matches!(self.phase, Phase::ShutDown) { Ending::AfterShutdown } else { Ending::Abrupt })
    }

    /// Publishes diagnostics while nothing waits, so that edits which arrive during one analysis share the next.
    fn next_message(&mut self) -> io::Result<Option<Message>> {
        loop {
            self.queue.extend(self.messages.try_iter());
            if let Some(message) = self.queue.pop_front() {
                return Ok(Some(message));
            }
            match self.workspace.take_unpublished() {
                Some(uri) => self.publish(&uri)?,
                None => return Ok(self.messages.recv().ok()),
            }
        }
    }

    fn answer(&mut self, id: &Json, method: &str, params: &Json) -> Result<Json, Refusal> {
        let refuse = |code, why: &str| Err(Refusal(code, why.to_owned()));
        match (&self.phase, method) {
            (Phase::New, "initialize") => {
                let client = Client(params.clone());
                let offer = client.offer();
                self.workspace.folders = client.folders();
                self.phase = Phase::Serving(client);
                Ok(offer)
            }
            (Phase::New, _) => refuse(Code::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refuse(Code::InvalidRequest, "the server has shut down"),
            (Phase::Serving(_), "initialize") => refuse(Code::InvalidRequest, "the server is initialized already"),
            (Phase::Serving(_), "shutdown") => {
                (self.phase, self.workspace) = (Phase::ShutDown, Workspace::default());
                Ok(Json::Null)
            }
            _ if self.is_cancelled(id) => refuse(Code::RequestCancelled, "the editor cancelled the request"),
            // Editors ask for these after each keystroke, and each would cost an analysis.
            (_, "textDocument/inlayHint" | "textDocument/codeAction") if self.is_overtaken(params) => {
                refuse(Code::ContentModified, "the document has changed since")
            }
            (Phase::Serving(client), _) => {
                // Not every editor watches files, and an edit that is made for an old text would corrupt the new one.
                self.workspace.outdate_changed();
                guarded(|| answers::answer(client, &self.workspace, method, params))?
            }
        }
    }

    fn is_cancelled(&self, id: &Json) -> bool {
        self.waiting("$/cancelRequest").any(|params| params["id"] == *id)
    }

    fn is_overtaken(&self, request: &Json) -> bool {
        self.waiting("textDocument/didChange").any(|edit| edit["textDocument"]["uri"] == request["textDocument"]["uri"])
    }

    /// The parameters of the notifications of one kind that have yet to be taken.
    fn waiting(&self, wanted: &str) -> impl Iterator<Item = &Json> {
        self.queue.iter().filter_map(move |message| match message {
            Message::Notification { method, params } if method == wanted => Some(params),
            _ => None,
        })
    }

    /// A notification has no answer, so there is no way to object to a malformed one.
    fn take_note(&mut self, method: &str, params: Json) -> io::Result<()> {
        if !matches!(self.phase, Phase::Serving(_)) {
            return Ok(());
        }
        let document = &params["textDocument"];
        let (uri, version) = (document["uri"].as_str().map(Uri::from), document["version"].as_i64());
        let last_change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        let text = last_change.unwrap_or(document)["text"].as_str();
        match (method, uri, text) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(uri), Some(text)) => {
                self.workspace.set(uri, text.to_owned(), version);
            }
            ("initialized", ..) => self.watch_files()?,
            ("textDocument/didClose", Some(uri), _) => {
                self.workspace.close(&uri);
                self.send_diagnostics(&uri, json!([]))?;
            }
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", ..) => {
                self.workspace.outdate_imports();
                self.refresh_hints()?;
            }
            _ => {}
        }
        Ok(())
    }

    /// An editor asks again for the hints of a document that it edits, but not for those of one that imports it.
    fn refresh_hints(&mut self) -> io::Result<()> {
        let request = json!({ "method": "workspace/inlayHint/refresh" });
        self.request_if_able("/workspace/inlayHint/refreshSupport", request)
    }

    fn watch_files(&mut self) -> io::Result<()> {
        let registration = json!({
            "id": "sources",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": [{ "globPattern": "**/*.soft" }] },
        });
        let request = json!({ "method": "client/registerCapability", "params": { "registrations": [registration] } });
        self.request_if_able("/workspace/didChangeWatchedFiles/dynamicRegistration", request)
    }

    fn request_if_able(&mut self, capability: &str, mut request: Json) -> io::Result<()> {
        if !matches!(&self.phase, Phase::Serving(client) if client.can(capability)) {
            return Ok(());
        }
        self.requests_sent += 1;
        request["id"] = self.requests_sent.into();
        wire::write(&mut self.output, request)
    }

    fn publish(&mut self, uri: &Uri) -> io::Result<()> {
        let Phase::Serving(client) = &self.phase else { return Ok(()) };
        let diagnostics = guarded(|| answers::diagnostics(client, &self.workspace, uri));
        let diagnostics = diagnostics.unwrap_or_else(|Refusal(_, why)| {
            let start = json!({ "line": 0, "character": 0 });
            vec![json!({ "range": { "start": start, "end": start }, "source": "soft", "message": why })]
        });
        self.send_diagnostics(uri, diagnostics.into())
    }

    fn send_diagnostics(&mut self, uri: &Uri, diagnostics: Json) -> io::Result<()> {
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Some(version) = self.workspace.get(uri).and_then(|open| open.version) {
            params["version"] = version.into();
        }
        wire::write(&mut self.output, json!({ "method": "textDocument/publishDiagnostics", "params": params }))
    }
}

/// A fault in the compiler costs one answer, and not the connection.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        Refusal(Code::InternalError, "the compiler failed on this text, which is a bug in Soft".to_owned())
    })
}
