//! What symbolic execution keeps as it goes.

use rustc_hash::FxHashMap;

use super::clauses::{Path, Paths};
use super::guess::Guess;
use super::sites::{CallSite, Located, Sites};
use super::size::CallId;
use super::symbolic::{Symbolic, Value};
use crate::bounds::sizes::assumption::Assumption;
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits;
use crate::bounds::sizes::pairing::Pairing;
use crate::ir::{Expr, Function, FunctionId, Label};

/// The paths that get through an expression, each with what it has computed.
pub type Outcomes<T = Value> = Vec<(Path, T)>;

pub struct Execution<'a, 'c> {
    pub context: &'c mut Context<'a>,
    pub paths: Paths,
    pub sites: Sites<'a>,
    /// The first time that each call in the text was met.
    pub first_calls: FxHashMap<*const Expr, CallId>,
    pub values: Vec<Symbolic>,
    /// How many merges have lost something about a size.
    pub losses: usize,
    pub steps_left: usize,
    /// The steps that may still be spent inside unfolded functions.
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
            paths: Paths::new(guess.precision, expressions),
            sites: Sites::default(),
            first_calls: FxHashMap::default(),
            values: vec![],
            losses: 0,
            steps_left: limits::STEPS + limits::STEPS_PER_EXPRESSION * expressions,
            unfolding_left: limits::STEPS / 10,
            guess,
            params: vec![],
            hypothesis: None,
        }
    }

    pub fn tracks_ints(&self) -> bool {
        self.guess.precision.tracks_ints()
    }

    /// For a body that nothing else has led to.
    pub fn frame(&self, id: FunctionId) -> Frame<'a> {
        let function = &self.context.program[id];
        let (variables, jumps) = (vec![None; function.variables.len()], FxHashMap::default());
        Frame { id, function, variables, jumps, unfolded: vec![], is_in_place: false, entrance: None }
    }
}

/// One body that is being executed.
pub struct Frame<'a> {
    pub id: FunctionId,
    pub function: &'a Function,
    pub variables: Vec<Option<Value>>,
    pub jumps: FxHashMap<Label, Outcomes<Vec<Value>>>,
    /// The calls that were unfolded to get here, outermost first.
    pub unfolded: Vec<Located<'a>>,
    pub is_in_place: bool,
    /// The nearest call in the user's own code that has led here.
    pub entrance: Option<Located<'a>>,
}

impl<'a> Frame<'a> {
    /// That of a call in this body, before anything is assumed of it.
    pub fn site(&self, call: &'a Expr, callee: FunctionId) -> CallSite<'a> {
        let (expr, caller) = self.unfolded.first().copied().unwrap_or((call, self.id));
        let entrance = if expr.span.in_prelude() { self.entrance } else { Some((expr, caller)) };
        CallSite { expr, caller, callee, assumption: Assumption::default(), entrance }
    }
}
