//! What could not be shown, and where.

use super::limits::Limit;
use super::paths::Located;
use crate::ir::{Expr, FunctionId};

#[derive(Clone)]
pub struct Fault<'a> {
    pub cause: Cause<'a>,
    /// The function that holds the expressions of the cause.
    pub function: FunctionId,
    /// The nearest call in the user's own code that leads to it.
    pub entrance: Option<Located<'a>>,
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
    pub fn new(cause: Cause<'a>, function: FunctionId) -> Self {
        Fault { cause, function, entrance: None }
    }
}
