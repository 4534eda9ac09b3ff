//! What callers can ask about a function. The answers are in the slots of its signature.
//!
//! Only the capacity is found at once, since every call needs it. Each other question starts from what that took, and
//! from nothing that another has found, so no answer depends on what was asked before.

use std::cell::OnceCell;
use std::rc::Rc;

use soft_runtime::deep;

use super::basis::{Basis, Facts, Memo, Port};
use super::capacity::Failure;
use super::group::{Findings, Group};
use crate::bounds::sizes::algebra::{Linear, Polynomial, Solver};
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::{CallId, Hazard, Paths};
use crate::bounds::sizes::precision::Precision;
use crate::bounds::sizes::signature::Signature;

pub struct GroupSummary {
    pub(super) basis: Basis,
    found: Findings,
    pub(super) has_given_up: bool,
    pub(super) capacity: Result<Polynomial, Failure>,
    /// A bound on the `Int`s that were taken not to wrap. All the rest holds as long as this fits a word.
    magnitude: Polynomial,
    facts: Memo<Port, Facts>,
    /// For each member: the best fact alone, and with its alternatives.
    cost: [OnceCell<Vec<Vec<Fact>>>; 2],
    exact: OnceCell<Vec<Option<Linear<usize>>>>,
}

impl GroupSummary {
    /// Fails with what was taken not to make an `Int` wrap, and may.
    pub fn prove(paths: Paths, solver: Rc<Solver>) -> Result<GroupSummary, Vec<Hazard>> {
        let basis = Basis::new(paths, solver);
        let mut group = Group::new(&basis, Findings::default());
        if !basis.is_small() {
            group.miss_everything();
        }
        group.saturate();
        let capacity = group.settle(Group::capacity);
        let magnitude =
            capacity.as_ref().map_or(Ok(Polynomial::default()), |it| group.settle(|group| group.magnitude(it)))?;
        let (has_given_up, found) = (group.has_given_up.get(), group.found);
        let (facts, cost, exact) = Default::default();
        Ok(GroupSummary { basis, found, has_given_up, capacity, magnitude, facts, cost, exact })
    }

    pub fn has_capacity(&self) -> bool {
        self.capacity.is_ok()
    }

    pub fn met_a_limit(&self) -> bool {
        self.has_given_up || self.capacity.as_ref().is_err_and(Failure::is_limit)
    }

    pub(super) fn resume(&self) -> Group<'_> {
        Group::new(&self.basis, self.found.clone())
    }

    /// The cost of a call of `member`, divided among the group's own code and the calls that it makes out of the group.
    pub fn shares(&self, member: usize) -> Vec<(Option<CallId>, Polynomial)> {
        self.resume().for_cost().settle(|group| group.cost_shares(member))
    }

    fn facts(&self, output: Port) -> Facts {
        self.facts.get_or(output, || match self.found.facts.get(&output) {
            _ if output.slot == self.basis.paths.members[output.member].signature.cost_slot() => {
                self.cost_facts(output.member, true)
            }
            Some(known) => self.for_callers(output, known),
            None if self.basis.is_small() => {
                self.for_callers(output, &self.resume().settle(|group| group.facts(output)))
            }
            None => Facts::default(),
        })
    }

    fn cost_facts(&self, member: usize, wants_alternatives: bool) -> Facts {
        let wants_alternatives = wants_alternatives || self.cost[1].get().is_some();
        let find = || self.resume().for_cost().settle(|group| group.cost_facts(wants_alternatives));
        let slot = self.basis.paths.members[member].signature.cost_slot();
        self.for_callers(Port { member, slot }, &self.cost[usize::from(wants_alternatives)].get_or_init(find)[member])
    }

    fn for_callers(&self, output: Port, facts: &[Fact]) -> Facts {
        facts.iter().map(|fact| fact.with_excess(&self.basis.entering_at(output.member, &fact.excess))).collect()
    }
}

/// That of one member of a group that has a capacity.
#[derive(Clone)]
pub struct Summary {
    group: Rc<GroupSummary>,
    member: usize,
    /// It covers every loop that runs during a call.
    pub capacity: Polynomial,
    pub magnitude: Polynomial,
}

impl Summary {
    /// For the function at this place in the group.
    pub fn of(group: Rc<GroupSummary>, place: usize) -> Option<Summary> {
        let member = group.basis.paths.members.binary_search_by_key(&place, |member| member.place).ok()?;
        let [capacity, magnitude] =
            [group.capacity.as_ref().ok()?, &group.magnitude].map(|bound| group.basis.entering_at(member, bound));
        Some(Summary { group, member, capacity, magnitude })
    }

    pub fn precision(&self) -> Precision {
        self.group.basis.paths.precision
    }

    fn signature(&self) -> &Signature {
        &self.group.basis.paths.members[self.member].signature
    }

    /// Those that bound one output, or the cost. The first is the best for most callers.
    pub fn facts(&self, slot: usize) -> Facts {
        self.group.facts(Port { member: self.member, slot })
    }

    /// The inputs that those facts may mention.
    pub fn sources(&self, slot: usize) -> Rc<[usize]> {
        self.group.basis.sources(Port { member: self.member, slot })
    }

    /// For each output. An `Int` that no fact bounds has no bound, however it was made.
    pub fn classes(&self) -> Vec<Class> {
        let class = |(slot, &class): (usize, &Class)| {
            let is_in_doubt = class == Class::Bounded && self.signature().outputs.slots[slot].is_word();
            if is_in_doubt && self.facts(slot).is_empty() { Class::Wild } else { class }
        };
        self.group.basis.paths.members[self.member].classes.iter().enumerate().map(class).collect()
    }

    /// What the result equals, if it is an `Int` and is linear in the inputs.
    pub fn exact(&self) -> Option<&Linear<usize>> {
        let find = || deep(|| self.group.resume().settle(Group::exact_results).unwrap_or_default());
        self.group.exact.get_or_init(find).get(self.member)?.as_ref()
    }

    pub fn cost(&self) -> Option<Polynomial> {
        self.best_cost().first()?.bound(self.signature().cost_slot())
    }

    /// Only the first fact about the cost, which is all that a caller needs if it knows nothing of its arguments.
    pub fn best_cost(&self) -> Facts {
        deep(|| self.group.cost_facts(self.member, false)).iter().take(1).cloned().collect()
    }

    /// A bound on the recursive constructors of the result.
    pub fn result_size(&self) -> Option<Polynomial> {
        let outputs = self.signature().outputs.slots.iter().enumerate();
        outputs.filter(|(_, slot)| slot.is_count()).map(|(slot, _)| self.bound(slot)).sum()
    }

    /// A bound on the calls within the group that one call makes, itself included.
    #[cfg(test)]
    pub fn calls(&self) -> Option<Polynomial> {
        Some(self.group.basis.entering_at(self.member, &self.group.resume().rounds()?))
    }

    fn bound(&self, slot: usize) -> Option<Polynomial> {
        self.facts(slot).iter().filter_map(|fact| fact.bound(slot)).min_by_key(|bound| bound.growth().degree)
    }
}
