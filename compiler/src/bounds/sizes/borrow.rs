//! Restates a summary that knows nothing of `Int`s for the analysis that tracks them.
//!
//! It holds whatever the `Int`s are. The two analyses have the same slots in the same order, but for those of `Int`s.

use std::mem::discriminant;

use super::algebra::{Linear, Polynomial};
use super::assumption::Assumption;
use super::signature::{Signature, Slots};
use super::summary::{Bound, Fact, Summary};

pub fn restate<'a>(summary: &Summary<'a>, from: &Signature, to: &Signature) -> Option<Summary<'a>> {
    let inputs = places(&from.inputs, &to.inputs)?;
    let outputs = [places(&from.outputs, &to.outputs)?, vec![to.cost_slot()]].concat();
    let linear = |form: &Linear<usize>, places: &[usize]| {
        Linear::new(form.constant, form.terms().map(|(slot, weight)| (places[slot], weight)).collect())
    };
    let polynomial = |bound: &Polynomial| bound.rename(|slot| Some(inputs[slot]));
    let bound = |bound: &Bound<'a>| bound.as_ref().map(polynomial).map_err(Clone::clone);
    let fact = |fact: &Fact| Fact {
        subject: outputs[fact.subject],
        is_about_cost: fact.is_about_cost,
        outputs: linear(&fact.outputs, &outputs),
        inputs: linear(&fact.inputs, &inputs),
        excess: polynomial(&fact.excess),
    };
    Some(Summary {
        facts: summary.facts.iter().map(fact).collect(),
        gap: summary.gap.clone(),
        capacity: bound(&summary.capacity),
        calls: bound(&summary.calls),
        result_size: bound(&summary.result_size),
        cost: summary.cost.as_ref().map(polynomial),
        classes: Assumption::none(&to.outputs).classes,
        exact: None,
        magnitude: Polynomial::default(),
    })
}

/// Where each slot of `from` is in `to`.
fn places(from: &Slots, to: &Slots) -> Option<Vec<usize>> {
    let places: Vec<_> = (0..to.slots.len()).filter(|&slot| !to.slots[slot].is_word()).collect();
    let outline = |slots: &Slots, slot: usize| (slots.slots[slot].value, discriminant(&slots.slots[slot].kind));
    let is_alike = (0..from.slots.len()).map(|slot| outline(from, slot)).eq(places.iter().map(|&it| outline(to, it)));
    is_alike.then_some(places)
}
