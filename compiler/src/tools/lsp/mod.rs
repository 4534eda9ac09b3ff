//! The language server: the protocol's messages, and the open documents that they are about.

mod document;
mod places;
mod symbols;

use std::collections::BTreeMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Notification as Notice,
    PublishDiagnostics,
};
use lsp_types::request::{DocumentSymbolRequest, GotoDefinition, HoverRequest, Request as Question};
use lsp_types::{
    OneOf, PublishDiagnosticsParams, ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};

use self::document::Document;
use crate::report::{Diagnostic, Sources};

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

struct Server {
    connection: Connection,
    /// The text of each open document, which may not have been saved.
    texts: BTreeMap<Uri, String>,
    /// Empty from an edit until the next analysis.
    analysed: BTreeMap<Uri, Document>,
}

/// Serves an editor on standard input and output, until it says to exit.
pub fn serve() -> Result<(), Diagnostic> {
    let (connection, threads) = Connection::stdio();
    let server = Server { connection, texts: BTreeMap::new(), analysed: BTreeMap::new() };
    let served = server.run().and_then(|()| Ok(threads.join()?));
    served.map_err(|error| Diagnostic::error(format!("the connection to the editor failed: {error}")))
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

impl Server {
    fn run(mut self) -> Fallible {
        self.connection.initialize(serde_json::to_value(capabilities())?)?;
        while let Ok(message) = self.connection.receiver.recv() {
            match message {
                Message::Request(request) if self.connection.handle_shutdown(&request)? => break,
                Message::Request(request) => {
                    self.analyse()?;
                    self.connection.sender.send(self.answer(request).into())?;
                }
                Message::Notification(notification) => drop(self.take_note(notification)),
                Message::Response(_) => {}
            }
            // Edits that arrive during one analysis share the next.
            if self.connection.receiver.is_empty() {
                self.analyse()?;
            }
        }
        Ok(())
    }

    /// A notification has no answer, so there is no way to object to a malformed one.
    fn take_note(&mut self, notification: Notification) -> Fallible {
        fn params<N: Notice>(notification: Notification) -> serde_json::Result<N::Params> {
            serde_json::from_value(notification.params)
        }
        match &*notification.method {
            DidOpenTextDocument::METHOD => {
                let opened = params::<DidOpenTextDocument>(notification)?.text_document;
                self.texts.insert(opened.uri, opened.text);
            }
            DidChangeTextDocument::METHOD => {
                let mut edit = params::<DidChangeTextDocument>(notification)?;
                self.texts.extend(edit.content_changes.pop().map(|whole| (edit.text_document.uri, whole.text)));
            }
            DidCloseTextDocument::METHOD => {
                let uri = params::<DidCloseTextDocument>(notification)?.text_document.uri;
                self.texts.remove(&uri);
                self.publish(uri, vec![])?;
            }
            DidSaveTextDocument::METHOD => {}
            _ => return Ok(()),
        }
        // Any other document may import this one.
        self.analysed.clear();
        Ok(())
    }

    fn analyse(&mut self) -> Fallible {
        if !self.analysed.is_empty() {
            return Ok(());
        }
        let mut sources = Sources::default();
        self.texts.iter().for_each(|(uri, text)| sources.set_unsaved(&places::path_of(uri), text.clone()));
        for (uri, text) in &self.texts {
            let document = Document::new(sources.clone(), uri, text);
            self.publish(uri.clone(), document.diagnostics())?;
            self.analysed.insert(uri.clone(), document);
        }
        Ok(())
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>) -> Fallible {
        let params = PublishDiagnosticsParams::new(uri, diagnostics, None);
        Ok(self.connection.sender.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), params).into())?)
    }

    fn answer(&self, request: Request) -> Response {
        match &*request.method {
            HoverRequest::METHOD => respond::<HoverRequest>(request, |params| {
                let at = params.text_document_position_params;
                self.analysed.get(&at.text_document.uri)?.hover(at.position)
            }),
            GotoDefinition::METHOD => respond::<GotoDefinition>(request, |params| {
                let at = params.text_document_position_params;
                self.analysed.get(&at.text_document.uri)?.definition(at.position).map(Into::into)
            }),
            DocumentSymbolRequest::METHOD => respond::<DocumentSymbolRequest>(request, |params| {
                Some(self.analysed.get(&params.text_document.uri)?.symbols().into())
            }),
            other => Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("no method `{other}`")),
        }
    }
}

fn respond<Q: Question>(request: Request, answer: impl FnOnce(Q::Params) -> Q::Result) -> Response {
    match serde_json::from_value(request.params) {
        Ok(params) => Response::new_ok(request.id, answer(params)),
        Err(error) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}
