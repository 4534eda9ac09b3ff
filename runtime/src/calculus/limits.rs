//! The limits on measuring, expanding and running a term. A short text can stand for an astronomical term.

/// The most bits that `n` to the power of a term's depth may have.
pub(crate) const BOUND_BITS: u64 = 1 << 20;

/// Measuring a module may handle this many machine words of big integers...
pub(crate) const MEASURING_WORDS: u64 = 1 << 24;
/// ...and this many more for each of its subterms.
pub(crate) const MEASURING_WORDS_PER_SUBTERM: u64 = 64;

/// The most that a module's numerals may add up to, if they are to be written out.
pub(crate) const EXPANDED_NUMERALS: u64 = 4_000_000;

/// The most subterms that a run may have on its shortest path, unless it is given a budget of steps.
pub(crate) const SHORTEST_PATH: u64 = 1 << 36;

/// Under a limit on cost, an engine may make this many transitions for each unit of the limit...
pub(crate) const WORK_PER_COST: u64 = 256;
/// ...and this many more...
pub(crate) const FREE_WORK: u64 = 1 << 22;
/// ...and this many for each subterm of the module and of the arguments.
pub(crate) const FREE_WORK_PER_SUBTERM: u64 = 32;

/// A term is well-formed, but too large for what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TooLarge {
    /// The named definition's bound cannot be computed.
    #[error("the bound on `{0}` is too large to compute: it has more than {BOUND_BITS} bits")]
    Bound(String),
    /// Measuring was given up at the named definition.
    #[error("the weights of the definitions up to `{0}` are too large to compute: they nest or multiply too often")]
    Weights(String),
    /// Expansion was given up at the named definition.
    #[error(
        "the numerals up to those in `{0}` add up to more than {EXPANDED_NUMERALS}, which is too long to write out"
    )]
    Numerals(String),
    /// The named definition has over 2³⁶ subterms once it is written out, even with one branch of each `case`.
    #[error("`{0}` would run for too long: its definitions unfold to more than {SHORTEST_PATH} subterms on every path")]
    Unfolding(String),
}
