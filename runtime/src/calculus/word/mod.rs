//! Words, and the operations on them.
//!
//! An operation is defined by its term in `operations.core`, and has one row in `table`. The row's short cut and its
//! steps follow from the term, and the tests compare them with it.

mod bits;
mod table;

pub(crate) use bits::{Bits, Split};
pub(crate) use table::Answer;
pub use table::WordOp;

/// The core text that defines the operations.
pub(crate) const DEFINITIONS: &str = include_str!("operations.core");
