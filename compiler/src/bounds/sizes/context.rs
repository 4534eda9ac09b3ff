//! What is known so far about a program, at one level of effort.

use std::cell::RefCell;
use std::rc::Rc;

use super::algebra::Solver;
use super::dimensions::Layouts;
use super::effort::Effort;
use super::limits::Limit;
use super::signature::Signature;
use super::summary::Summary;
use crate::ir::{FunctionId, Groups, Program};

/// The analysis at one level of effort.
pub struct Context<'a> {
    pub program: &'a Program,
    pub groups: &'a Groups,
    pub effort: Effort,
    pub layouts: Layouts<'a>,
    pub solver: RefCell<Solver>,
    signatures: Vec<Option<Rc<Signature>>>,
    pub summaries: Vec<Option<Summary<'a>>>,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a Program, groups: &'a Groups, effort: Effort) -> Self {
        Context {
            program,
            groups,
            effort,
            layouts: Layouts::new(program, effort),
            solver: RefCell::default(),
            signatures: vec![None; program.functions.len()],
            summaries: program.functions.iter().map(|_| None).collect(),
        }
    }

    pub fn signature(&mut self, function: FunctionId) -> Result<Rc<Signature>, Limit> {
        if let Some(known) = &self.signatures[function.0] {
            return Ok(known.clone());
        }
        let signature = Rc::new(Signature::of(&self.program[function], &mut self.layouts, self.effort)?);
        Ok(self.signatures[function.0].insert(signature).clone())
    }

    pub fn summary(&self, function: FunctionId) -> &Summary<'a> {
        self.summaries[function.0].as_ref().expect("callees are summarised first")
    }
}
