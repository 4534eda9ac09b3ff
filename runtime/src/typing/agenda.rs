//! The goals that remain. One that needs the form of an unknown type waits until something else reveals it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::Ty;
use crate::TermId;

/// To show that `term` has the type `expected`.
pub(super) struct Goal {
    pub term: TermId,
    pub expected: Ty,
    /// Which use of a definition without a signature the term lies in, or 0 in the definition being checked.
    pub copy: usize,
    pub stage: Stage,
}

pub(super) enum Stage {
    Start,
    /// `head` has the type `found`, and each of `calls`, from the last, applies it to one more argument.
    Applying {
        head: TermId,
        found: Ty,
        calls: Vec<TermId>,
    },
    /// The value that this `let` takes apart has the type `found`.
    Splitting {
        found: Ty,
    },
}

#[derive(Default)]
pub(super) struct Agenda {
    /// The last is done first.
    pub ready: Vec<Goal>,
    waiting: FxHashMap<Ty, Vec<Goal>>,
    /// The unknowns that have been waited for, in order.
    awaited: VecDeque<Ty>,
}

impl Agenda {
    pub fn wait(&mut self, unknown: Ty, goal: Goal) {
        self.waiting.entry(unknown).or_default().push(goal);
        self.awaited.push_back(unknown);
    }

    pub fn wake(&mut self, solved: Ty) {
        self.ready.extend(self.waiting.remove(&solved).into_iter().flatten().rev());
    }

    /// The unknown that has been waited for longest.
    pub fn longest_awaited(&mut self) -> Option<Ty> {
        std::iter::from_fn(|| self.awaited.pop_front()).find(|unknown| self.waiting.contains_key(unknown))
    }
}
