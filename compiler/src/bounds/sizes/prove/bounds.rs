//! Estimates any size by a polynomial, by substituting forwards from what has been proved.
//!
//! This forgets that two sizes share a budget, which costs a constant factor and no degree.

use std::collections::{BTreeMap, BTreeSet};

use super::basis::{Facts, Port};
use super::group::{Estimate, Goal, Group, Unbounded};
use super::summary::Summary;
use crate::bounds::sizes::algebra::{Growth, Polynomial};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::{CallId, Form, Origin, Size};

impl Group<'_> {
    /// The facts that the caller may use about one output of a call.
    pub fn facts_at(&self, call: CallId, slot: usize) -> Facts {
        match self.paths[call].target {
            Some(member) => self.facts(Port { member, slot }),
            None if self.paths.is_entry && slot == self.paths[call].signature.cost_slot() => {
                self.summary_at(call).best_cost()
            }
            None => self.summary_at(call).facts(slot),
        }
    }

    pub fn summary_at(&self, call: CallId) -> &Summary {
        self.paths[call].summary.as_ref().expect("the call leaves the group")
    }

    pub fn estimate(&self, form: &Form) -> Estimate {
        linear(form.constant, form.terms(), |size| self.estimate_size(size))
    }

    pub fn estimate_size(&self, size: Size) -> Estimate {
        match self.paths[size].class {
            Class::Zero => return Ok(Polynomial::default()),
            Class::Wild => return Err(Unbounded::Word),
            Class::Bounded => {}
        }
        self.estimates.get_or(size, || {
            let (constants, others): (Vec<_>, Vec<_>) =
                self.paths[size].caps.iter().partition(|cap| cap.terms().len() == 0);
            let by_origin = std::iter::once_with(|| self.by_origin(size)).flatten();
            let by_caps = |caps: Vec<_>| caps.into_iter().map(|cap| self.estimate(cap));
            // Each may take a search, so the rest are left once one is as good as can be hoped, or is yet to be sought.
            let mut tried = vec![];
            for estimate in by_caps(constants).chain(by_origin).chain(by_caps(others)) {
                let is_last = estimate.as_ref().map_or(self.is_waiting(), |bound| bound.growth() <= Growth::LINEAR);
                tried.push(estimate);
                if is_last {
                    break;
                }
            }
            lowest(tried.into_iter()).expect("a size has an origin or a cap")
        })
    }

    fn by_origin(&self, size: Size) -> Option<Estimate> {
        Some(match self.paths[size].origin {
            Origin::Input { member, slot } => self.invariant(Port { member, slot }, size),
            Origin::Output { call, slot } => {
                let input = |slot: usize| self.estimate(&self.paths[call].inputs[slot]);
                let by_facts =
                    self.by_facts(&self.facts_at(call, slot), slot, input, |excess| self.excess_at(excess, call));
                return by_facts.or_else(|| self.missing_fact(call, slot).map(Err));
            }
            Origin::OneOf(ref forms) | Origin::Largest(ref forms, _) => self.estimate_all(forms),
            Origin::Product([ref one, ref other]) => {
                self.estimate(one).and_then(|one| one.times(&self.estimate(other)?).map_err(Unbounded::Limit))
            }
            Origin::Literal(number) => Ok(Polynomial::constant(number)),
            Origin::Capped => return None,
        })
    }

    fn invariant(&self, input: Port, size: Size) -> Estimate {
        if self.paths.edges.is_empty() && !self.input(input).is_tag() {
            return Ok(Polynomial::variable(size.0));
        }
        self.found.invariants.get(&input).cloned().ok_or_else(|| {
            self.miss(Goal::Input(input));
            Unbounded::Argument(input)
        })
    }

    /// A tag or a peak of a callee's result has a cap, which is the better thing to miss a fact about.
    fn missing_fact(&self, id: CallId, slot: usize) -> Option<Unbounded> {
        let call = &self.paths[id];
        let is_count = call.signature.outputs.slots.get(slot).is_some_and(|slot| slot.is_count());
        match call.target {
            Some(member) => Some(Unbounded::Result(Port { member, slot })),
            None => (is_count || self.paths[call.outputs[slot]].caps.is_empty()).then_some(Unbounded::Callee(id, slot)),
        }
    }

    /// A bound on each of `forms`.
    pub fn estimate_all<'f>(&self, forms: impl IntoIterator<Item = &'f Form>) -> Estimate {
        let mut bound = Polynomial::default();
        for estimate in forms.into_iter().map(|form| self.estimate(form)).collect::<Vec<_>>() {
            bound.cover(&estimate?);
        }
        Ok(bound)
    }

    /// The best bound that one of `facts` gives for an output.
    pub fn by_facts(
        &self,
        facts: &[Fact],
        slot: usize,
        input: impl Fn(usize) -> Estimate,
        excess: impl Fn(&Polynomial) -> Estimate,
    ) -> Option<Estimate> {
        let is_in_inputs = |fact: &&Fact| fact.outputs.coefficients().all(|weight| weight >= 0);
        lowest(facts.iter().filter(is_in_inputs).map(|fact| {
            let mut bound = linear(fact.inputs.constant, fact.inputs.terms(), &input)?;
            bound.add(&excess(&fact.excess)?);
            Ok(bound.divided_by(fact.outputs.coefficient(slot)))
        }))
    }

    pub fn excess_at(&self, excess: &Polynomial, call: CallId) -> Estimate {
        if self.paths[call].target.is_some() { Ok(excess.clone()) } else { self.at_call(excess, call) }
    }

    /// A polynomial in a callee's inputs, at what `call` passes.
    pub fn at_call(&self, polynomial: &Polynomial, call: CallId) -> Estimate {
        let slots: BTreeSet<usize> = polynomial.variables().collect();
        let inputs: BTreeMap<_, _> =
            slots.into_iter().map(|it| (it, self.estimate(&self.paths[call].inputs[it]))).collect();
        polynomial.substitute(|slot| inputs[&slot].clone(), Unbounded::Limit)
    }
}

/// Every term is looked up before any fails, so that all that is missing is searched for at once.
fn linear<V>(constant: i128, terms: impl Iterator<Item = (V, i128)>, estimate: impl Fn(V) -> Estimate) -> Estimate {
    let mut sum = Polynomial::constant(constant.max(0).unsigned_abs());
    let mut failure = None;
    for (variable, factor) in terms.filter(|&(_, factor)| factor > 0) {
        match estimate(variable) {
            Ok(bound) => sum.add_multiple(factor, &bound),
            Err(why) => failure = failure.or(Some(why)),
        }
    }
    failure.map_or(Ok(()), Err)?;
    sum.within_limits().map_err(Unbounded::Limit)
}

/// The first of the lowest degree, or else the first failure.
fn lowest(estimates: impl Iterator<Item = Estimate>) -> Option<Estimate> {
    estimates.min_by_key(|estimate| estimate.as_ref().map(Polynomial::growth).map_err(drop))
}
