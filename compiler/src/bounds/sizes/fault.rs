//! What could not be shown, and where.

use std::rc::Rc;

use super::limits::Limit;
use crate::ir::{Expr, FunctionId};

#[derive(Clone)]
pub struct Fault<'a> {
    pub cause: Cause<'a>,
    /// The function that holds the expressions of the cause.
    pub function: FunctionId,
    /// The first call in the user's own code that leads to it, and the function that holds that call.
    pub entrance: Option<(&'a Expr, FunctionId)>,
}

#[derive(Clone)]
pub enum Cause<'a> {
    /// No measure shrinks along some cycle through this call.
    NoProgress {
        call: &'a Expr,
    },
    /// Some measure shrinks at this call, but none that also does at the function's other calls.
    Conflict {
        call: &'a Expr,
    },
    /// Each call is smaller than their caller, but together they may not be.
    Overlap {
        calls: Vec<&'a Expr>,
    },
    /// What `call` passes for this parameter has no bound.
    Argument {
        call: &'a Expr,
        param: usize,
    },
    /// The result has no bound. It is made from that of `call`, perhaps by `through`.
    Result {
        call: &'a Expr,
        through: Option<&'a Expr>,
    },
    /// An `Int` that `expr` depends on has no bound.
    Word {
        expr: &'a Expr,
    },
    Limit(Limit),
}

impl<'a> Fault<'a> {
    pub fn new(cause: Cause<'a>, function: FunctionId) -> Rc<Self> {
        Rc::new(Fault { cause, function, entrance: None })
    }

    pub fn is_limit(&self) -> bool {
        matches!(self.cause, Cause::Limit(_))
    }

    /// The same fault, as `caller` meets it.
    pub fn through(self: &Rc<Self>, call: &'a Expr, caller: FunctionId) -> Rc<Self> {
        if self.entrance.is_some() || call.span.in_prelude() {
            return self.clone();
        }
        Rc::new(Fault { entrance: Some((call, caller)), ..Fault::clone(self) })
    }
}
