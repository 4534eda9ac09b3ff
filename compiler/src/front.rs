//! The front end: from source files to a typed program.

use crate::diagnostic::Diagnostic;
use crate::ir::{DataId, FunctionId, Program, Type};
use crate::source::{FileId, Sources, Span};

/// A program without errors.
#[derive(Clone, Debug)]
pub struct Checked {
    pub program: Program,
    /// The user's definitions in the order written, imported files first. A shadowed one is left out.
    pub definitions: Vec<Definition>,
    /// Every value and constructor name in scope, the prelude's included, in alphabetical order.
    pub names: Vec<String>,
    /// The type and the place in it of each constructor that is in scope.
    pub constructors: rustc_hash::FxHashMap<String, (DataId, usize)>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    /// Its name in its `def`.
    pub span: Span,
    pub function: FunctionId,
    pub ty: Type,
}

/// Checks a file and those that it imports.
pub fn check(_sources: &mut Sources, _file: FileId) -> Result<Checked, Vec<Diagnostic>> {
    todo!()
}

/// Checks the inputs of an interactive session. Each sees the names of those before it, and may shadow them. One
/// that is a bare expression defines `it`.
pub fn check_session(_sources: &mut Sources, _inputs: &[FileId]) -> Result<Checked, Vec<Diagnostic>> {
    todo!()
}
