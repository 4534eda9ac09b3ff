//! The answers that take a run.

use std::ops::ControlFlow;

use num_traits::ToPrimitive;
use serde::Deserialize;
use serde_json::{Value as Json, json};
use soft_runtime::{Fragment, Strategy, Trace};

use super::source::{Language, Source};
use crate::program::values::Value;
use crate::program::{CoreFile, Limits, Method, Program};
use crate::report::{Diagnostic, Error};
use crate::tools::growth::{Growth, ORDERS};
use crate::tools::target::{Reduced, Target};

/// Well within what a phone's browser gives.
const MEMORY: usize = 256 << 20;
/// The most characters of a value or a term that the page is given.
const MAX_SHOWN: usize = 300_000;
/// How far a reduction can be followed, and how much of each term is shown.
const MAX_STEPS: usize = 10_000;
const MAX_SUBTERMS: usize = 3_000;
const LARGEST_PLOTTED: usize = 512;
/// Stands before a redex. The page knows it too.
const MARK: &str = "▸";

#[derive(Deserialize)]
pub struct Call {
    entry: String,
    arguments: Vec<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Outermost,
    Innermost,
    Random,
}

impl Call {
    pub fn compile(&self, source: &Source) -> Result<Target, Error> {
        if source.language == Language::Core {
            let (sources, file) = source.as_file();
            let core = CoreFile::of_file(sources, file)?;
            core.well_formed()?;
            let definition = core.definition(&self.entry)?;
            return Ok(Target::Term(core.module, definition));
        }
        let read = |(number, text): (usize, &String)| Value::read(&format!("argument {number}"), text.clone());
        let program = program(source)?;
        let values: Vec<_> = (1..).zip(&self.arguments).map(read).collect::<Result<_, _>>()?;
        Target::applying(program.entry_for(program.definition(&self.entry)?, &values)?, &values)
    }

    /// The chosen definition and all that it uses, which needs no arguments.
    pub fn core_text(&self, source: &Source) -> Result<Json, Error> {
        if source.language == Language::Core {
            return Ok(json!(source.source));
        }
        let program = program(source)?;
        Ok(abridged(program.library(std::slice::from_ref(program.definition(&self.entry)?))?.to_string()))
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

impl Target {
    pub fn outcome(&self) -> Result<Json, Error> {
        let measure = |used: u64, bound: &dyn ToString| json!({ "used": used.to_string(), "bound": bound.to_string() });
        let outcome = self.run(Method::default(), &Limits::default().max_memory(MEMORY), Some(MAX_SHOWN))?;
        let (value, degree) = match outcome.value {
            Reduced::Value(value) => (value.to_string(), Some(outcome.degree)),
            Reduced::Term(text) => (text, None),
        };
        let cost = outcome.cost.zip(outcome.cost_bound).map(|(cost, bound)| measure(cost, &bound));
        let steps = measure(outcome.steps, &outcome.bound);
        Ok(json!({ "value": abridged(value), "cost": cost, "steps": steps, "degree": degree }))
    }

    /// The logarithm of the weight at the start, and after each step.
    pub fn weights(&self, order: Order) -> Result<Json, Error> {
        let mut trace = self.trace(order)?;
        let mut weights = vec![];
        loop {
            weights.push(trace.weight().to_f64().unwrap_or(f64::MAX).clamp(1.0, f64::MAX).log10());
            let is_complete = trace.step()?.is_none();
            if is_complete || weights.len() > MAX_STEPS {
                return Ok(json!({ "weights": weights, "isComplete": is_complete }));
            }
        }
    }

    /// The reduction is the same each time, so it is done again rather than kept.
    pub fn frames(&self, order: Order, from: usize, count: usize) -> Result<Json, Error> {
        let (mut trace, mut frames) = (self.trace(order)?, vec![]);
        for number in 0..from.saturating_add(count) {
            let (weight, step) = (trace.weight(), trace.step()?);
            if number >= from {
                let term = trace.last_redex_in_place(MARK, MAX_SUBTERMS).unwrap_or_else(|| trace.term(MAX_SUBTERMS));
                let term = match (laid_out(term), &step) {
                    (term, Some(step)) if !term.contains(MARK) => {
                        format!("… {MARK} ({}) …", laid_out(step.redex.clone()))
                    }
                    (term, _) => term,
                };
                let rule = step.as_ref().map(|step| step.rule.to_string());
                frames.push(json!({ "term": term, "rule": rule, "weight": weight.to_string() }));
            }
            if step.is_none() {
                break;
            }
        }
        Ok(frames.into())
    }

    fn trace(&self, order: Order) -> Result<Trace<'_>, Error> {
        Ok(self.term().memory_limit(MEMORY).trace(match order {
            Order::Outermost => Strategy::Outermost,
            Order::Innermost => Strategy::Innermost,
            Order::Random => Strategy::Random { seed: 0 },
        })?)
    }
}

fn laid_out(Fragment { module, term }: Fragment) -> String {
    module.lay_out(term)
}

fn abridged(mut text: String) -> Json {
    if let Some((end, _)) = text.char_indices().nth(MAX_SHOWN) {
        text.replace_range(end.., "…");
    }
    text.into()
}
