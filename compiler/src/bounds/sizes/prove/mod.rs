//! Bounds the calls, the arguments and the results of one recursive group, each with the help of the others.
//!
//! An *activation* is a call from outside the group, with all the calls within the group that it leads to. Every
//! polynomial here is in the inputs of that first call. Its variables are the `Size`s of the inputs of all the
//! members, of which those of the members that were not called first stand for zero.

mod arguments;
mod blame;
mod bounds;
mod calls;
mod consumption;
mod cost;
mod declared;
mod group;
mod premises;
mod products;
mod proof;
mod results;
mod template;
mod words;

use std::rc::Rc;

use self::group::{Estimate, Group, Unbounded};
use self::proof::Proof;
use super::algebra::{Polynomial, Weight};
use super::assumption::Class;
use super::context::Context;
use super::fault::Fault;
use super::paths::Paths;
use super::signature::SlotKind;
use super::summary::{Bound, Summary};
use crate::ir::Expr;

/// The summary of each member, or else the expressions that were taken not to wrap, and may.
pub fn summarise<'a>(context: &Context<'a>, paths: &Paths<'a>) -> Result<Vec<Summary<'a>>, Vec<&'a Expr>> {
    let refused = |fault: Rc<Fault<'a>>| Ok(paths.members.iter().map(|_| Summary::refused(fault.clone())).collect());
    // A fault in a callee is reported first, since it may be the reason for those here.
    if let Some(fault) = Group::new(context, paths).fault_in_a_callee() {
        return refused(fault);
    }
    let group = bounded(context, paths);
    let calls = group.all_calls().ok_or_else(|| group.blame_recursion());
    let capacity = match group.unbounded_limit().map_or_else(|| group.capacity(&calls), Err) {
        Ok(capacity) => capacity,
        Err(fault) => return refused(fault),
    };
    let magnitude = group.magnitude(&capacity)?;
    let mut summaries = group.summaries(&calls, &Ok(capacity), &magnitude);
    for (member, (summary, facts)) in summaries.iter_mut().zip(group.cost_facts()).enumerate() {
        summary.cost = facts.first().map(|fact| group.cost_by(member, fact));
        summary.facts.extend(facts.iter().map(|it| it.with_excess(&group.entering_at(member, &it.excess))));
    }
    Ok(summaries)
}

/// Whether every output of the one member is at most zero, on every path.
pub fn outputs_are_at_most_zero<'a>(context: &Context<'a>, paths: &Paths<'a>) -> bool {
    let group = Group::new(context, paths);
    let mut proof = Proof::new(&group);
    for (path, outputs) in &paths.members[0].exits {
        outputs
            .iter()
            .for_each(|output| proof.require(&vec![(Weight::constant(1), output.clone())], *path, None, None));
    }
    proof.solve().is_some()
}

/// The cost of a call of `member`, divided among the group's own code and the calls that it makes out of the group.
pub fn shares<'a>(context: &Context<'a>, paths: &Paths<'a>, member: usize) -> Vec<(Option<&'a Expr>, Polynomial)> {
    bounded(context, paths).cost_shares(member)
}

fn bounded<'a, 'c>(context: &'c Context<'a>, paths: &'c Paths<'a>) -> Group<'a, 'c> {
    let mut group = Group::new(context, paths);
    while group.find_linear_results() {}
    group.find_crossed_results();
    group.count_declared_calls();
    group.count_euclids_steps();
    group.count_by_halving();
    group.count_all_calls();
    group.count_by_consumption();
    while group.bound_arguments()
        || group.count_declared_calls()
        || group.count_some_calls()
        || group.find_polynomial_results()
        || group.bound_declared_results()
        || group.bound_by_products()
    {}
    group
}

impl<'a> Group<'a, '_> {
    fn summaries(&self, calls: &Bound<'a>, capacity: &Bound<'a>, magnitude: &Polynomial) -> Vec<Summary<'a>> {
        let exact = self.exact_results().unwrap_or_default();
        let summary = |member: usize| {
            let own = |bound: &Bound<'a>| bound.as_ref().map(|it| self.entering_at(member, it)).map_err(Rc::clone);
            let facts = self.facts[member].iter().map(|it| it.with_excess(&self.entering_at(member, &it.excess)));
            let result_size =
                self.result_size(member).map_err(|why| calls.clone().err().unwrap_or_else(|| self.blame(why)));
            let gap = result_size.as_ref().err().cloned();
            Summary {
                facts: facts.collect(),
                gap,
                capacity: own(capacity),
                calls: own(calls),
                result_size: own(&result_size),
                cost: None,
                classes: self.classes_of_outputs(member),
                exact: exact.get(member).cloned().flatten(),
                magnitude: self.entering_at(member, magnitude),
            }
        };
        (0..self.paths.members.len()).map(summary).collect()
    }

    /// An `Int` that no fact bounds has no bound, however it was made.
    fn classes_of_outputs(&self, member: usize) -> Vec<Class> {
        let it = &self.paths.members[member];
        let has_bound = |slot: usize| {
            !it.signature.outputs.slots[slot].is_word() || self.facts[member].iter().any(|fact| fact.bounds(slot))
        };
        let class = |(slot, &class): (usize, &Class)| {
            if class == Class::Bounded && !has_bound(slot) { Class::Wild } else { class }
        };
        it.classes.iter().enumerate().map(class).collect()
    }

    fn fault_in_a_callee(&self) -> Option<Rc<Fault<'a>>> {
        self.paths
            .departures
            .iter()
            .find_map(|&call| Some(self.met_at(call, self.summary_at(call).capacity.as_ref().err()?)))
    }

    fn capacity(&self, calls: &Bound<'a>) -> Bound<'a> {
        // The first call takes a round too, even if no path can reach a second.
        let has_clock = self.context.groups.is_recursive(self.paths.members[0].function);
        let mut capacity = if has_clock { calls.clone()? } else { Polynomial::default() };
        for &call in &self.paths.departures {
            let need = self.at_call(self.summary_at(call).capacity.as_ref().map_err(Rc::clone)?, call);
            capacity.cover(&need.map_err(|why| self.blame_at(call, why))?);
        }
        // The capacity must cover an `Int` that may wrap, or that `Int` is given up on, and a limit cannot be.
        let limits = self.paths.declared.iter().filter_map(|declared| self.limit(declared).ok());
        limits.filter(|limit| !limit.fits_a_word()).for_each(|limit| capacity.cover(&limit));
        for calls in &self.paths.traversals {
            capacity.cover(&self.estimate(calls).map_err(|why| self.blame(why))?);
        }
        Ok(capacity)
    }

    fn result_size(&self, member: usize) -> Estimate<'a> {
        let it = &self.paths.members[member];
        let slots = it.signature.outputs.slots.iter().enumerate();
        let own_input = |slot: usize| Ok(self.variables_of(&it.inputs[slot]));
        let counts = slots.filter(|(_, slot)| matches!(slot.kind, SlotKind::Count(_))).map(|(slot, _)| {
            let by_fact = self.by_facts(&self.facts[member], slot, own_input, |excess| Ok(excess.clone()));
            by_fact.unwrap_or(Err(Unbounded::Result { member, slot }))
        });
        counts.sum()
    }
}
