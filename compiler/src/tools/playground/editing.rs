//! The answers that the page's editor needs.

use serde_json::{Value as Json, json};

use super::source::Source;
use super::units::Units;
use super::wording::for_page;
use crate::report::{FileId, Severity, Span};
use crate::tools::format;
use crate::tools::ide::{Completion, CoreCheck, Document, Hint, Hover, Kind, Problem};

/// A place in the library cannot be shown, so it is left out.
fn problem(units: &Units, file: FileId, Problem { span, severity, message, related, fix }: Problem) -> Json {
    let fix =
        fix.map(|(title, edit)| units.placed(edit.span.range(), json!({ "title": title, "insert": edit.replacement })));
    let related = related.into_iter().filter(|(span, _)| span.file == file);
    let related: Json = related.map(|(span, text)| units.placed(span.range(), json!({ "message": text }))).collect();
    let severity = if severity == Severity::Error { "error" } else { "warning" };
    units.placed(span.range(), json!({ "severity": severity, "message": message, "related": related, "fix": fix }))
}

pub fn check(document: &Document, source: &Source) -> Json {
    let units = Units::of(&source.source);
    let definition = |Hint { name, ty, bounds, parameters }| {
        let parameters: Json = parameters.into_iter().map(|(name, ty)| json!({ "name": name, "type": ty })).collect();
        let (at, name) = (units.before(name.range().start), document.sources.snippet(name));
        json!({ "name": name, "at": at, "type": ty, "bounds": bounds, "parameters": parameters })
    };
    let problems = document.diagnostics().iter().filter_map(|it| document.problem(&for_page(it.clone())));
    json!({
        "problems": problems.map(|it| problem(&units, document.file, it)).collect::<Json>(),
        "definitions": document.hints().into_iter().map(definition).collect::<Json>(),
    })
}

pub fn check_core(source: &Source) -> Json {
    let (units, (sources, file)) = (Units::of(&source.source), source.as_file());
    let CoreCheck { problems, measures } = CoreCheck::of(&sources, file);
    let definition = |(name, bounds): (Span, String)| {
        let at = units.before(name.range().start);
        json!({ "name": sources.snippet(name), "at": at, "type": null, "bounds": bounds, "parameters": [] })
    };
    json!({
        "problems": problems.into_iter().map(|it| problem(&units, file, it)).collect::<Json>(),
        "definitions": measures.into_iter().map(definition).collect::<Json>(),
    })
}

pub fn complete(document: &Document, source: &Source, at: usize) -> Option<Json> {
    let units = Units::of(&source.source);
    let (word, completions) = document.completions(units.byte(at)?)?;
    let option = |Completion { name, kind, detail, comment }| {
        let kind = if kind == Kind::Keyword { "keyword" } else { "variable" };
        json!({ "label": name, "type": kind, "detail": detail, "info": comment })
    };
    Some(units.placed(word.range(), json!({ "options": completions.into_iter().map(option).collect::<Json>() })))
}

pub fn hover(document: &Document, source: &Source, at: usize) -> Option<Json> {
    let units = Units::of(&source.source);
    let Hover { span, code, comment } = document.hover(units.byte(at)?)?;
    Some(units.placed(span.range(), json!({ "code": code, "comment": comment })))
}

/// Null if the text does not parse.
pub fn formatted(source: &Source) -> Json {
    let (sources, file) = source.as_file();
    json!(format::format(&sources, file).ok())
}
