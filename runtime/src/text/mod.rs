//! Core text: reading a module, and printing it so that it reads back as the same module.

mod lexer;
mod library;
mod literal;
mod naming;
mod page;
mod positions;
mod print_term;
mod print_type;
mod read_module;
mod read_term;
mod read_type;

use std::ops::Range;

pub use positions::Positions;
pub use read_module::read;
pub(crate) use {lexer::quote, read_type::read_type};

/// Why a text is not a core file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    /// The bytes at fault.
    pub range: Range<usize>,
    /// What is wrong with them.
    pub message: String,
}

impl ReadError {
    fn new(range: impl Into<Range<usize>>, message: impl Into<String>) -> ReadError {
        ReadError { range: range.into(), message: message.into() }
    }
}
