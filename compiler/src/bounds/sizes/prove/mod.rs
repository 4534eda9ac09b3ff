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

/// The summary of each member.
pub fn summarise<'a>(context: &Context<'a>, paths: &Paths<'a>) -> Vec<Summary<'a>> {
    let mut group = Group::new(context, paths);
    while group.find_linear_results() {}
    group.count_all_calls();
    group.count_by_consumption();
    while group.bound_arguments() || group.count_some_calls() || group.find_polynomial_results() {}
    group.summaries()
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
