//! The soft lambda-calculus of Baillot and Mogbil, *Soft lambda-calculus: a language for polynomial time
//! computation* (2004).
//!
//! Nothing here trusts where a term came from: the bound on a run is computed from the term alone.

mod data;
mod expand;
mod formation;
mod limits;
mod machine;
mod measures;
mod meter;
mod optimiser;
mod plain;
mod reference;
mod resugar;
mod run;
mod stack;
mod term;
mod text;
mod type_syntax;
mod typing;
mod unfolded;
mod word;

pub use data::{Data, Piece};
pub use formation::{Fault, FormationError, WellFormed};
pub use limits::TooLarge;
pub use measures::{Measures, Polynomial, Power};
pub use reference::{Rule, Step, Strategy, Trace};
pub use run::{Engine, Outcome, Run, RunError};
pub use stack::deep;
pub use term::{Branch, DefId, Definition, Fragment, Module, NumeralId, Term, TermId, VarId, WordOp};
pub use text::{Positions, ReadError, read};
pub use type_syntax::{Abbreviation, Type};
pub use typing::{TypeError, check_types};
