//! Two recursions whose length is a theorem, and is not searched for: Euclid's algorithm, and a search of a map.

use super::group::Group;
use crate::bounds::sizes::algebra::{Linear, Polynomial};
use crate::bounds::sizes::paths::KnownStep;

/// By Lamé's theorem, since the 93rd Fibonacci number is no word. The first step may only swap the two.
const EUCLIDS_STEPS: u8 = 93;
/// An AVL tree that is higher has over 2^44 entries, which no run can hold.
const MAP_HEIGHT: u8 = 64;

impl Group<'_> {
    /// The step that every call within the group takes, if no path makes two.
    fn known_step(&self) -> Option<KnownStep> {
        let mut steps = self.paths.edges.iter().map(|&edge| self.paths[edge].step);
        let first = steps.next()??;
        (steps.all(|step| step == Some(first)) && self.paths.members.len() == 1 && self.paths.fan_out() == 1)
            .then_some(first)
    }

    pub fn count_known_steps(&self) -> Option<Polynomial> {
        Some(Polynomial::constant(match self.known_step()? {
            KnownStep::Euclid(_) => EUCLIDS_STEPS,
            KnownStep::Descent { .. } => MAP_HEIGHT,
        }))
    }

    /// The parameter that holds the map, if the group is a search of one.
    pub fn searched_map(&self) -> Option<usize> {
        if let KnownStep::Descent { param, .. } = self.known_step()? { Some(param) } else { None }
    }

    /// Counts a search by the height that its own map can have, where a bound may have a logarithm.
    ///
    /// An AVL tree of height `h` has at least `F(h + 2) - 1` entries, so `h` is at most 3/2 of their binary digits.
    pub fn count_by_height(&mut self) {
        if let Some(KnownStep::Descent { param, nodes }) = self.known_step() {
            let member = &self.paths.members[0];
            let entries: &Linear<_> = &member.inputs[member.signature.inputs.first_of(param) + nodes];
            let mut halves = Polynomial::default();
            halves.add_multiple(3, &self.variables_of(entries).log());
            if let [stage] = &mut self.found.stages[..] {
                (*stage, self.found.counts_halves) = (halves, true);
            }
        }
    }
}
