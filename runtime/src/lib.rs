//! The soft lambda-calculus of Baillot and Mogbil, *Soft lambda-calculus: a language for polynomial time
//! computation* (2004).
//!
//! Nothing here trusts where a term came from: the bound on a run is computed from the term alone.

mod data;
mod stack;
mod term;
mod text;
mod type_syntax;
mod typing;

pub use data::{Data, Piece};
pub use stack::deep;
pub use term::{Branch, DefId, Definition, Module, NumeralId, Term, TermId, VarId, WordOp};
pub use text::{Positions, ReadError, read};
pub use type_syntax::{Abbreviation, Type};
pub use typing::{TypeError, check_types};
