//! What is given and not searched for: a declared limit, and the length of Euclid's algorithm.

use std::rc::Rc;

use super::group::{Estimate, Group, Unbounded};
use super::proof::Proof;
use crate::bounds::sizes::algebra::{Polynomial, Weight};
use crate::bounds::sizes::fault::{Cause, Fault};
use crate::bounds::sizes::paths::{Declared, Form};
use crate::bounds::sizes::summary::Fact;
use crate::ir::Claim;

/// By Lamé's theorem, since the 93rd Fibonacci number is no word. The first step may only swap the two.
const EUCLIDS_STEPS: u8 = 93;

impl<'a> Group<'a, '_> {
    /// Whether it found more. The one call that breaks a limit is counted too.
    pub fn count_declared_calls(&mut self) -> bool {
        let mut found = false;
        for member in 0..self.declared.len() {
            let mut marks =
                self.paths.declared.iter().filter(|it| it.member == member && it.claim == Claim::Calls).peekable();
            if self.declared[member].is_some() || marks.peek().is_none() {
                continue;
            }
            let mut bound = Polynomial::default();
            if marks.try_for_each(|mark| self.limit(mark).map(|limit| bound.cover(&limit))).is_ok() {
                bound.add(&Polynomial::constant(1u8));
                self.declared[member] = Some(self.stages.len());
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
            if !self.sized.insert(member) {
                continue;
            }
            for slot in (0..it.signature.outputs.slots.len()).filter(|&at| it.signature.outputs.slots[at].is_count()) {
                let mut proof = Proof::new(self);
                for (path, outputs) in &it.exits {
                    proof.require(&vec![(Weight::constant(1), outputs[slot].minus(&limit))], *path, None, None);
                }
                if proof.solve().is_some() {
                    self.facts[member].push(Fact::at_most(slot, false, bound.clone()));
                    found = true;
                }
            }
        }
        if found {
            self.forget_estimates();
        }
        found
    }

    pub fn limit(&self, declared: &Declared) -> Estimate<'a> {
        let limit = declared.limit.as_ref().ok_or(Unbounded::Word)?;
        if declared.is_at_start { Ok(self.variables_of(limit)) } else { self.estimate(limit) }
    }

    /// The fault of a declaration whose limit is an `Int` with no bound.
    pub fn unbounded_limit(&self) -> Option<Rc<Fault<'a>>> {
        let declared = self.paths.declared.iter().find(|it| matches!(self.limit(it), Err(Unbounded::Word)))?;
        Some(Fault::new(Cause::Word { expr: declared.expr }, self.paths.members[declared.member].function))
    }

    pub fn count_euclids_steps(&mut self) {
        let mut steps = self.paths.edges.iter().map(|&edge| self.paths[edge].euclid);
        if steps.next().is_some_and(|first| first.is_some() && steps.all(|it| it == first)) && self.paths.fan_out() == 1
        {
            self.add_stage(self.uncounted().collect(), Polynomial::constant(EUCLIDS_STEPS));
        }
    }
}
