//! Bounds a total by the number of elements times the largest of them.
//!
//! That covers a table from which an element is fetched and put back a little larger, where the total alone seems to double.

use super::basis::Port;
use super::group::{Estimate, Group, Unbounded};
use crate::bounds::sizes::algebra::Polynomial;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::signature::Slots;

impl Group<'_> {
    /// Whether it found more. It bounds only the inputs and the outputs that nothing else has.
    pub fn bound_by_products(&mut self) -> bool {
        let mut found = false;
        for input in self.open_inputs() {
            let it = &self.paths.members[input.member];
            if let Some(bound) = self.product(&it.signature.inputs, input.slot, |slot| self.estimate(&it.inputs[slot]))
            {
                self.found.invariants.insert(input, bound);
                self.make_progress();
                found = true;
            }
        }
        for output in self.open_outputs() {
            let slots = &self.paths.members[output.member].signature.outputs;
            if let Some(bound) =
                self.product(slots, output.slot, |slot| self.output_of_any_call(Port { slot, ..output }))
            {
                self.add_facts(output, [Fact::at_most(output.slot, bound)]);
                found = true;
            }
        }
        found
    }

    fn product(&self, slots: &Slots, total: usize, estimate: impl Fn(usize) -> Estimate) -> Option<Polynomial> {
        let [one, other] = slots.products().find(|&(slot, _)| slot == total)?.1.map(estimate);
        one.ok()?.times(&other.ok()?).ok().filter(|_| !self.is_waiting())
    }

    fn output_of_any_call(&self, output: Port) -> Estimate {
        let input = |slot: usize| self.estimate(&self.paths.members[output.member].inputs[slot]);
        let bound = self.by_facts(&self.facts(output), output.slot, input, |excess| Ok(excess.clone()));
        bound.unwrap_or(Err(Unbounded::Result(output)))
    }
}
