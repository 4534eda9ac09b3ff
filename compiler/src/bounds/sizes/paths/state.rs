//! What symbolic execution keeps as it goes.

use rustc_hash::FxHashMap;

use super::clauses::{Path, Paths};
use super::guess::Guess;
use super::symbolic::{Symbolic, Value};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits;
use crate::bounds::sizes::pairing::Pairing;
use crate::ir::{Expr, Function, Label};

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
    pub guess: &'c mut Guess,
    /// The arguments of the member that is being executed.
    pub params: Vec<Value>,
    /// What is assumed by induction, if this is the proof of a split.
    pub hypothesis: Option<&'c Pairing>,
}

impl<'a, 'c> Execution<'a, 'c> {
    /// Of code that has this many expressions.
    pub fn new(context: &'c mut Context<'a>, guess: &'c mut Guess, expressions: usize) -> Self {
        Execution {
            context,
            paths: Paths { expressions, ..Paths::default() },
            values: vec![],
            losses: 0,
            steps_left: limits::STEPS + limits::STEPS_PER_EXPRESSION * expressions,
            unfolding_left: limits::STEPS / 10,
            guess,
            params: vec![],
            hypothesis: None,
        }
    }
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
