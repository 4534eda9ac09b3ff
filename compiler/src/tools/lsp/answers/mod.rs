//! The requests about a document.

mod changes;
mod reading;
mod request;

pub use request::Asked;
use request::{Answer, field};
use serde_json::Value as Json;

use super::capabilities::Client;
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
    Asked::about(client, workspace, &uri).map_or(Ok(Json::Null), |asked| answer(&asked, params))
}
