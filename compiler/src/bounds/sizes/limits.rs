//! Where the analysis gives up, so that it always ends soon.

use crate::report::Spent;

/// The degree of a bound.
pub const DEGREE: usize = 64;
/// The terms of a bound.
pub const TERMS: usize = 4_000;
/// The length of a coefficient.
pub const COEFFICIENT_BITS: u64 = 16_384;
/// The types that the program's values can hold.
pub const TYPES: usize = 100_000;
/// The expressions that are evaluated for one recursive group: this many, and `STEPS_PER_EXPRESSION` for each it has.
pub const STEPS: usize = 100_000;
pub const STEPS_PER_EXPRESSION: usize = 64;
/// The inequalities of one linear program.
pub const ROWS: usize = 8_000;
/// The inequalities of all the linear programs for one question about a recursive group.
pub fn rows_for(expressions: usize) -> usize {
    30_000 + 100 * expressions
}

/// No argument of a run has more recursive constructors.
pub const LARGEST_ARGUMENT: u64 = 1 << 25;
/// The largest `Int` that counts as a constant. A loop that only a larger one bounds would outlast any user.
pub const LARGEST_LITERAL: i128 = 1 << 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("a bound for this has a degree over {DEGREE}")]
    Degree,
    #[error("a bound for this has more than {TERMS} terms")]
    Terms,
    #[error("a bound for this has a coefficient of more than {COEFFICIENT_BITS} bits")]
    Coefficient,
    #[error("the values here are of too many types, or of types that are too large")]
    Types,
    #[error("there are too many ways through this")]
    Paths,
    #[error("the limit on the compiler's work was reached here")]
    Work,
}

impl From<Spent> for Limit {
    fn from(_: Spent) -> Limit {
        Limit::Work
    }
}
