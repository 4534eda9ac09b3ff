//! Flat programs in which every change to a count of references, and every reuse of a cell, is a statement.

use crate::engines::compiled::ir::flat::{Budget, Kind, KindId};
use crate::engines::compiled::ir::{Block, Var};
use crate::engines::copies::NodeId;
use crate::{DefId, WordOp};

/// A function's place in a counted program. One flat function may have several instances.
pub type InstanceId = usize;

#[derive(Debug)]
pub struct Program<'a> {
    /// A run starts in the first.
    pub instances: Vec<Instance>,
    pub kinds: &'a [Kind],
    pub variables: usize,
}

#[derive(Debug)]
pub struct Instance {
    pub parameters: usize,
    pub results: usize,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    Code {
        /// The parameters that the caller only lends, and that the function needs to own.
        shared_on_entry: Vec<Var>,
        block: Block<Op>,
    },
    /// Goes on to the function of the closure that is its first parameter.
    Dispatch(Vec<(KindId, InstanceId)>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    /// Gives the fields of a cell, and changes no count.
    Read,
    Share,
    Release,
    /// Trades a reference to a cell for references to some of its fields. If it has a result, that is a *spare*: a cell
    /// with the same bits in its fields, to which nothing else refers.
    Dismantle(Box<[Fate]>),
    /// Frees a spare of this many fields.
    Discard(usize),
    /// Writes the operands to these `places` of a new cell.
    Build {
        kind: KindId,
        places: Box<[usize]>,
    },
    /// Writes the other operands to these `places` of the first, which is a spare that `was` of another kind or the same.
    Reuse {
        was: KindId,
        kind: KindId,
        places: Box<[usize]>,
    },
    /// Puts a cell in the hole of the result under construction, and makes this field of it the hole.
    Link(usize),

    Branch(Test),
    Compute(WordOp),
    Tick,
    Clock,
    Trap(DefId),
    Budget(Budget),
    /// Gives the word of a constant, and changes no count.
    Recall(usize),
    Keep(usize),
    Work(u32),
    Call(InstanceId),
    /// Runs its block on the other operands as many times as the first says.
    Repeat,
    Idle(u64),
    /// A tail call.
    Jump(InstanceId),
    /// A tail call of the same instance, which keeps the result under construction.
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Is(KindId),
    /// The value refers to a cell. That is quicker to see than its kind.
    HasCell,
    Holds(WordOp),
    /// The extent of each other operand is at most the first.
    Within,
    Walks {
        node: NodeId,
        is_in_cell: bool,
    },
}

/// What becomes of a field when its cell is dismantled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It refers to no cell.
    Inert,
    Taken,
    Dropped,
}
