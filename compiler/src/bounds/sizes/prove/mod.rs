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
mod group;
mod premises;
mod proof;
mod results;
mod template;

use std::rc::Rc;

use self::group::{Estimate, Group, Unbounded};
use super::algebra::Polynomial;
use super::context::Context;
use super::paths::Paths;
use super::signature::SlotKind;
use super::summary::{Bound, Summary};
use crate::ir::Expr;

/// The summary of each member.
pub fn summarise<'a>(context: &Context<'a>, paths: &Paths<'a>) -> Vec<Summary<'a>> {
    let group = bounded(context, paths);
    let mut summaries = group.summaries();
    if summaries[0].capacity.is_ok() {
        for (member, (summary, facts)) in summaries.iter_mut().zip(group.cost_facts()).enumerate() {
            summary.cost = facts.first().map(|fact| group.cost_by(member, fact));
            summary.facts.extend(facts.iter().map(|it| it.with_excess(&group.entering_at(member, &it.excess))));
        }
    }
    summaries
}

/// The cost of a call of `member`, divided among the group's own code and the calls that it makes out of the group.
pub fn shares<'a>(context: &Context<'a>, paths: &Paths<'a>, member: usize) -> Vec<(Option<&'a Expr>, Polynomial)> {
    bounded(context, paths).cost_shares(member)
}

fn bounded<'a, 'c>(context: &'c Context<'a>, paths: &'c Paths<'a>) -> Group<'a, 'c> {
    let mut group = Group::new(context, paths);
    while group.find_linear_results() {}
    group.find_crossed_results();
    group.count_all_calls();
    group.count_by_consumption();
    while group.bound_arguments() || group.count_some_calls() || group.find_polynomial_results() {}
    group
}

impl<'a> Group<'a, '_> {
    fn summaries(&self) -> Vec<Summary<'a>> {
        let calls = self.all_calls().ok_or_else(|| self.blame_recursion());
        let capacity = self.capacity(&calls);
        let summary = |member: usize| {
            let own = |bound: &Bound<'a>| bound.as_ref().map(|it| self.entering_at(member, it)).map_err(Rc::clone);
            let facts = self.facts[member].iter().map(|it| it.with_excess(&self.entering_at(member, &it.excess)));
            let result_size =
                self.result_size(member).map_err(|why| calls.clone().err().unwrap_or_else(|| self.blame(why)));
            let gap = result_size.as_ref().err().cloned();
            Summary {
                facts: facts.collect(),
                gap,
                capacity: own(&capacity),
                calls: own(&calls),
                result_size: own(&result_size),
                cost: None,
            }
        };
        (0..self.paths.members.len()).map(summary).collect()
    }

    /// A fault in a callee is reported first, since it may be the reason for those here.
    fn capacity(&self, calls: &Bound<'a>) -> Bound<'a> {
        let mut needs = vec![];
        for &call in &self.paths.departures {
            let need = &self.context.summary(self.paths[call].callee).capacity;
            needs.push((call, need.as_ref().map_err(|fault| self.met_at(call, fault))?));
        }
        // The first call takes a round too, even if no path can reach a second.
        let has_clock = self.context.groups.is_recursive(self.paths.members[0].function);
        let mut capacity = if has_clock { calls.clone()? } else { Polynomial::default() };
        let needs = needs.into_iter().map(|(call, need)| self.at_call(need, call));
        for need in needs.chain(self.paths.traversals.iter().map(|calls| self.estimate(calls))) {
            capacity.cover(&need.map_err(|why| self.blame(why))?);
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
