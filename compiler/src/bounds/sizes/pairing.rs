//! Two calls on one value, with all that their arguments have in common.

use rustc_hash::FxHashMap;

use crate::ir::FunctionId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pairing {
    pub functions: [FunctionId; 2],
    /// The arguments of both calls, in prefix order.
    pub arguments: Vec<Part>,
    /// The place of the value among the arguments of the first.
    pub shared: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// Any value. Those with one number are equal, and numbers are given out in order.
    Any(usize),
    /// A closure or other plain data, whose fields follow.
    Constructor(usize),
}

/// Which pairings *split* their value: the two results together are no larger than it.
#[derive(Default)]
pub struct Pairings {
    pub splits: FxHashMap<Pairing, bool>,
    /// Those that are being proved, innermost last.
    pub open: Vec<Pairing>,
}
