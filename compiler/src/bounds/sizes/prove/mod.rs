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
mod premises;
mod proof;
mod results;
mod template;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::bounds::{Estimate, Unbounded};
use super::algebra::Polynomial;
use super::paths::{CallId, Form, Origin, Paths, Size};
use super::signature::SlotKind;
use super::summary::{Bound, Fact, Summary};
use super::{Context, Effort, limits};

struct Group<'a, 'c> {
    context: &'c Context<'a>,
    paths: &'c Paths<'a>,
    /// For each member. An excess here covers all the calls of the activation.
    facts: Vec<Vec<Fact>>,
    /// For each input of each member, a bound on it at every call of the activation.
    invariants: Vec<Vec<Option<Polynomial>>>,
    /// Each bounds the calls that go on to make one of certain calls first.
    stages: Vec<Polynomial>,
    stage_of: FxHashMap<CallId, usize>,
    /// What follows from the above, for each size.
    estimates: RefCell<FxHashMap<Size, Estimate<'a>>>,
    /// The inequalities that further proofs may have between them.
    rows_left: Cell<usize>,
}

/// The summary of each member.
pub fn summarise<'a>(context: &Context<'a>, paths: &Paths<'a>) -> Vec<Summary<'a>> {
    let mut group = Group {
        context,
        paths,
        facts: vec![vec![]; paths.members.len()],
        invariants: paths.members.iter().map(|member| vec![None; member.inputs.len()]).collect(),
        stages: vec![],
        stage_of: FxHashMap::default(),
        estimates: RefCell::default(),
        rows_left: Cell::new(limits::ALL_ROWS + limits::ROWS_PER_EXPRESSION * paths.expressions),
    };
    while group.find_linear_results() {}
    group.count_all_calls();
    group.count_by_consumption();
    while group.bound_arguments() || group.count_some_calls() || group.find_polynomial_results() {}
    group.summaries()
}

impl<'a> Group<'a, '_> {
    fn is_thorough(&self) -> bool {
        self.context.effort == Effort::Thorough
    }

    /// Whether a proof was too large to try. What was found until then still holds.
    fn has_given_up(&self) -> bool {
        self.rows_left.get() == 0
    }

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

    /// A form in the inputs of members, as it is at the start of the activation.
    fn variables_of(&self, form: &Form) -> Polynomial {
        let mut sum = Polynomial::default();
        sum.add_multiple(form.constant, &Polynomial::constant(1u8));
        form.terms().for_each(|(size, factor)| sum.add_multiple(factor, &Polynomial::variable(size.0)));
        sum
    }

    /// A bound for the activations that start at `member`, in the slots of its inputs.
    fn entering_at(&self, member: usize, bound: &Polynomial) -> Polynomial {
        bound.rename(|size| match self.paths[Size(size)].origin {
            Origin::Input { member: owner, slot } if owner == member => Some(slot),
            _ => None,
        })
    }
}
