//! Estimates any size by a polynomial, by substituting forwards from what has been proved.
//!
//! This forgets that two sizes share a budget, which costs a constant factor and no degree.

use soft_runtime::deep;

use super::group::{Estimate, Group, Unbounded};
use crate::bounds::sizes::algebra::Polynomial;
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::paths::{CallId, Form, Origin, Size};
use crate::bounds::sizes::summary::{Fact, Summary};

impl<'a> Group<'a, '_> {
    /// The facts that the caller may use about a call's result.
    pub fn facts_at(&self, call: CallId) -> &[Fact] {
        self.paths[call].target.map_or_else(|| &self.summary_at(call).facts, |member| &self.facts[member])
    }

    pub fn summary_at(&self, call: CallId) -> &Summary<'a> {
        self.paths[call].summary.as_ref().expect("the call leaves the group")
    }

    pub fn is_about_a_maximum(&self, call: CallId, fact: &Fact) -> bool {
        fact.inputs.variables().any(|slot| self.paths[call].signature.inputs.slots[slot].is_maximum())
    }

    /// It must follow each new fact or invariant.
    pub fn forget_estimates(&mut self) {
        self.estimates.get_mut().clear();
    }

    pub fn estimate(&self, form: &Form) -> Estimate<'a> {
        linear(form.constant, form.terms(), |size| self.estimate_size(size))
    }

    pub fn estimate_size(&self, size: Size) -> Estimate<'a> {
        match self.paths[size].class {
            Class::Zero => return Ok(Polynomial::default()),
            Class::Wild => return Err(Unbounded::Word),
            Class::Bounded => {}
        }
        if let Some(known) = self.estimates.borrow().get(&size) {
            return known.clone();
        }
        let estimate = deep(|| {
            let caps = self.paths[size].caps.iter().map(|cap| self.estimate(cap));
            lowest(self.by_origin(size).into_iter().chain(caps)).expect("a size has an origin or a cap")
        });
        self.estimates.borrow_mut().insert(size, estimate.clone());
        estimate
    }

    fn by_origin(&self, size: Size) -> Option<Estimate<'a>> {
        Some(match self.paths[size].origin {
            Origin::Input { member, slot } => {
                self.invariants[member][slot].clone().ok_or(Unbounded::Argument { member, slot })
            }
            Origin::Output { call, slot } => {
                let input = |slot: usize| self.estimate(&self.paths[call].inputs[slot]);
                let by_facts = self.by_facts(self.facts_at(call), slot, input, |excess| self.excess_at(excess, call));
                return by_facts.or_else(|| self.missing_fact(call, slot).map(Err));
            }
            Origin::OneOf(ref forms) => self.estimate_all(forms),
            Origin::Product([ref one, ref other]) => {
                self.estimate(one).and_then(|one| one.times(&self.estimate(other)?).map_err(Unbounded::Limit))
            }
            Origin::Literal(number) => Ok(Polynomial::constant(number)),
            Origin::Capped => return None,
        })
    }

    /// There is none to miss about a slot that is a tag or a maximum, if the counts have theirs.
    fn missing_fact(&self, id: CallId, slot: usize) -> Option<Unbounded<'a>> {
        let call = &self.paths[id];
        match call.target {
            Some(member) => Some(Unbounded::Result { member, slot }),
            None => match &self.summary_at(id).gap {
                Some(fault) => Some(Unbounded::Callee(self.met_at(id, fault))),
                None => self.paths[call.outputs[slot]].caps.is_empty().then_some(Unbounded::Limit(Limit::Paths)),
            },
        }
    }

    /// A bound on each of `forms`.
    pub fn estimate_all<'f>(&self, forms: impl IntoIterator<Item = &'f Form>) -> Estimate<'a> {
        let mut bound = Polynomial::default();
        forms.into_iter().try_for_each(|form| self.estimate(form).map(|it| bound.cover(&it)))?;
        Ok(bound)
    }

    /// The best bound that one of `facts` gives for an output.
    pub fn by_facts(
        &self,
        facts: &[Fact],
        slot: usize,
        input: impl Fn(usize) -> Estimate<'a>,
        excess: impl Fn(&Polynomial) -> Estimate<'a>,
    ) -> Option<Estimate<'a>> {
        let own = facts.iter().filter(|fact| fact.subject == slot);
        let others = facts.iter().filter(|fact| fact.subject != slot && fact.bounds(slot));
        let is_in_inputs = |fact: &&Fact| fact.outputs.coefficients().all(|weight| weight >= 0);
        lowest(own.chain(others).filter(is_in_inputs).map(|fact| {
            let mut bound = linear(fact.inputs.constant, fact.inputs.terms(), &input)?;
            bound.add(&excess(&fact.excess)?);
            Ok(bound.divided_by(fact.outputs.coefficient(slot)))
        }))
    }

    pub fn excess_at(&self, excess: &Polynomial, call: CallId) -> Estimate<'a> {
        if self.paths[call].target.is_some() { Ok(excess.clone()) } else { self.at_call(excess, call) }
    }

    /// A polynomial in a callee's inputs, at what `call` passes.
    pub fn at_call(&self, polynomial: &Polynomial, call: CallId) -> Estimate<'a> {
        polynomial.substitute(|slot| self.estimate(&self.paths[call].inputs[slot]), Unbounded::Limit)
    }
}

fn linear<'a, V>(
    constant: i128,
    terms: impl Iterator<Item = (V, i128)>,
    estimate: impl Fn(V) -> Estimate<'a>,
) -> Estimate<'a> {
    let mut sum = Polynomial::constant(constant.max(0).unsigned_abs());
    for (variable, factor) in terms.filter(|&(_, factor)| factor > 0) {
        sum.add_multiple(factor, &estimate(variable)?);
    }
    sum.within_limits().map_err(Unbounded::Limit)
}

/// The first of the lowest degree, or else the first failure.
fn lowest<'a>(estimates: impl Iterator<Item = Estimate<'a>>) -> Option<Estimate<'a>> {
    estimates.min_by_key(|estimate| estimate.as_ref().map(Polynomial::growth).map_err(drop))
}
