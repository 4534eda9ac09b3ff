//! Bounds each input at every call of an activation, by a *potential*: a weighted sum of inputs that includes it.
//!
//! From a call to the next a potential may only fall, rise by a remainder, or be reset to a remainder.

use super::group::{Group, SMALL_GROUP};
use super::proof::{Proof, Times};
use super::template::{Claim, Inputs};
use crate::bounds::sizes::algebra::{Linear, Polynomial, Weight};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Fall,
    Rise,
    /// It is also reset wherever the input is given a value that has a bound already.
    Reset,
}

impl Group<'_, '_> {
    /// Whether it found more. Potentials that only fall come first, since they add nothing to the degree.
    pub fn bound_arguments(&mut self) -> bool {
        let (narrow, wide) = (Inputs::None, self.widest_inputs());
        let attempts: [&[_]; 2] =
            [&[(narrow, Change::Fall), (wide, Change::Fall)], &[(wide, Change::Reset), (wide, Change::Rise)]];
        attempts.into_iter().any(|attempts| {
            let mut found = false;
            for (member, slot) in self.unbounded_inputs() {
                if self.invariants[member][slot].is_none()
                    && !self.has_given_up()
                    && let Some((potentials, bound)) =
                        attempts.iter().find_map(|&(inputs, change)| self.potential(member, slot, inputs, change))
                {
                    self.keep((member, slot), &potentials, &bound);
                    found = true;
                }
            }
            found
        })
    }

    /// Maxima come first, since the remainders of totals are smaller in terms of them.
    fn unbounded_inputs(&self) -> Vec<(usize, usize)> {
        let slot = |(member, slot): (usize, usize)| &self.paths.members[member].signature.inputs.slots[slot];
        let all =
            self.invariants.iter().enumerate().flat_map(|(member, it)| (0..it.len()).map(move |slot| (member, slot)));
        let mut inputs: Vec<_> =
            all.filter(|&it| self.invariants[it.0][it.1].is_none() && !slot(it).is_tag()).collect();
        inputs.retain(|&(member, slot)| self.may_weigh(&self.paths.members[member], slot));
        inputs.sort_by_key(|&input| !slot(input).is_maximum());
        inputs
    }

    fn keep(&mut self, subject: (usize, usize), potentials: &[Linear<usize>], bound: &Polynomial) {
        for (member, potential) in potentials.iter().enumerate() {
            for (slot, weight) in potential.terms() {
                let is_tag = self.paths.members[member].signature.inputs.slots[slot].is_tag();
                if (member, slot) == subject || (potentials.len() > SMALL_GROUP && !is_tag) {
                    self.invariants[member][slot].get_or_insert_with(|| bound.clone().divided_by(weight));
                }
            }
        }
        self.forget_estimates();
    }

    /// A potential for each member, and a bound on them all.
    fn potential(
        &self,
        member: usize,
        slot: usize,
        inputs: Inputs,
        change: Change,
    ) -> Option<(Vec<Linear<usize>>, Polynomial)> {
        let mut proof = Proof::new(self);
        let mut potentials = self.templates(&mut proof.program, inputs);
        potentials[member].weights[slot] = Weight::constant(1);
        for &edge in &self.paths.edges {
            let call = &self.paths[edge];
            if change == Change::Reset && call.target == Some(member) && self.estimate(&call.inputs[slot]).is_ok() {
                let mut claim = Claim::new();
                potentials[member].add_to(&mut claim, 1, &call.inputs);
                proof.require(&claim, call.path, None, Some(Times::Once));
            } else {
                let remainder = self.times_of(edge).filter(|_| change != Change::Fall);
                proof.require(&self.descent(&potentials, [edge], edge, Weight::ZERO), call.path, None, remainder);
            }
        }
        let proved = proof.solve()?;
        let solved: Vec<_> = potentials.iter().map(|potential| potential.solved(&proved.solution)).collect();
        let mut bound = self.at_start(&solved);
        bound.add(&proved.remainder);
        Some((solved, bound))
    }
}
