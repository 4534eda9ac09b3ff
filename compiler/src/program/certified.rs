//! The verdict on a definition that is accepted.

use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::ir::{Declaration, FunctionId, Type};

/// What is proved about a definition on its own. Its type variables stand for words, and its function arguments for
/// functions that do no work.
#[derive(Clone, Debug)]
pub struct Certified {
    pub function: FunctionId,
    /// There is none, and no capacity or cost, if it `needs` something of its callers.
    pub degree: Option<u32>,
    pub depth: u32,
    pub capacity: Option<Capacity>,
    /// It takes a function, whose costs come on top.
    pub higher_order: bool,
    pub needs: Option<Need>,
    /// In the measures of `parameters`.
    pub cost: Option<Formula>,
    /// The name and type of each argument that it can be given.
    pub parameters: Vec<(String, Type)>,
    pub rests_on: Vec<Declaration>,
}

/// What the callers of a definition with no bound of its own must supply for its loops to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Functions,
    Ints,
    DeclaredCost,
}
