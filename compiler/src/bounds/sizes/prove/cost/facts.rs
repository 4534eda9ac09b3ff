//! The facts about its cost that a function's callers get.

use super::amortise::{Amortisation, Amortised, Payer};
use super::summation::Summation;
use crate::bounds::sizes::algebra::{Growth, Linear, Polynomial, Weight};
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::limits;
use crate::bounds::sizes::paths::{CallId, Form, Origin, Size};
use crate::bounds::sizes::prove::basis::Port;
use crate::bounds::sizes::prove::group::{Goal, Group};
use crate::bounds::sizes::prove::template::Template;
use crate::bounds::sizes::tuning::COST_ALTERNATIVES;

/// A fact about each member, all proved together. They have one excess, which covers the activation.
type Joint = Vec<Fact>;

impl Group<'_> {
    /// The same group with the bounds on its arguments that its cost is likely to need.
    pub fn for_cost(mut self) -> Self {
        let slice = self.basis.slice(&self.charges());
        for (member, it) in self.paths.members.iter().enumerate().filter(|_| !self.paths.edges.is_empty()) {
            let inputs = (0..it.inputs.len()).filter(|&slot| slice.has_input(it, slot));
            inputs.for_each(|slot| self.miss(Goal::Input(Port { member, slot })));
        }
        self.saturate();
        self.count_by_height();
        self
    }

    fn charges(&self) -> Vec<Form> {
        self.exits().map(|(_, path, _)| self.paths.spent(path)).collect()
    }

    /// For each member. The first is the best that mentions no output on its right.
    pub fn cost_facts(&self, wants_alternatives: bool) -> Vec<Vec<Fact>> {
        let mut facts = vec![vec![]; self.paths.members.len()];
        for joint in self.pay_for(&self.charges(), wants_alternatives && self.is_detailed()) {
            let new = facts.iter_mut().zip(joint).filter(|(known, fact)| !known.contains(fact));
            new.for_each(|(known, fact)| known.push(fact));
        }
        facts
    }

    /// A bound for the group's own code, and one for each call out of it.
    pub fn cost_shares(&self, member: usize) -> Vec<(Option<CallId>, Polynomial)> {
        let mut calls: Vec<_> = self.paths.departures.iter().map(|&call| Some(self.paths[call].first)).collect();
        calls.sort();
        calls.dedup();
        let share = |call: Option<CallId>| {
            let charges: Vec<_> = self.charges().iter().map(|charge| self.owed_to(call, charge)).collect();
            let fact = self.pay_for(&charges, false).into_iter().next()?.swap_remove(member);
            let fact = fact.with_excess(&self.basis.entering_at(member, &fact.excess));
            Some((call, fact.bound(self.paths.members[member].signature.cost_slot())?)).filter(|it| !it.1.is_zero())
        };
        [None].into_iter().chain(calls).filter_map(share).collect()
    }

    /// The part of a cost that comes from one call in the text, or from no call.
    fn owed_to(&self, call: Option<CallId>, cost: &Form) -> Form {
        let part = |size: Size| match &self.paths[size].origin {
            Origin::OneOf(forms) => Form::envelope(&forms.iter().map(|it| self.owed_to(call, it)).collect::<Vec<_>>()),
            Origin::Output { call: made, .. } if call == Some(self.paths[*made].first) => Form::variable(size),
            Origin::Capped if call.is_none() => Form::variable(size),
            _ => Form::ZERO,
        };
        let constant = Form::constant(if call.is_none() { cost.constant } else { 0 });
        let parts: Vec<_> = cost.variables().map(part).chain([constant]).collect();
        Form::sum(parts.iter().map(|part| (1, part)))
    }

    /// The best way to pay for `charges` first, and then perhaps others.
    fn pay_for(&self, charges: &[Form], wants_alternatives: bool) -> Vec<Joint> {
        if self.paths.has_huge_cost {
            return vec![];
        }
        self.rows_left.set(limits::rows_for(self.paths.expressions));
        let is_fixed = self.paths.edges.is_empty() && charges.iter().all(|charge| charge.terms().len() == 0);
        let fits = charges.iter().all(|charge| charge.constant <= Fact::MAX_COEFFICIENT);
        let attempt = |payer, depth| {
            let amortisation = self.amortise(charges, payer, depth)?;
            let joint = self.facts_by(&amortisation, &[])?;
            Some((amortisation, joint))
        };
        let Some(plain) = (fits && !is_fixed).then(|| attempt(Payer::Key, None)).flatten() else {
            return self.facts_by_estimate(charges).into_iter().collect();
        };
        let depth = (growth_of(&plain.1).degree > 1).then(|| self.logarithmic_depth()).flatten();
        let by_levels = depth.as_ref().and_then(|depth| attempt(Payer::Key, Some(depth)));
        let (amortisation, first) = by_levels.filter(|it| growth_of(&it.1) < growth_of(&plain.1)).unwrap_or(plain);

        let mut found: Vec<_> = self.constant_cost(&amortisation, &first).into_iter().collect();
        found.push(first.clone());
        if wants_alternatives && let Some(exclusions) = self.exclusions(&amortisation, &first) {
            let depth = amortisation.levels.as_ref().map(|(_, depth)| *depth);
            let by_others = self.other_payers(&first).into_iter().filter_map(|payer| Some(attempt(payer, depth)?.1));
            let others = exclusions.iter().filter_map(|without| self.facts_by(&amortisation, without)).chain(by_others);
            found.extend(others.filter(|other| growth_of(other) <= growth_of(&first).max(Growth::LINEAR)));
        }
        found
    }

    /// A constant is the better bound however large it is, and the objective knows that only of small ones.
    fn constant_cost(&self, amortisation: &Amortisation, first: &Joint) -> Option<Joint> {
        let is_size = |&input: &Port| !self.input(input).is_tag();
        let degree = growth_of(first).degree.max(paying(first).any(|input| is_size(&input)).into());
        let weights = |(member, template): (usize, &'_ Template)| {
            (0..template.weights.len()).map(move |slot| Port { member, slot })
        };
        let sizes = amortisation.given.iter().enumerate().flat_map(weights).filter(is_size);
        let sizes = sizes.map(|Port { member, slot }| &amortisation.given[member].weights[slot]);
        let without: Vec<_> = sizes.chain(amortisation.proof.growing_remainders()).collect();
        let may_be_constant = degree > 0 && self.all_calls()?.growth().degree == 0;
        may_be_constant.then(|| self.facts_by(amortisation, &without))?.filter(|it| growth_of(it).degree == 0)
    }

    /// No one potential is the best for every caller: either list can pay for `zip`, and a map for a search of it.
    fn exclusions<'w>(&self, amortisation: &'w Amortisation, first: &Joint) -> Option<Vec<Vec<&'w Weight>>> {
        let sizes = paying(first).filter(|&input| !self.input(input).is_tag());
        let at_least = |Port { member, slot }| {
            let slots = self.paths.members[member].signature.inputs.at_least(slot);
            slots.map(|slot| &amortisation.given[member].weights[slot]).collect()
        };
        let mut exclusions: Vec<Vec<_>> = sizes.map(at_least).collect();
        if exclusions.len() > COST_ALTERNATIVES {
            return None;
        }
        if growth_of(first).degree > 0 && growth_of(first).logs > 0 {
            exclusions.push(amortisation.proof.growing_remainders().collect());
        }
        Some(exclusions)
    }

    /// The result of `take` can pay for it, and that of `reverse` can carry what its caller will spend.
    fn other_payers(&self, first: &Joint) -> Vec<Payer> {
        let has_result = (0..first.len()).any(|member| self.outputs(member).iter().any(|slot| slot.is_count()));
        match self.searched_map() {
            Some(_) if growth_of(first).degree > 0 => vec![Payer::Inputs],
            _ if has_result && paying(first).any(|input| !self.input(input).is_tag()) => {
                vec![Payer::Outputs, Payer::GenerousInputs]
            }
            _ => vec![],
        }
    }

    fn facts_by(&self, amortisation: &Amortisation, without: &[&Weight]) -> Option<Joint> {
        let paid = amortisation.solve(without)?;
        let mut excess = Summation::of(self, &paid, amortisation.levels.as_ref().map(|(_, depth)| *depth));
        excess.add(&paid.by_levels);
        let Amortised { denominator, given, left, .. } = paid;
        let fact = |(member, (inputs, left)): (usize, (_, Linear<usize>))| {
            let cost = Linear::variable(self.paths.members[member].signature.cost_slot());
            let outputs = Linear::sum([(denominator, &cost), (1, &left)]);
            Some(Fact { outputs, inputs, excess: excess.clone() }.in_lowest_terms()).filter(Fact::is_small)
        };
        given.into_iter().zip(left).enumerate().map(fact).collect()
    }

    /// The last resort, which takes no linear program: the dearest path, at every call.
    fn facts_by_estimate(&self, charges: &[Form]) -> Option<Joint> {
        let bound = self.estimate_all(charges).ok()?.times(&self.all_calls()?).ok()?;
        Some(self.paths.members.iter().map(|it| Fact::at_most(it.signature.cost_slot(), bound.clone())).collect())
    }
}

fn growth_of(joint: &Joint) -> Growth {
    joint[0].excess.growth()
}

/// The inputs that have a potential.
fn paying(joint: &Joint) -> impl Iterator<Item = Port> {
    joint.iter().enumerate().flat_map(|(member, fact)| fact.inputs.variables().map(move |slot| Port { member, slot }))
}
