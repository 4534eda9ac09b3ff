//! The ways in which a run can end without a result.

use num_bigint::BigUint;

use crate::calculus::formation::FormationError;
use crate::calculus::limits::TooLarge;
use crate::calculus::term::DefId;

/// Why a run did not start, or gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The module is not well-formed.
    #[error(transparent)]
    Formation(#[from] FormationError),
    /// The bound cannot be computed.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The run was not started, because its bound exceeds [`Run::max_steps`](crate::Run::max_steps).
    #[error("the bound is {bound} steps, which is more than the {maximum} allowed")]
    BoundTooHigh {
        /// The bound.
        bound: BigUint,
        /// What was allowed.
        maximum: BigUint,
    },
    /// Live data passed [`Run::memory_limit`](crate::Run::memory_limit).
    #[error("the run needs more than its memory limit of {limit} bytes")]
    OutOfMemory {
        /// The limit, in bytes.
        limit: usize,
    },
    /// An allocation failed before the live data reached [`Run::memory_limit`](crate::Run::memory_limit).
    #[error("the system refused to give this process more memory")]
    MemoryRefused,
    /// The cost passed [`Run::fuel`](crate::Run::fuel).
    #[error("the run costs more than its fuel of {fuel}")]
    OutOfFuel {
        /// The fuel.
        fuel: u64,
    },
    /// The work that has no cost, such as copying, was out of all proportion to [`Run::fuel`](crate::Run::fuel).
    #[error("the run does far more work than its budget of {fuel} stands for, though its cost is within that")]
    TooMuchFreeWork {
        /// The fuel.
        fuel: u64,
    },
    /// The cost passed [`Run::cost_bound`](crate::Run::cost_bound), so that claim was false.
    #[error("the run costs more than its claimed bound of {bound}")]
    CostBoundBroken {
        /// The claim.
        bound: u64,
    },
    /// The run evaluated one of its [traps](crate::Run::traps).
    #[error("the run reached the trap `{name}`")]
    Trapped {
        /// The trap.
        definition: DefId,
        /// Its name.
        name: String,
    },
    /// The run broke a limit that the term gave to one of its [traps](crate::Run::traps).
    #[error("the run broke a limit of {limit} that its term sets")]
    LimitBroken {
        /// The trap or the budget.
        definition: DefId,
        /// The word that it was given.
        limit: i64,
        /// How the limit was broken.
        breach: Breach,
    },
    /// The watcher stopped the run.
    #[error("the run was cancelled")]
    Cancelled,
    /// The normal form was to be data, and is some other term.
    #[error("the result is not data: it is not built from `1`, `⊗`, `⊕` and words")]
    NotData,
    /// The normal form was to be data, and holds `stuck`.
    #[error("a clock ran out: the result holds `stuck`")]
    ClockRanOut,
    /// The steps passed the bound. The paper's theorem rules that out, so it is a bug in this crate.
    #[error("the run took {steps} steps, which breaks its bound of {bound}")]
    BoundBroken {
        /// The steps counted.
        steps: u64,
        /// The bound.
        bound: BigUint,
    },
}

/// How a run broke a limit that its term sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// The term applied a trap to the limit.
    Trap,
    /// A call under a budget cost more than that.
    Cost,
    /// A clock ran out in a call under a budget.
    Clock,
    /// A call under a budget gave data, and later a clock ran out or the cost bound was passed. Data that shares its
    /// parts can be far larger than the cost of making it.
    Result,
}
