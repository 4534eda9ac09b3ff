//! What symbolic execution keeps as it goes.

use rustc_hash::FxHashMap;

use super::clauses::{Path, Paths};
use super::symbolic::{Symbolic, Value};
use crate::bounds::sizes::context::Context;
use crate::ir::{Expr, Function, FunctionId, Label};

/// The paths that get through an expression, each with what it has computed.
pub type Outcomes<T = Value> = Vec<(Path, T)>;

pub struct Execution<'a, 'c> {
    pub context: &'c mut Context<'a>,
    pub paths: Paths<'a>,
    pub values: Vec<Symbolic>,
    /// How many merges have lost something about a size.
    pub losses: usize,
    pub steps_left: usize,
    /// The steps that may still be spent inside other functions.
    pub unfolding_left: usize,
    pub group: &'c [FunctionId],
    pub member: usize,
}

/// One body that is being executed.
pub struct Frame<'a> {
    pub function: &'a Function,
    pub variables: Vec<Option<Value>>,
    pub jumps: FxHashMap<Label, Outcomes<Vec<Value>>>,
    /// The calls that were unfolded to get here, outermost first.
    pub unfolded: Vec<&'a Expr>,
}

impl<'a> Frame<'a> {
    pub fn new(function: &'a Function, unfolded: Vec<&'a Expr>) -> Self {
        Frame { function, variables: vec![None; function.variables.len()], jumps: FxHashMap::default(), unfolded }
    }
}
