//! The answers about a `.core` file.

use serde_json::Value as Json;

use super::reading::hint;
use super::request::{Answer, diagnostic, field};
use crate::report::{FileId, Sources};
use crate::tools::cli::is_core;
use crate::tools::ide::CoreCheck;
use crate::tools::lsp::capabilities::Client;
use crate::tools::lsp::places::{Places, Range};
use crate::tools::lsp::uri::Uri;
use crate::tools::lsp::workspace::Workspace;

/// An open core file. Checking one is quick, so nothing is kept.
pub struct CoreText<'a> {
    workspace: &'a Workspace,
    uri: &'a Uri,
    sources: Sources,
    file: FileId,
}

impl<'a> CoreText<'a> {
    pub fn at(workspace: &'a Workspace, uri: &'a Uri) -> Option<Self> {
        let open = workspace.get(uri).filter(|_| is_core(&uri.path()))?;
        let mut sources = Sources::default();
        let file = sources.add(uri.path(), &open.text);
        Some(CoreText { workspace, uri, sources, file })
    }

    pub fn diagnostics(&self, client: &Client) -> Vec<Json> {
        self.check().problems.iter().map(|problem| diagnostic(client, &self.places(), problem)).collect()
    }

    pub fn hints(&self, params: &Json) -> Answer {
        let shown: Range = field(params, "range")?;
        let measures = self.check().measures.into_iter();
        Ok(measures.filter_map(|(name, text)| hint(&self.places(), shown, name, &text)).collect())
    }

    fn check(&self) -> CoreCheck {
        CoreCheck::of(&self.sources, self.file)
    }

    fn places(&self) -> Places<'_> {
        Places { workspace: self.workspace, sources: &self.sources, file: self.file, uri: Some(self.uri) }
    }
}
