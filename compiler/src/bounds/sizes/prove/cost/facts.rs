//! The facts about its cost that a function's callers get.

use super::amortise::{Amortised, Payer};
use super::summation::Summation;
use crate::bounds::sizes::algebra::{Growth, Linear, Polynomial};
use crate::bounds::sizes::limits;
use crate::bounds::sizes::paths::{Form, Origin, Size};
use crate::bounds::sizes::prove::group::Group;
use crate::bounds::sizes::summary::Fact;
use crate::ir::{Expr, FunctionKind};

/// The most inputs that a group tries to do without, one at a time.
const MAX_ALTERNATIVES: usize = 6;

impl<'a> Group<'a, '_> {
    /// For each member. The first is the best that mentions no output on its right, and an excess covers the activation.
    pub fn cost_facts(&self) -> Vec<Vec<Fact>> {
        self.rows_left.set(limits::rows_for(self.paths.expressions));
        let charges: Vec<Form> = self.exits().map(|(_, path, _)| self.paths.spent(path)).collect();
        let mut facts = vec![vec![]; self.paths.members.len()];
        let Some((first, depth)) = self.first_facts(&charges) else { return facts };
        let others = self.other_payers(&first, depth.as_ref()).into_iter().filter_map(|it| self.facts_by(&charges, it));
        let others: Vec<_> = others.filter(|it| growth_of(it) <= growth_of(&first).max(Growth::LINEAR)).collect();
        for found in [first].into_iter().chain(others) {
            facts
                .iter_mut()
                .zip(found)
                .filter(|(known, fact)| !known.contains(fact))
                .for_each(|(known, it)| known.push(it));
        }
        facts
    }

    /// The bound that one of those facts gives, in the slots of the member's inputs.
    pub fn cost_by(&self, member: usize, fact: &Fact) -> Polynomial {
        let mut bound = self.entering_at(member, &fact.excess);
        bound.add_multiple(fact.inputs.constant, &Polynomial::constant(1u8));
        fact.inputs.terms().for_each(|(slot, weight)| bound.add_multiple(weight, &Polynomial::variable(slot)));
        bound.divided_by(fact.outputs.coefficient(fact.subject))
    }

    /// A bound for the group's own code, and one for each call out of it.
    pub fn cost_shares(&self, member: usize) -> Vec<(Option<&'a Expr>, Polynomial)> {
        let mut calls: Vec<_> = self.paths.departures.iter().map(|&call| Some(self.paths[call].expr)).collect();
        calls.sort_by_key(|call| call.map(|it| it.span));
        calls.dedup_by_key(|call| call.map(std::ptr::from_ref));
        let share = |call: Option<&'a Expr>| {
            self.rows_left.set(limits::rows_for(self.paths.expressions));
            let charges: Vec<_> =
                self.exits().map(|(_, path, _)| self.owed_to(call, &self.paths.spent(path))).collect();
            let (facts, _) = self.first_facts(&charges)?;
            Some((call, self.cost_by(member, &facts[member]))).filter(|(_, share)| !share.is_zero())
        };
        [None].into_iter().chain(calls).filter_map(share).collect()
    }

    /// The part of a cost that comes from one call, or from no call.
    fn owed_to(&self, call: Option<&Expr>, cost: &Form) -> Form {
        let part = |size: Size| match &self.paths[size].origin {
            Origin::OneOf(forms) => Form::envelope(&forms.iter().map(|it| self.owed_to(call, it)).collect::<Vec<_>>()),
            Origin::Output { call: made, .. } if call.is_some_and(|it| std::ptr::eq(it, self.paths[*made].expr)) => {
                Form::variable(size)
            }
            Origin::Capped if call.is_none() => Form::variable(size),
            _ => Form::ZERO,
        };
        let constant = Form::constant(if call.is_none() { cost.constant } else { 0 });
        let parts: Vec<_> = cost.variables().map(part).chain([constant]).collect();
        Form::sum(parts.iter().map(|part| (1, part)))
    }

    /// The best fact for each member, and the depth of the recursion if that helped.
    fn first_facts(&self, charges: &[Form]) -> Option<(Vec<Fact>, Option<Polynomial>)> {
        if self.paths.is_beyond_price {
            return None;
        }
        let is_fixed = self.paths.edges.is_empty() && charges.iter().all(|charge| charge.terms().len() == 0);
        let plain = if is_fixed { None } else { self.facts_by(charges, Payer::default()) };
        let Some(plain) = plain else { return Some((self.facts_by_estimate(charges)?, None)) };
        let by_levels = || {
            let depth = self.logarithmic_depth()?;
            let facts = self.facts_by(charges, Payer { depth: Some(&depth), ..Payer::default() })?;
            (growth_of(&facts) < growth_of(&plain)).then_some((facts, Some(depth)))
        };
        Some((growth_of(&plain) > Growth::LINEAR).then(by_levels).flatten().unwrap_or((plain, None)))
    }

    /// No one potential is the best for every caller: either list can pay for `zip`, and so can its result.
    fn other_payers<'p>(&self, first: &[Fact], depth: Option<&'p Polynomial>) -> Vec<Payer<'p>> {
        let paying =
            first.iter().enumerate().flat_map(|(member, it)| it.inputs.variables().map(move |slot| (member, slot)));
        let paying = paying.filter(|&(member, slot)| !self.paths.members[member].signature.inputs.slots[slot].is_tag());
        let mut payers: Vec<_> =
            paying.map(|input| Payer { without: Some(input), depth, ..Payer::default() }).collect();
        let has_no_caller = self.context.program[self.paths.members[0].function].kind == FunctionKind::Entry;
        if !self.is_thorough() || has_no_caller || payers.is_empty() || payers.len() > MAX_ALTERNATIVES {
            return vec![];
        }
        if self
            .paths
            .members
            .iter()
            .any(|member| member.signature.outputs.slots.iter().any(|slot| !slot.is_tag() && !slot.is_word()))
        {
            payers.push(Payer { by_outputs: true, depth, ..Payer::default() });
            payers.push(Payer { is_generous: true, depth, ..Payer::default() });
        }
        payers
    }

    fn facts_by(&self, charges: &[Form], payer: Payer) -> Option<Vec<Fact>> {
        if charges.iter().any(|charge| charge.constant > Fact::MAX_COEFFICIENT) {
            return None;
        }
        let paid = self.amortise(charges, payer)?;
        let mut excess = Summation::of(self, &paid, payer.depth);
        excess.add(&paid.by_levels);
        let Amortised { denominator, given, left, .. } = paid;
        let fact = |(member, (inputs, left)): (usize, (_, Linear<usize>))| {
            let subject = self.paths.members[member].signature.cost_slot();
            let outputs = Linear::sum([(denominator, &Linear::variable(subject)), (1, &left)]);
            let fact = Fact { subject, is_about_cost: true, outputs, inputs, excess: excess.clone() };
            Some(fact.in_lowest_terms()).filter(Fact::is_small)
        };
        given.into_iter().zip(left).enumerate().map(fact).collect()
    }

    /// The last resort, which takes no linear program: the dearest path, at every call.
    fn facts_by_estimate(&self, charges: &[Form]) -> Option<Vec<Fact>> {
        let bound = self.estimate_all(charges).ok()?.times(&self.all_calls()?).ok()?;
        Some(self.paths.members.iter().map(|it| Fact::at_most(it.signature.cost_slot(), true, bound.clone())).collect())
    }
}

/// That of their excess, which the facts of one group share.
fn growth_of(facts: &[Fact]) -> Growth {
    facts[0].excess.growth()
}
