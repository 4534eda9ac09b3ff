//! The answers that help to read a program.

use std::collections::BTreeSet;

use serde_json::{Value as Json, json};

use super::request::{Answer, Asked, field};
use crate::report::Span;
use crate::tools::ide::{Hint, Hover, Symbol};
use crate::tools::lsp::places::{Places, Range};

pub fn hover(asked: &Asked, params: &Json) -> Answer {
    let Some(Hover { span, code, comment }) = asked.cursor(params)?.and_then(|at| asked.document.hover(at)) else {
        return Ok(Json::Null);
    };
    let (kind, code) = match asked.client.prefers_markdown("/textDocument/hover/contentFormat") {
        true => ("markdown", format!("```soft\n{code}\n```")),
        false => ("plaintext", code),
    };
    let value = [code].into_iter().chain(comment).collect::<Vec<_>>().join("\n\n");
    Ok(json!({ "contents": { "kind": kind, "value": value }, "range": asked.places.range(span) }))
}

pub fn definition(asked: &Asked, params: &Json) -> Answer {
    Ok(json!(asked.cursor(params)?.and_then(|at| asked.places.location(asked.document.definition(at)?))))
}

pub fn references(asked: &Asked, params: &Json) -> Answer {
    let Some((_, declared)) = asked.name_at_cursor(params)? else { return Ok(Json::Null) };
    let wants_declaration = params["context"]["includeDeclaration"] == true;
    let others = asked.places.workspace.possible_users(asked.uri, &declared);
    let locations = [asked.document].into_iter().chain(&others).flat_map(|document| {
        let (declaration, uses) = document.references(&declared);
        let spans = declaration.filter(|_| wants_declaration).into_iter().chain(uses);
        spans.filter_map(move |span| asked.places_of(document).location(span))
    });
    Ok(json!(locations.collect::<BTreeSet<_>>()))
}

pub fn highlights(asked: &Asked, params: &Json) -> Answer {
    let Some((_, declared)) = asked.name_at_cursor(params)? else { return Ok(Json::Null) };
    let (declaration, uses) = asked.document.references(&declared);
    let here = declaration.into_iter().chain(uses).filter(|span| span.file == asked.document.file);
    Ok(here.map(|span| json!({ "range": asked.places.range(span) })).collect())
}

pub fn symbols(asked: &Asked, _: &Json) -> Answer {
    let outline = asked.document.outline();
    if asked.client.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return Ok(outline.iter().map(|symbol| nested_symbol(asked, symbol)).collect());
    }
    let with_children = outline.iter().flat_map(|symbol| {
        let children = symbol.children.iter().map(|child| flat_symbol(asked, child, Some(symbol)));
        [flat_symbol(asked, symbol, None)].into_iter().chain(children).collect::<Vec<_>>()
    });
    Ok(with_children.collect())
}

fn nested_symbol(asked: &Asked, symbol: &Symbol) -> Json {
    json!({
        "name": *symbol.name.name,
        "detail": symbol.detail.as_deref().unwrap_or_default(),
        "kind": asked.client.symbol_kind(symbol.kind),
        "range": asked.places.range(symbol.span),
        "selectionRange": asked.places.range(symbol.name.span),
        "children": symbol.children.iter().map(|child| nested_symbol(asked, child)).collect::<Json>(),
    })
}

fn flat_symbol(asked: &Asked, symbol: &Symbol, container: Option<&Symbol>) -> Json {
    json!({
        "name": *symbol.name.name,
        "kind": asked.client.symbol_kind(symbol.kind),
        "location": asked.places.location(symbol.span),
        "containerName": container.map_or("", |container| &container.name.name),
    })
}

pub fn hints(asked: &Asked, params: &Json) -> Answer {
    let shown: Range = field(params, "range")?;
    let with_type = |Hint { name, ty, bounds, .. }| {
        let mut hint = hint(&asked.places, shown, name, &bounds?)?;
        hint["tooltip"] = format!("{} : {ty}", asked.document.sources.snippet(name)).into();
        Some(hint)
    };
    Ok(asked.document.hints().into_iter().filter_map(with_type).collect())
}

/// It goes at the end of the line of a definition's name, where a comment would, if that line is `shown`.
pub fn hint(places: &Places, shown: Range, name: Span, text: &str) -> Option<Json> {
    let line = places.range(places.sources.line(name.file, places.sources.locate(name.file, name.start).0)?);
    line.touches(shown).then(|| json!({ "position": line.end, "label": format!("-- {text}"), "paddingLeft": true }))
}
