//! Restates a polynomial in a function's input slots in what a caller can measure of its arguments.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::algebra::Polynomial;
use super::context::Context;
use super::dimensions::{MeasuredPart, MeasuredParts};
use super::limits::Limit;
use super::signature::{SlotKind, Slots};
use crate::bounds::Capacity;
use crate::bounds::formula::{Factor, Formula, Measure, Term};
use crate::ir::FunctionId;

/// The counts of one argument add up to at most its size. So a power of the size covers every monomial of that degree
/// in them at once, and coefficients need not be added.
pub fn capacity(bound: &Polynomial, inputs: &Slots) -> Result<Capacity, Limit> {
    let in_counts = bound.substitute(|slot| inputs.in_counts(slot).ok_or(Limit::Paths), |limit| limit)?;
    let mut monomials: BTreeMap<Vec<u32>, BigUint> = BTreeMap::new();
    for (monomial, coefficient) in in_counts.terms() {
        let mut exponents = vec![0; inputs.layouts.len()];
        monomial.iter().for_each(|factor| exponents[inputs.slots[factor.variable].value] += 1);
        let known = monomials.entry(exponents).or_default();
        *known = coefficient.max(known).clone();
    }
    Ok(Capacity { monomials: monomials.into_iter().map(|(exponents, coefficient)| (coefficient, exponents)).collect() })
}

/// Likewise the counts at one place add up to at most its measure. Maxima and logarithms do not, and are added.
pub fn formula(context: &mut Context, function: FunctionId, bound: &Polynomial) -> Option<Formula> {
    let inputs = &context.signature(function).ok()?.inputs;
    let mut parts = MeasuredParts::new(&context.layouts);
    let mut measures = vec![];
    for (argument, &layout) in inputs.layouts.iter().enumerate() {
        let parts = parts.of(layout);
        let measure = |part: &Option<_>| {
            part.clone().map(|MeasuredPart { path, aggregate, .. }| Measure { argument, path, aggregate })
        };
        measures.extend(parts.iter().map(measure));
    }
    let in_dimensions = |slot: usize| match &inputs.slots[slot].kind {
        SlotKind::Widest(_, members) => Ok(members.iter().copied().map(Polynomial::variable).sum()),
        SlotKind::Tag => Ok(Polynomial::constant(1u8)),
        SlotKind::Count(_) | SlotKind::Peak { .. } | SlotKind::Extreme { .. } => Ok(Polynomial::variable(slot)),
    };
    let mut largest: BTreeMap<(Vec<Factor>, Vec<_>), BigUint> = BTreeMap::new();
    for (monomial, coefficient) in bound.substitute(in_dimensions, drop).ok()?.terms() {
        let (mut factors, mut apart) = (vec![], vec![]);
        for &factor in monomial {
            let measure = measures[factor.variable].clone()?;
            factors.push(if factor.is_log { Factor::Log(measure) } else { Factor::Plain(measure) });
            apart.extend((factor.is_log || inputs.slots[factor.variable].is_maximum()).then_some(factor));
        }
        factors.sort();
        let known = largest.entry((factors, apart)).or_default();
        *known = coefficient.max(known).clone();
    }
    let mut terms: BTreeMap<Vec<Factor>, BigUint> = BTreeMap::new();
    largest.into_iter().for_each(|((factors, _), coefficient)| *terms.entry(factors).or_default() += coefficient);
    Some(Formula { terms: terms.into_iter().map(|(factors, coefficient)| Term { coefficient, factors }).collect() })
}
