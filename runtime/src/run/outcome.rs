//! What a finished run gives.

use num_bigint::BigUint;

use crate::calculus::{Data, Measures};

/// A finished run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The normal form.
    pub value: T,
    /// The β and bang steps, with the charges for native word operations. The count stops at `u64::MAX`.
    pub steps: u64,
    /// The work of the fast machine: rounds, cells, tests and word operations. A pure or a reference run has none.
    pub cost: Option<u64>,
    /// The measures of the term that was run, arguments and clock included.
    pub measures: Measures,
    /// Whether the fast machine compiled the term to first-order code, which it does for most functions on data.
    pub is_optimised: bool,
}

/// An [`Outcome`] with only the measures that are quick to find.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The normal form.
    pub value: Data,
    /// As [`Outcome::steps`].
    pub steps: u64,
    /// As [`Outcome::cost`].
    pub cost: Option<u64>,
    /// As [`Measures::bound`].
    pub bound: BigUint,
    /// As [`Measures::depth`].
    pub depth: u32,
    /// As [`Measures::rank`].
    pub rank: BigUint,
    /// What gave the value.
    pub tier: Tier,
}

/// A part of the fast machine, or the reference reducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tier {
    /// Machine code.
    Native,
    /// Register code.
    Interpreter,
    /// The term as it stands, evaluated by value.
    Direct,
    /// The term as it stands, evaluated by name.
    General,
    /// The paper's rules.
    Reference,
}
