//! The requests about a document.

mod changes;
mod core_text;
mod reading;
mod request;

use core_text::CoreText;
use request::{Answer, Asked, field};
use serde_json::Value as Json;

use super::capabilities::Client;
use super::uri::Uri;
use super::wire::{Code, Refusal};
use super::workspace::Workspace;

/// The answer is null for a document that is not open.
pub fn answer(client: &Client, workspace: &Workspace, method: &str, params: &Json) -> Answer {
    let answer: fn(&Asked, &Json) -> Answer = match method {
        "textDocument/hover" => reading::hover,
        "textDocument/definition" => reading::definition,
        "textDocument/references" => reading::references,
        "textDocument/documentHighlight" => reading::highlights,
        "textDocument/documentSymbol" => reading::symbols,
        "textDocument/inlayHint" => reading::hints,
        "textDocument/completion" => changes::completion,
        "textDocument/codeAction" => changes::fixes,
        "textDocument/formatting" => changes::formatting,
        "textDocument/prepareRename" => changes::prepare_rename,
        "textDocument/rename" => changes::rename,
        _ => return Err(Refusal(Code::MethodNotFound, format!("no method `{method}`"))),
    };
    let uri = field(&params["textDocument"], "uri")?;
    if let Some(core) = CoreText::at(workspace, &uri) {
        return if method == "textDocument/inlayHint" { core.hints(params) } else { Ok(Json::Null) };
    }
    Asked::about(client, workspace, &uri).map_or(Ok(Json::Null), |asked| answer(&asked, params))
}

pub fn diagnostics(client: &Client, workspace: &Workspace, uri: &Uri) -> Vec<Json> {
    match CoreText::at(workspace, uri) {
        Some(core) => core.diagnostics(client),
        None => Asked::about(client, workspace, uri).map(|asked| asked.diagnostics()).unwrap_or_default(),
    }
}
