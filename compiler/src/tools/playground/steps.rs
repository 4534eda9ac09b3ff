//! A reduction, as the page steps through it.

use num_traits::ToPrimitive;
use serde::Deserialize;
use serde_json::{Value as Json, json};
use soft_runtime::{Fragment, Strategy, Trace};

use super::regions::{MARK, Shaded};
use super::running::{MAX_SHOWN, MEMORY};
use super::wording;
use crate::report::Error;
use crate::tools::target::Target;

/// How far a reduction can be followed, and how much of each term is shown.
const MAX_STEPS: usize = 10_000;
const MAX_SUBTERMS: usize = 3_000;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Outermost,
    Innermost,
    Random,
}

/// The logarithm of the weight at the start and after each step, and why there are no more if the term is not normal.
pub fn weights(target: &Target, order: Order) -> Result<Json, Error> {
    let (mut trace, mut weights) = (trace(target, order)?, vec![]);
    let cut_short = loop {
        let weight = trace.weight().to_f64().unwrap_or(f64::MAX).clamp(1.0, f64::MAX).log10();
        let step = match trace.step() {
            Ok(step) => step,
            Err(error) if weights.is_empty() => return Err(error.into()),
            Err(error) => break Some(wording::message(error.into())),
        };
        weights.push(weight);
        match step {
            None => break None,
            Some(_) if weights.len() > MAX_STEPS => break Some("The page follows a reduction no further.".to_owned()),
            Some(_) => {}
        }
    };
    Ok(json!({ "weights": weights, "cutShort": cut_short }))
}

/// The reduction is the same each time, so it is done again rather than kept.
pub fn frames(target: &Target, order: Order, from: usize, count: usize) -> Result<Json, Error> {
    let (mut trace, mut frames) = (trace(target, order)?, vec![]);
    for number in 0..from.saturating_add(count) {
        let (weight, step) = (trace.weight(), trace.step()?);
        if number >= from {
            let term = trace.last_redex_in_place(MARK, MAX_SUBTERMS).unwrap_or_else(|| trace.term(MAX_SUBTERMS));
            let term = match (laid_out(&term), &step) {
                (term, Some(step)) if !term.contains(MARK) => format!("… {MARK} ({}) …", laid_out(&step.redex)),
                (term, _) => term,
            };
            let (term, rule) = (Shaded::of_printed(&term), step.as_ref().map(|step| step.rule.to_string()));
            frames.push(json!({ "term": term.into_json(MAX_SHOWN), "rule": rule, "weight": weight.to_string() }));
        }
        if step.is_none() {
            break;
        }
    }
    Ok(frames.into())
}

fn trace(target: &Target, order: Order) -> Result<Trace<'_>, Error> {
    Ok(target.term().memory_limit(MEMORY).trace(match order {
        Order::Outermost => Strategy::Outermost,
        Order::Innermost => Strategy::Innermost,
        Order::Random => Strategy::Random { seed: 0 },
    })?)
}

fn laid_out(Fragment { module, term }: &Fragment) -> String {
    module.lay_out(*term)
}
