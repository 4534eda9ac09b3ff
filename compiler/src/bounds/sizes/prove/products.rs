//! Bounds a total by the number of elements times the largest of them.
//!
//! That covers a table from which an element is fetched and put back a little larger, where the total alone seems to double.

use super::group::{Estimate, Group, Unbounded};
use crate::bounds::sizes::algebra::Polynomial;
use crate::bounds::sizes::summary::Fact;

impl<'a> Group<'a, '_> {
    /// Whether it found more. It bounds only the inputs and the outputs that nothing else has.
    pub fn bound_by_products(&mut self) -> bool {
        let mut found = false;
        for (member, it) in self.paths.members.iter().enumerate() {
            for (total, factors) in it.signature.inputs.products() {
                if self.invariants[member][total].is_none() {
                    self.invariants[member][total] = product(factors.map(|slot| self.estimate(&it.inputs[slot])));
                    found |= self.invariants[member][total].is_some();
                }
            }
            for (total, factors) in it.signature.outputs.products() {
                if !self.facts[member].iter().any(|fact| fact.bounds(total))
                    && let Some(bound) = product(factors.map(|slot| self.output_of_any_call(member, slot)))
                {
                    self.facts[member].push(Fact::at_most(total, false, bound));
                    found = true;
                }
            }
        }
        if found {
            self.forget_estimates();
        }
        found
    }

    fn output_of_any_call(&self, member: usize, slot: usize) -> Estimate<'a> {
        let input = |slot: usize| self.estimate(&self.paths.members[member].inputs[slot]);
        let bound = self.by_facts(&self.facts[member], slot, input, |excess| Ok(excess.clone()));
        bound.unwrap_or(Err(Unbounded::Result { member, slot }))
    }
}

fn product([one, other]: [Estimate; 2]) -> Option<Polynomial> {
    one.ok()?.times(&other.ok()?).ok()
}
