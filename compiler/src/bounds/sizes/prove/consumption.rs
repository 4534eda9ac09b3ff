//! Bounds the calls of an activation by amortisation (Hofmann and Jost, 2003).
//!
//! Each call costs 1, which its caller pays from a measure of its inputs. What a call does not spend comes back in its
//! result, as the text that a parser has not read does.

use super::group::Group;
use super::proof::{Proof, Proved};
use super::template::{Claim, Inputs};
use crate::bounds::sizes::algebra::{Polynomial, Weight};
use crate::bounds::sizes::paths::{Form, Path};

impl Group<'_> {
    pub fn count_by_consumption(&self) -> Option<Polynomial> {
        if !self.is_detailed() || self.paths.fan_out() < 2 {
            return None;
        }
        let mut proof = Proof::new(self);
        let given = self.templates(&mut proof.program, Inputs::WithoutMaxima, self.basis.tested());
        let mut left = self.leftovers(self.basis.tested(), |_| proof.program.unknown(1));
        left.iter_mut().for_each(|template| template.constant = proof.program.unknown(1));
        let spent = |member: usize, path: Path| {
            let mut claim = Claim::new();
            given[member].add_to(&mut claim, -1, &self.paths.members[member].inputs);
            for call in self.paths.up_to(path.last_call) {
                claim.push((Weight::constant(1), Form::constant(1)));
                given[self.paths.target(call)].add_to(&mut claim, 1, &self.paths[call].inputs);
                left[self.paths.target(call)].add_to(&mut claim, -1, &self.paths[call].output_forms());
            }
            claim
        };
        for &edge in &self.paths.edges {
            let call = &self.paths[edge];
            let mut claim = spent(call.caller, call.path);
            claim.push((Weight::constant(1), Form::constant(1)));
            given[self.paths.target(edge)].add_to(&mut claim, 1, &call.inputs);
            proof.require(&claim, call.path, None, None);
        }
        for (index, member) in self.paths.members.iter().enumerate() {
            for (path, result) in &member.exits {
                let mut claim = spent(index, *path);
                left[index].add_to(&mut claim, 1, result);
                proof.require(&claim, *path, None, None);
            }
        }
        let Proved { solution, .. } = proof.solve()?;
        let bound = self.at_start(&given.iter().map(|it| it.solved(&solution)).collect::<Vec<_>>());
        Some(bound.divided_by(solution.denominator))
    }
}
