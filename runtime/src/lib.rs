//! The soft lambda-calculus of Baillot and Mogbil, *Soft lambda-calculus: a language for polynomial time
//! computation* (2004).
//!
//! Nothing here trusts where a term came from: the bound on a run is computed from the term alone.

mod calculus;
mod engines;
mod run;
mod text;
mod typing;

pub use calculus::*;
pub use run::{Engine, Evaluation, Outcome, Prepared, Run, Tier};
pub use text::{Positions, ReadError, read};
pub use typing::{TypeError, check_types};
