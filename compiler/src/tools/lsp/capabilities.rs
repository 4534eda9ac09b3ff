//! What the editor can take, and what the server offers it.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use super::uri::Uri;
use crate::tools::ide::Kind;

/// The parameters of `initialize`. They are read leniently, since editors differ on how to write an empty object.
pub struct Client(pub Json);

impl Client {
    /// Whether the capability at this path is `true`.
    pub fn can(&self, path: &str) -> bool {
        self.capability(path) == true
    }

    pub fn capability(&self, path: &str) -> &Json {
        self.0["capabilities"].pointer(path).unwrap_or(&Json::Null)
    }

    /// Whether Markdown comes before plain text in the list of formats at this path.
    pub fn prefers_markdown(&self, path: &str) -> bool {
        self.capability(path)[0] == "markdown"
    }

    pub fn takes_actions(&self) -> bool {
        self.capability("/textDocument/codeAction/codeActionLiteralSupport").is_object()
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        let folders = self.0["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        folders.chain([&self.0["rootUri"]]).filter_map(|uri| Uri::from(uri.as_str()?).file()).collect()
    }

    /// The protocol's `SymbolKind`.
    pub fn symbol_kind(&self, kind: Kind) -> u32 {
        let (best, old) = match kind {
            Kind::Variable | Kind::Keyword => (13, 13),
            Kind::Field => (8, 8),
            Kind::Function => (12, 12),
            Kind::Constant => (14, 14),
            Kind::Constructor => (22, 9),
            Kind::Data => (10, 10),
            Kind::Abbreviation => (26, 11),
            Kind::Module => (2, 2),
        };
        self.newest("/textDocument/documentSymbol/symbolKind/valueSet", best, old)
    }

    /// The protocol's `CompletionItemKind`.
    pub fn completion_kind(&self, kind: Kind) -> u32 {
        let (best, old) = match kind {
            Kind::Variable => (6, 6),
            Kind::Field => (5, 5),
            Kind::Function => (3, 3),
            Kind::Constant => (21, 12),
            Kind::Constructor => (20, 4),
            Kind::Data => (13, 13),
            Kind::Abbreviation => (25, 8),
            Kind::Module => (9, 9),
            Kind::Keyword => (14, 14),
        };
        self.newest("/textDocument/completion/completionItemKind/valueSet", best, old)
    }

    /// An editor that lists no kinds knows only those of the protocol's first version.
    fn newest(&self, kinds: &str, best: u32, old: u32) -> u32 {
        if self.capability(kinds).is_array() { best } else { old }
    }

    /// The result of `initialize`.
    pub fn offer(&self) -> Json {
        const WHOLE_TEXT: u32 = 1;
        let has_actions = self.takes_actions();
        let prepares = self.can("/textDocument/rename/prepareSupport");
        json!({
            "serverInfo": { "name": "soft", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "inlayHintProvider": true,
                "completionProvider": { "triggerCharacters": [".", "@"] },
                "renameProvider": if prepares { json!({ "prepareProvider": true }) } else { json!(true) },
                "codeActionProvider": if has_actions { json!({ "codeActionKinds": ["quickfix"] }) } else { json!(true) },
            },
        })
    }
}
