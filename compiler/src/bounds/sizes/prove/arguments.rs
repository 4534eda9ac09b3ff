//! Bounds each input at every call of an activation, by a *potential*: a weighted sum of inputs that includes it.
//!
//! From a call to the next a potential may only fall, rise by a remainder, or be reset to a remainder.

use super::basis::Port;
use super::group::{Goal, Group, Search};
use super::premises::Maxima;
use super::proof::{Proof, Times};
use super::template::{Claim, Inputs};
use crate::bounds::sizes::algebra::{Linear, Polynomial, Weight};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    /// The potential is the input by itself.
    FallAlone,
    Fall,
    Rise,
    /// It is also reset wherever the input is given a value that has a bound already.
    Reset,
}

impl Group<'_> {
    /// Whether it found more. Potentials that only fall come first, since they add nothing to the degree.
    pub fn bound_arguments(&mut self) -> bool {
        self.bound_each(Search::FallingArgument, [Change::FallAlone, Change::Fall])
            || self.bound_each(Search::RisingArgument, [Change::Reset, Change::Rise])
    }

    fn bound_each(&mut self, search: fn(Port) -> Search, changes: [Change; 2]) -> bool {
        let mut found = false;
        for input in self.open_inputs() {
            let prove = || changes.iter().find_map(|&change| self.potential(input, change));
            if !self.found.invariants.contains_key(&input)
                && let Some((potentials, bound)) = self.attempt(search(input), prove)
            {
                self.keep_invariants(input, &potentials, &bound);
                found = true;
            }
        }
        found
    }

    /// Maxima come first, since the remainders of totals are smaller in terms of them.
    pub fn open_inputs(&self) -> Vec<Port> {
        let inputs = self.found.goals.iter().copied().filter_map(Goal::input);
        let mut open: Vec<_> = inputs.filter(|input| !self.found.invariants.contains_key(input)).collect();
        open.sort_by_key(|&input| !self.input(input).is_maximum());
        open
    }

    fn keep_invariants(&mut self, subject: Port, potentials: &[Linear<usize>], bound: &Polynomial) {
        for (member, potential) in potentials.iter().enumerate() {
            for (input, weight) in potential.terms().map(|(slot, weight)| (Port { member, slot }, weight)) {
                if input == subject || !(self.basis.is_small() || self.input(input).is_tag()) {
                    self.found.invariants.entry(input).or_insert_with(|| bound.clone().divided_by(weight));
                }
            }
        }
        self.make_progress();
    }

    /// A potential for each member, and a bound on them all.
    fn potential(&self, Port { member, slot }: Port, change: Change) -> Option<(Vec<Linear<usize>>, Polynomial)> {
        let slice = self.basis.slice([&self.paths.members[member].inputs[slot]]);
        let subject = self.input(Port { member, slot });
        let inputs = if change == Change::FallAlone { Inputs::None } else { self.widest_inputs(Maxima::None) };
        let mut proof = Proof::new(self);
        proof.maxima = Maxima::like(subject);
        let mut potentials = self.templates(&mut proof.program, inputs, &slice);
        potentials[member].weights[slot] = Weight::constant(1);
        for &edge in &self.paths.edges {
            let call = &self.paths[edge];
            if change == Change::Reset && call.target == Some(member) && self.estimate(&call.inputs[slot]).is_ok() {
                let mut claim = Claim::new();
                potentials[member].add_to(&mut claim, 1, &call.inputs);
                proof.require(&claim, call.path, None, Some(Times::Once));
            } else {
                let remainder = self.times_of(edge).filter(|_| matches!(change, Change::Rise | Change::Reset));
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
