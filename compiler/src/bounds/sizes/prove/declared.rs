//! What a declaration gives: the run is held to its limit, so the analysis need not search.

use super::basis::Port;
use super::group::{Estimate, Group, Unbounded};
use super::proof::Proof;
use crate::bounds::sizes::algebra::{Polynomial, Weight};
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::{Declared, Form};
use crate::ir::Claim;

impl Group<'_> {
    /// Whether it found more. The one call that breaks a limit is counted too.
    pub fn count_declared_calls(&mut self) -> bool {
        let mut found = false;
        for member in 0..self.paths.members.len() {
            let mut marks =
                self.paths.declared.iter().filter(|it| it.member == member && it.claim == Claim::Calls).peekable();
            if self.found.declared.contains_key(&member) || marks.peek().is_none() {
                continue;
            }
            let mut bound = Polynomial::default();
            if marks.try_for_each(|mark| self.limit(mark).map(|limit| bound.cover(&limit))).is_ok()
                && !self.is_waiting()
            {
                bound.add(&Polynomial::constant(1u8));
                self.found.declared.insert(member, self.found.stages.len());
                self.add_stage(self.uncounted().filter(|&edge| self.paths[edge].caller == member).collect(), bound);
                found = true;
            }
        }
        found
    }

    /// Whether it found more. A linear limit is found as any fact is, but any other would lose to a fact of lower degree,
    /// such as "twice the argument", which a loop cannot use.
    pub fn bound_declared_results(&mut self) -> bool {
        let mut found = false;
        for (member, it) in self.paths.members.iter().enumerate() {
            let marks = self.paths.declared.iter().filter(|mark| mark.member == member && mark.claim == Claim::Size);
            let Some(limits) = marks.map(|mark| mark.limit.as_ref()).collect::<Option<Vec<_>>>() else { continue };
            let limit = Form::sum(limits.into_iter().map(|limit| (1, limit)));
            let Some(bound) = self.estimate(&limit).ok().filter(|bound| bound.growth().degree > 1) else { continue };
            if self.is_waiting() || self.found.sized.contains(&member) {
                continue;
            }
            for slot in (0..it.signature.outputs.slots.len()).filter(|&at| it.signature.outputs.slots[at].is_count()) {
                let mut proof = Proof::new(self);
                for (path, outputs) in &it.exits {
                    proof.require(&vec![(Weight::constant(1), outputs[slot].minus(&limit))], *path, None, None);
                }
                if proof.solve().is_some() {
                    self.add_facts(Port { member, slot }, [Fact::at_most(slot, bound.clone())]);
                    found = true;
                }
            }
            if !self.is_waiting() {
                self.found.sized.insert(member);
            }
        }
        found
    }

    pub fn limit(&self, declared: &Declared) -> Estimate {
        let limit = declared.limit.as_ref().ok_or(Unbounded::Word)?;
        if declared.is_at_start { Ok(self.variables_of(limit)) } else { self.estimate(limit) }
    }
}
