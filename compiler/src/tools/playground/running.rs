//! The answers that take a run.

use std::ops::ControlFlow;

use num_traits::ToPrimitive;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::arguments::{self, Notation};
use super::regions::Shaded;
use super::source::{Language, Source};
use crate::program::{CoreFile, Limits, Method, Program};
use crate::report::{Diagnostic, Error};
use crate::tools::built::Built;
use crate::tools::growth::{Growth, ORDERS};
use crate::tools::target::{Reduced, Target};

/// Well within what a phone's browser gives.
pub const MEMORY: usize = 256 << 20;
/// The most characters of a value or a term that the page is given.
pub const MAX_SHOWN: usize = 300_000;
const LARGEST_PLOTTED: usize = 512;

#[derive(Deserialize)]
pub struct Call {
    entry: String,
    arguments: Vec<String>,
}

impl Call {
    pub fn compile(&self, source: &Source) -> Result<(Target, Notation), Error> {
        if source.language == Language::Soft {
            return arguments::apply(&program(source)?, &self.entry, &self.arguments);
        }
        let core = core_file(source)?;
        let definition = core.definition(&self.entry)?;
        Ok((Target::Term(core.module, definition), Notation::Soft))
    }

    pub fn outcome(&self, source: &Source) -> Result<Json, Error> {
        let (target, notation) = self.compile(source)?;
        let outcome = target.run(Method::default(), &Limits::default().max_memory(MEMORY), Some(MAX_SHOWN))?;
        let (value, json, degree) = match outcome.value {
            Reduced::Value(value) => {
                let mut json = vec![];
                let json = value.write_json(&mut json).ok().map(|()| String::from_utf8_lossy(&json).into_owned());
                (value.to_string(), json.map(abridged), Some(outcome.degree))
            }
            Reduced::Term(text) => (text, None, None),
        };
        let measure = |used: u64, bound: &dyn ToString| json!({ "used": used.to_string(), "bound": bound.to_string() });
        Ok(json!({
            "value": abridged(value),
            "json": json,
            "tookJson": notation == Notation::Json,
            "cost": outcome.cost.zip(outcome.cost_bound).map(|(cost, bound)| measure(cost, &bound)),
            "steps": measure(outcome.steps, &outcome.bound),
            "degree": degree,
        }))
    }

    /// What `soft build` prints, with the chosen definition as its entry. Core text stays as it was written.
    pub fn core_text(&self, source: &Source) -> Result<Json, Error> {
        let text = if source.language == Language::Core {
            let core = core_file(source)?;
            core.sources.files().map(|file| core.sources.text(file)).collect()
        } else {
            let program = program(source)?;
            let Built { header, module, .. } = Built::of(&program, program.definition(&self.entry).ok())?;
            format!("{header}\n{module}")
        };
        Ok(Shaded::of_file(text).into_json(MAX_SHOWN))
    }

    pub fn plot(&self, source: &Source) -> Result<Json, Error> {
        if source.language == Language::Core {
            return Err(Diagnostic::error("a core term has no arguments to grow, so it has no plot").into());
        }
        let program = program(source)?;
        let growth =
            Growth::measure(&program.entry(&self.entry)?, LARGEST_PLOTTED, 0, &mut |_| ControlFlow::Continue(()))?;
        let rows = &growth.cost.as_ref().unwrap_or(&growth.steps).rows;
        let used = ORDERS.iter().enumerate().map(|(at, (name, _))| {
            json!({ "name": name, "values": rows.iter().map(|row| row.used[at]).collect::<Vec<_>>() })
        });
        let bounds: Vec<_> = rows.iter().map(|row| row.bound.to_f64().unwrap_or(f64::MAX).min(f64::MAX)).collect();
        let series: Vec<_> = used.chain([json!({ "name": "bound", "values": bounds })]).collect();
        let formula = program.certificate(&self.entry).and_then(|certificate| certificate.cost_formula.as_ref());
        Ok(json!({ "formula": formula, "sizes": growth.sizes, "series": series }))
    }
}

fn program(source: &Source) -> Result<Program, Error> {
    let (sources, file) = source.as_file();
    Program::of_file(sources, file, &Limits::default())
}

fn core_file(source: &Source) -> Result<CoreFile, Error> {
    let (sources, file) = source.as_file();
    let core = CoreFile::of_file(sources, file)?;
    core.well_formed()?;
    Ok(core)
}

fn abridged(mut text: String) -> Json {
    if let Some((end, _)) = text.char_indices().nth(MAX_SHOWN) {
        text.replace_range(end.., "…");
    }
    text.into()
}
