//! Recognises the functions that copy or box data, by their structure. The tiers that evaluate by value share the
//! data instead of calling one, at no cost.
//!
//! [`check`] runs a function on unknown data, and proves that it gives that data back, twice or in a box, if its
//! clocks last. The proof is a [`Walks`] node, which says what the data must look like and where each round is taken.

mod check;
mod evaluate;
mod walk;

use rustc_hash::FxHashMap;

pub use self::walk::{Heap, Node, NodeId, Verdict, Walks};
use super::captures::Captures;
use super::pattern::{Count, Pattern, Symbol, Viewed};
use super::roles::Roles;
use crate::Module;

/// What a function gives for the data `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// `x ⊗ x`
    Copies,
    /// `!x`
    Box,
}

/// A function that is proved to copy or box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Copier {
    pub gives: Gives,
    pub walk: NodeId,
    pub clocks: Clocks,
}

/// The clocks that a walk starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clocks {
    has_the_runs: bool,
    shortest_fixed: Option<u64>,
}

impl Clocks {
    fn add(&mut self, count: Count) {
        match count {
            Count::Clock => self.has_the_runs = true,
            Count::Fixed(count) => self.shortest_fixed = Some(self.shortest_fixed.map_or(count, |it| it.min(count))),
        }
    }

    /// None of the clocks is shorter than all of these.
    pub fn shortest(self) -> impl Iterator<Item = Count> {
        self.has_the_runs.then_some(Count::Clock).into_iter().chain(self.shortest_fixed.map(Count::Fixed))
    }
}

pub struct Copies<'a> {
    module: &'a Module,
    roles: &'a Roles,
    captures: Captures<'a>,
    known: FxHashMap<Pattern, Option<Copier>>,
    pub walks: Walks,
    /// The subterms that checking may still evaluate.
    fuel: usize,
}

/// Checking may evaluate this many subterms, and as many again for each in the module.
const FUEL: usize = 1 << 22;
const FUEL_PER_TERM: usize = 64;

impl<'a> Copies<'a> {
    pub fn new(module: &'a Module, roles: &'a Roles) -> Self {
        let (captures, fuel) = (Captures::new(module), FUEL + FUEL_PER_TERM * module.term_count());
        Copies { module, roles, captures, known: FxHashMap::default(), walks: Walks::default(), fuel }
    }

    /// If this call copies or boxes some data: how, and the data. That is the argument, or comes in it with a clock.
    pub fn recognise<'v, V: Viewed>(&mut self, function: &'v V, argument: &'v V) -> Option<(Copier, &'v V)> {
        let (pattern, data) = Pattern::of_call(function, argument)?;
        // The clocks of a copy are its own, so it is given none that has been started.
        let data = data.filter(|_| !pattern.0.iter().any(|(symbol, _)| matches!(symbol, Symbol::Rounds(_))))?;
        if let Some(known) = self.known.get(&pattern) {
            return Some(((*known)?, data));
        }
        // A function that comes back to the same call without taking a round is no copy.
        self.known.insert(pattern.clone(), None);
        let copier = check::prove(self, &pattern);
        self.known.insert(pattern, copier);
        Some((copier?, data))
    }
}
