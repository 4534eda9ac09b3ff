//! What a reader checks against the paper: terms, their formation, their measures, and the rules of reduction.
//!
//! It imports nothing from the rest of the crate.

mod budgets;
pub(crate) mod data;
mod expand;
mod formation;
pub(crate) mod limits;
pub(crate) mod measures;
pub(crate) mod meter;
pub(crate) mod plain;
pub(crate) mod reference;
pub(crate) mod resugar;
mod run_error;
mod stack;
pub(crate) mod term;
mod type_syntax;
pub(crate) mod word;

pub use data::{Data, Piece};
pub use formation::{Fault, FormationError, WellFormed};
pub use limits::TooLarge;
pub use measures::{Measures, Polynomial, Power};
pub use reference::{Rule, Step, Strategy, Trace};
pub use run_error::{Breach, RunError};
pub use stack::{deep, roomy};
pub use term::{Branch, DefId, Definition, Fragment, Module, NumeralId, Term, TermId, VarId};
pub use type_syntax::{Abbreviation, Type};
pub use word::WordOp;
