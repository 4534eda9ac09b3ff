//! The answers that the page's editor needs. Its places count UTF-16 code units from the start of the text.

use serde_json::{Value as Json, json};
use soft_runtime::Run;

use super::source::Source;
use crate::program::CoreFile;
use crate::report::{Diagnostic, Error, Severity, Span};
use crate::tools::ide::{Completion, Document, Hint, Hover, Kind, Problem};

/// The byte at which each code unit starts, and then the end.
struct Units(Vec<u32>);

impl Units {
    /// The compiler's text lacks a byte-order mark. The editor has made every line end `\n` already.
    fn of(Source { source, .. }: &Source) -> Units {
        let text = source.strip_prefix('\u{FEFF}').unwrap_or(source);
        let mark = (text.len() < source.len()).then_some(0);
        let starts = text.char_indices().flat_map(|(at, it)| std::iter::repeat_n(at as u32, it.len_utf16()));
        Units(mark.into_iter().chain(starts).chain([text.len() as u32]).collect())
    }

    fn before(&self, byte: u32) -> usize {
        self.0.partition_point(|&start| start < byte)
    }

    /// `fields`, with the `from` and `to` of a span.
    fn placed(&self, span: Span, mut fields: Json) -> Json {
        (fields["from"], fields["to"]) = (self.before(span.start).into(), self.before(span.end).into());
        fields
    }

    fn problem(&self, Problem { span, severity, message, fix, .. }: Problem) -> Json {
        let fix =
            fix.map(|(title, edit)| self.placed(edit.span, json!({ "title": title, "insert": edit.replacement })));
        let severity = if severity == Severity::Error { "error" } else { "warning" };
        self.placed(span, json!({ "severity": severity, "message": message, "fix": fix }))
    }
}

pub fn check(document: &Document, source: &Source) -> Json {
    let units = Units::of(source);
    let definition = |Hint { name, ty, bounds, parameters }| {
        let parameters: Json = parameters.into_iter().map(|(name, ty)| json!({ "name": name, "type": ty })).collect();
        let (at, name) = (units.before(name.start), document.sources.snippet(name));
        json!({ "name": name, "at": at, "type": ty, "bounds": bounds, "parameters": parameters })
    };
    json!({
        "problems": document.problems().into_iter().map(|problem| units.problem(problem)).collect::<Json>(),
        "definitions": document.hints().into_iter().map(definition).collect::<Json>(),
    })
}

pub fn check_core(source: &Source) -> Json {
    let (units, (sources, file)) = (Units::of(source), source.as_file());
    let problem = |diagnostic: &Diagnostic| {
        units.problem(Problem::at(diagnostic.span().unwrap_or(Span::new(file, 0..0)), diagnostic))
    };
    match CoreFile::of_file(sources, file).and_then(|core| core_definitions(&core, &units)) {
        Ok(definitions) => json!({ "problems": [], "definitions": definitions }),
        Err(error) => json!({ "problems": error.diagnostics.iter().map(problem).collect::<Json>(), "definitions": [] }),
    }
}

fn core_definitions(core: &CoreFile, units: &Units) -> Result<Json, Error> {
    core.well_formed()?;
    core.check_types()?;
    let definitions = core.module.definitions().map(|(id, definition)| {
        let measures = Run::new(&core.module, id).measures()?;
        let bounds = format!("depth {}, weight {}", measures.depth, measures.weight);
        let at = units.before(core.name_of(id).start);
        Ok(json!({ "name": definition.name, "at": at, "type": null, "bounds": bounds, "parameters": [] }))
    });
    definitions.collect()
}

pub fn complete(document: &Document, source: &Source, at: usize) -> Option<Json> {
    let units = Units::of(source);
    let (word, completions) = document.completions(*units.0.get(at)?)?;
    let option = |Completion { name, kind, detail, comment }| {
        let kind = if kind == Kind::Keyword { "keyword" } else { "variable" };
        json!({ "label": name, "type": kind, "detail": detail, "info": comment })
    };
    Some(units.placed(word, json!({ "options": completions.into_iter().map(option).collect::<Json>() })))
}

pub fn hover(document: &Document, source: &Source, at: usize) -> Option<Json> {
    let units = Units::of(source);
    let Hover { span, code, comment } = document.hover(*units.0.get(at)?)?;
    Some(units.placed(span, json!({ "code": code, "comment": comment })))
}
