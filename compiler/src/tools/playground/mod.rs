//! Answers the page in `compiler/playground`. Questions and replies are JSON, whose types are in its `protocol.ts`.

mod arguments;
mod editing;
mod regions;
mod running;
mod source;
mod steps;
#[cfg(test)]
mod tests;
mod units;
mod wording;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use self::running::Call;
use self::source::{Language, Source};
use self::steps::Order;
use super::ide::Document;
use crate::bounds::sizes::Cache;
use crate::report::{Diagnostic, Error};

/// The compiler, as the playground's page sees it.
#[doc(hidden)]
#[derive(Default)]
pub struct Playground {
    /// Most questions are about the same text as the one before.
    last: Option<Document>,
    cache: Cache,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Question {
    Check,
    Complete {
        at: usize,
    },
    Hover {
        at: usize,
    },
    Format,
    Run(Call),
    Core(Call),
    Weights {
        #[serde(flatten)]
        call: Call,
        strategy: Order,
    },
    Frames {
        #[serde(flatten)]
        call: Call,
        strategy: Order,
        from: usize,
        count: usize,
    },
    Plot(Call),
}

impl Playground {
    /// The reply to a question.
    pub fn answer(&mut self, question: &str) -> String {
        let reply = match serde_json::from_str(question).and_then(|it| Ok((serde_json::from_str(question)?, it))) {
            Ok((source, question)) => self.reply(&source, question),
            Err(error) => Err(Diagnostic::error(format!("the page's question is malformed: {error}")).into()),
        };
        reply.map_or_else(|error| json!({ "error": wording::message(error) }), |ok| json!({ "ok": ok })).to_string()
    }

    fn reply(&mut self, source: &Source, question: Question) -> Result<Json, Error> {
        match (question, source.language) {
            (Question::Check, Language::Core) => Ok(editing::check_core(source)),
            (Question::Complete { .. } | Question::Hover { .. }, Language::Core) => Ok(Json::Null),
            (Question::Check, _) => Ok(editing::check(self.document(source), source)),
            (Question::Complete { at }, _) => Ok(json!(editing::complete(self.document(source), source, at))),
            (Question::Hover { at }, _) => Ok(json!(editing::hover(self.document(source), source, at))),
            (Question::Format, _) => Ok(editing::formatted(source)),
            (Question::Run(call), _) => call.outcome(source),
            (Question::Core(call), _) => call.core_text(source),
            (Question::Weights { call, strategy }, _) => steps::weights(&call.compile(source)?.0, strategy),
            (Question::Frames { call, strategy, from, count }, _) => {
                steps::frames(&call.compile(source)?.0, strategy, from, count)
            }
            (Question::Plot(call), _) => call.plot(source),
        }
    }

    fn document(&mut self, source: &Source) -> &Document {
        self.last.take_if(|last| last.text() != source.source);
        self.last.get_or_insert_with(|| {
            let (sources, file) = source.as_file();
            Document::new(sources, file).with_cache(&self.cache)
        })
    }
}
