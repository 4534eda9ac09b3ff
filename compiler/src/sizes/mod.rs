//! The size analysis: proves that a polynomial bounds every loop of a specialised program.

use crate::capacity::Capacity;
use crate::diagnostic::Diagnostic;
use crate::ir::{FunctionId, Groups, Program};

/// What has been proved about one specialised program. Every question is answered on demand, and once.
pub struct Analysis<'a> {
    program: &'a Program,
    groups: &'a Groups,
}

impl<'a> Analysis<'a> {
    pub fn new(program: &'a Program, groups: &'a Groups) -> Self {
        Analysis { program, groups }
    }

    /// A clock length that no loop outruns during a call of `root`.
    pub fn capacity(&mut self, root: FunctionId) -> Result<Capacity, Diagnostic> {
        Err(Diagnostic::error("cannot show that the loops end").label(self.program[root].span, "in this definition"))
    }

    /// A bound on the number of recursive constructors in the result of `function`.
    pub fn result_size(&mut self, _function: FunctionId) -> Option<Capacity> {
        None
    }

    /// A bound on the calls within its recursive group that one call of `function` makes, itself included.
    pub fn calls(&mut self, _function: FunctionId) -> Option<Capacity> {
        None
    }
}
