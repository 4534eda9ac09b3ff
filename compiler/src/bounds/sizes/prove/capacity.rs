//! The capacity of a group: a bound on every loop that runs during an activation.

use super::group::{Group, Unbounded};
use crate::bounds::sizes::algebra::Polynomial;
use crate::bounds::sizes::paths::CallId;
use crate::ir::Claim;

/// Why a group has none.
#[derive(Clone, Copy)]
pub enum Failure {
    /// The limit of this declaration is an `Int` with no bound.
    Declaration(usize),
    Recursion,
    /// This call is given something that has no bound, and its loops depend on that.
    Call(CallId, Unbounded),
    /// A value that is copied or compared has no bound.
    Traversal(Unbounded),
}

impl Failure {
    pub fn is_limit(&self) -> bool {
        matches!(self, Failure::Call(_, Unbounded::Limit(_)) | Failure::Traversal(Unbounded::Limit(_)))
    }
}

impl Group<'_> {
    pub fn capacity(&self) -> Result<Polynomial, Failure> {
        let limits: Vec<_> = self.paths.declared.iter().map(|declared| self.limit(declared)).collect();
        if let Some(declaration) = limits.iter().position(|limit| matches!(limit, Err(Unbounded::Word))) {
            return Err(Failure::Declaration(declaration));
        }
        // The first call takes a round too, even if no path can reach a second.
        let rounds =
            if self.paths.has_clock { self.rounds().ok_or(Failure::Recursion)? } else { Polynomial::default() };
        let mut capacity = rounds.clone();
        // A body under `@cost` may call back into the group, and each such call takes a round and costs 1.
        for (_, limit) in self.paths.declared.iter().zip(&limits).filter(|(it, _)| it.claim == Claim::Cost) {
            let each: Polynomial =
                [limit.clone().map_err(Failure::Traversal)?, Polynomial::constant(1u8)].into_iter().sum();
            capacity.add(&rounds.times(&each).map_err(|limit| Failure::Traversal(Unbounded::Limit(limit)))?);
        }
        let of_call = |&call: &CallId| {
            self.at_call(&self.summary_at(call).capacity, call).map_err(|why| Failure::Call(call, why))
        };
        let traversals = self.paths.traversals.iter().map(|calls| self.estimate(calls).map_err(Failure::Traversal));
        // All are looked up before any fails, so that all that is missing is searched for at once.
        for need in self.paths.departures.iter().map(of_call).chain(traversals).collect::<Vec<_>>() {
            capacity.cover(&need?);
        }
        // The capacity must cover an `Int` that may wrap, or that `Int` is given up on, and a limit cannot be.
        limits.iter().flatten().filter(|limit| !limit.fits_a_word()).for_each(|limit| capacity.cover(limit));
        Ok(capacity)
    }

    /// The calls of the members, and of the combinators that they execute in place.
    pub fn rounds(&self) -> Option<Polynomial> {
        let mut rounds = Polynomial::default();
        rounds.add_multiple(1 + self.paths.rounds_in_place as i128, &self.all_calls()?);
        Some(rounds)
    }
}
