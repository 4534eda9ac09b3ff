//! Where in the program's text the parts of a group's paths come from.
//!
//! The paths themselves hold none of this, so that every copy of the group can share what is proved of them.

use std::ops::Index;

use super::clauses::Hazard;
use super::size::CallId;
use crate::bounds::sizes::assumption::Assumption;
use crate::bounds::sizes::limits::Limit;
use crate::ir::{Expr, FunctionId};

/// An expression, and the function that holds it.
pub type Located<'a> = (&'a Expr, FunctionId);

#[derive(Clone)]
pub struct CallSite<'a> {
    /// The call as it is written. That of a call inside an unfolded function is the call that was unfolded.
    pub expr: &'a Expr,
    pub caller: FunctionId,
    pub callee: FunctionId,
    pub assumption: Assumption,
    /// The nearest call in the user's own code that has led to it.
    pub entrance: Option<Located<'a>>,
}

#[derive(Default)]
pub struct Sites<'a> {
    pub members: Vec<FunctionId>,
    pub calls: Vec<CallSite<'a>>,
    pub declared: Vec<Located<'a>>,
    pub arithmetic: Vec<&'a Expr>,
}

impl<'a> Sites<'a> {
    pub fn of_hazard(&self, hazard: Hazard) -> &'a Expr {
        match hazard {
            Hazard::Arithmetic(place) => self.arithmetic[place],
            Hazard::Call(call) => self[call].expr,
        }
    }
}

impl<'a> Index<CallId> for Sites<'a> {
    type Output = CallSite<'a>;

    fn index(&self, call: CallId) -> &CallSite<'a> {
        &self.calls[call.0]
    }
}

/// Why a group has no paths to prove things of.
pub enum Stop<'a> {
    Limit(Limit),
    /// This call has no capacity.
    Refused(Box<CallSite<'a>>),
    /// A callee rests on an `Int` that the arguments here could make wrap.
    Wraps,
}

impl From<Limit> for Stop<'_> {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}
