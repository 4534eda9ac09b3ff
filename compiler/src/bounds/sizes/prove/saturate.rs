//! Finds the bounds that a question needs, and those that they need in turn, and no others.
//!
//! A question is tried with what is known. Each bound that it misses becomes a goal, and the rules are applied to the
//! goals until they find nothing more. A rule uses only what was found before it, so the argument is never circular.

use super::basis::Port;
use super::group::{Goal, Group, Search};
use super::slice::Slice;

/// Each says whether it found more. Those that give the lower degrees come first.
const RULES: [fn(&mut Group) -> bool; 8] = [
    |group| group.find_linear_results(),
    |group| group.count_declared_calls(),
    |group| group.count_all_calls(),
    |group| group.bound_arguments(),
    |group| group.count_some_calls(),
    |group| group.find_polynomial_results(),
    |group| group.bound_declared_results(),
    |group| group.bound_by_products(),
];

impl Group<'_> {
    /// The answer, once all that it needs has been searched for.
    pub fn settle<T>(&mut self, question: impl Fn(&Self) -> T) -> T {
        loop {
            let answer = question(self);
            if !self.is_waiting() {
                return answer;
            }
            self.saturate();
        }
    }

    pub fn saturate(&mut self) {
        self.adopt_goals();
        while RULES.iter().any(|rule| rule(self) | self.adopt_goals()) {}
    }

    /// Whether there are any new ones.
    fn adopt_goals(&mut self) -> bool {
        let missed = self.missed.take();
        self.found.goals.extend(&missed);
        if !missed.is_empty() {
            self.forget_estimates();
        }
        !missed.is_empty()
    }

    /// In a large group one proof serves many members, so it is cheaper to make them all than to ask for each.
    pub fn miss_everything(&self) {
        for (member, it) in self.paths.members.iter().enumerate() {
            (0..it.inputs.len()).for_each(|slot| self.miss(Goal::Input(Port { member, slot })));
            (0..it.classes.len()).for_each(|slot| self.miss(Goal::Output(Port { member, slot })));
        }
    }

    /// How many findings could bear on a proof in `slice`.
    fn progress_within(&self, slice: &Slice) -> usize {
        let inputs = self.found.invariants.keys().filter(|it| slice.has_input(&self.paths.members[it.member], it.slot));
        self.found.stages.len() + inputs.count() + self.found.facts.values().map(|facts| facts.len()).sum::<usize>()
    }

    /// Makes a search, unless it has failed already with all that is known now.
    pub fn attempt<T>(&self, search: Search, prove: impl FnOnce() -> Option<T>) -> Option<T> {
        let progress = match search {
            Search::LinearResult(output) if self.basis.is_small() => {
                let wished_for = self.direct(output).wished_for;
                let linear = |&port: &Port| self.facts(port).iter().filter(|fact| fact.excess.is_zero()).count();
                // With none, it would be the direct search again.
                Some(wished_for.iter().map(linear).sum()).filter(|&facts| facts > 0)?
            }
            Search::RisingArgument(Port { member, slot }) if self.basis.is_small() => {
                self.progress_within(&self.basis.slice([&self.paths.members[member].inputs[slot]]))
            }
            Search::PolynomialResult(output) if self.basis.is_small() => {
                self.progress_within(&self.basis.slice_of_outputs([output]))
            }
            Search::LinearResult(_) | Search::FallingArgument(_) | Search::AllCalls => self.found.progress.linear,
            Search::PolynomialResult(_) | Search::RisingArgument(_) | Search::SomeCalls => self.found.progress.any,
        };
        if self.is_waiting()
            || self.rows_left.get() == 0
            || self.found.failures.borrow().get(&search) == Some(&progress)
        {
            return None;
        }
        let proved = prove();
        if self.is_waiting() {
            return None;
        }
        if proved.is_none() {
            self.found.failures.borrow_mut().insert(search, progress);
        }
        proved
    }
}
