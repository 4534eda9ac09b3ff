//! The answers that help to change a program.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use super::request::{Answer, Asked, diagnostic, field};
use crate::tools::ide::{self, Completion, Problem};
use crate::tools::lsp::places::Range;
use crate::tools::lsp::wire::{Code, Refusal};

pub fn completion(asked: &Asked, params: &Json) -> Answer {
    let Some((word, completions)) = asked.cursor(params)?.and_then(|at| asked.document.completions(at)) else {
        return Ok(json!([]));
    };
    let range = asked.places.range(word);
    let item = |(rank, Completion { name, kind, detail, comment }): (usize, Completion)| {
        let mut item = json!({
            "label": name,
            "kind": asked.client.completion_kind(kind),
            "sortText": format!("{rank:06}"),
            "textEdit": { "range": range, "newText": name },
        });
        for (key, text) in [("detail", detail), ("documentation", comment)] {
            text.into_iter().for_each(|text| item[key] = text.into());
        }
        item
    };
    Ok(completions.into_iter().enumerate().map(item).collect())
}

pub fn fixes(asked: &Asked, params: &Json) -> Answer {
    const KIND: &str = "quickfix";
    let range: Range = field(params, "range")?;
    let is_wanted =
        params["context"]["only"].as_array().is_none_or(|kinds| kinds.iter().any(|it| it == KIND || it == ""));
    if !is_wanted || !asked.client.takes_actions() {
        return Ok(json!([]));
    }
    let action = |problem: &Problem| {
        let (title, edit) = problem.fix.as_ref().filter(|_| asked.places.range(problem.span).touches(range))?;
        let changes = BTreeMap::from([(asked.uri, [asked.places.text_edit(edit)])]);
        Some(
            json!({ "title": title, "kind": KIND, "diagnostics": [diagnostic(asked.client, &asked.places, problem)], "edit": { "changes": changes } }),
        )
    };
    Ok(asked.document.problems().iter().filter_map(action).collect())
}

/// A text that does not parse is left as it is. Its diagnostics say why.
pub fn formatting(asked: &Asked, _: &Json) -> Answer {
    Ok(asked.document.formatting().iter().map(|edit| asked.places.text_edit(edit)).collect())
}

pub fn prepare_rename(asked: &Asked, params: &Json) -> Answer {
    let Some((span, declared)) = asked.name_at_cursor(params)? else { return Ok(Json::Null) };
    declared.check_renamable().map_err(failed)?;
    Ok(json!(asked.places.range(span)))
}

pub fn rename(asked: &Asked, params: &Json) -> Answer {
    let name: String = field(params, "newName")?;
    let (_, declared) = asked.name_at_cursor(params)?.ok_or_else(|| failed("there is no name here".to_owned()))?;
    let others = asked.places.workspace.possible_users(asked.uri, &declared);
    let programs: Vec<_> = [asked.document].into_iter().chain(&others).collect();
    let changes =
        ide::rename(&programs, &declared, &name).map_err(failed)?.into_iter().filter_map(|(document, edits)| {
            let places = asked.places_of(document);
            Some((
                places.uri_of(edits[0].span.file)?,
                edits.iter().map(|edit| places.text_edit(edit)).collect::<Json>(),
            ))
        });
    Ok(json!({ "changes": changes.collect::<BTreeMap<_, _>>() }))
}

fn failed(why: String) -> Refusal {
    Refusal(Code::RequestFailed, why)
}
