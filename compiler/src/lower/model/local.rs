//! The variables of code under construction.

use crate::ir::Type;
use crate::report::Span;

/// A name that code can use and bind any number of times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local(pub usize);

impl Local {
    pub const FIRST: Local = Local(0);
}

pub struct LocalInfo {
    pub name: String,
    /// Plumbing has no surface type, and so is never copied or boxed.
    pub ty: Option<Type>,
    pub span: Option<Span>,
}

impl LocalInfo {
    pub fn plumbing(name: &str) -> LocalInfo {
        LocalInfo { name: name.to_owned(), ty: None, span: None }
    }
}
