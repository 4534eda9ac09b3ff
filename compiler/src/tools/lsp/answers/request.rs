//! What every answer starts from, and the parts that several of them have.

use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use crate::report::{Severity, Span};
use crate::tools::ide::{Declared, Document, Problem};
use crate::tools::lsp::capabilities::Client;
use crate::tools::lsp::places::Places;
use crate::tools::lsp::uri::Uri;
use crate::tools::lsp::wire::{Code, Refusal};
use crate::tools::lsp::workspace::Workspace;

pub type Answer = Result<Json, Refusal>;

/// An open document, and who asks about it.
pub struct Asked<'a> {
    pub(super) client: &'a Client,
    pub(super) uri: &'a Uri,
    pub(super) document: &'a Document,
    pub(super) places: Places<'a>,
}

pub fn field<T: DeserializeOwned>(params: &Json, name: &str) -> Result<T, Refusal> {
    T::deserialize(&params[name]).map_err(|error| Refusal(Code::InvalidParams, format!("`{name}`: {error}")))
}

impl<'a> Asked<'a> {
    pub fn about(client: &'a Client, workspace: &'a Workspace, uri: &'a Uri) -> Option<Self> {
        let document = workspace.document(uri)?;
        let places = Places { workspace, sources: &document.sources, file: document.file, uri: Some(uri) };
        Some(Asked { client, uri, document, places })
    }

    pub(super) fn cursor(&self, params: &Json) -> Result<Option<u32>, Refusal> {
        Ok(self.places.offset(field(params, "position")?))
    }

    pub(super) fn name_at_cursor(&self, params: &Json) -> Result<Option<(Span, Declared)>, Refusal> {
        Ok(self.cursor(params)?.and_then(|offset| self.document.name_at(offset)))
    }

    /// The places of this document or of another.
    pub(super) fn places_of<'b>(&'b self, document: &'b Document) -> Places<'b> {
        let uri = Some(self.uri).filter(|_| std::ptr::eq(document, self.document));
        Places { sources: &document.sources, file: document.file, uri, ..self.places }
    }

    pub fn diagnostics(&self) -> Vec<Json> {
        self.document.problems().iter().map(|problem| diagnostic(self.client, &self.places, problem)).collect()
    }
}

pub(super) fn diagnostic(client: &Client, places: &Places, problem: &Problem) -> Json {
    let severity = match problem.severity {
        Severity::Error => 1,
        Severity::Warning => 2,
    };
    let range = places.range(problem.span);
    let mut diagnostic = json!({ "range": range, "severity": severity, "source": "soft", "message": problem.message });
    if client.can("/textDocument/publishDiagnostics/relatedInformation") {
        let related =
            |(span, text): &(Span, String)| Some(json!({ "location": places.location(*span)?, "message": text }));
        diagnostic["relatedInformation"] = problem.related.iter().filter_map(related).collect();
    }
    diagnostic
}
