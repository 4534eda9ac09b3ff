//! Programs over machine words. Units, boxes and pairs are gone, and a constructor with all its fields is one cell.

use rustc_hash::FxHashMap;

use crate::engines::compiled::ir::{Atom, Block, FunctionId, PerVar};
use crate::{DefId, WordOp};

/// A kind's place in its program.
pub type KindId = u16;

/// The tags of the constructors without fields that word operations give, which are also the first kinds.
pub const BUILT_IN_TAGS: [usize; 3] = [0, 1, 2];

/// What the cells of one constructor, or the closures of one function, have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    pub label: Label,
    /// With no fields there is no cell, and the kind alone is the value.
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// A constructor, counted from the last of its type, so that `right` of a sum needs no change to the value.
    Tag(usize),
    /// A closure. The function takes the closure itself, and then the argument.
    Function(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// Bits that never refer to a cell.
    Plain,
    /// May refer to a cell, of a type that cannot hold this one.
    Pointer,
    /// May refer to a cell, of a type that is recursive together with this one.
    Recursive,
}

/// For some fields of some kinds, the rounds that a copy spends on its way there, beyond those that cells pay for.
pub type Detours = FxHashMap<(KindId, usize), u32>;

#[derive(Debug)]
pub struct Program<A = Atom> {
    pub functions: Vec<Block<Op, A>>,
    /// Whether a variable may refer to a cell.
    pub is_pointer: PerVar<bool>,
    pub kinds: Vec<Kind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Construct(KindId),
    /// Gives the fields of a value that is known to be of this kind.
    Unpack(KindId),
    /// Runs the first block if the test holds of the operands, and otherwise the second.
    Branch(Test),
    Compute(WordOp),
    /// Takes one round from a count of rounds, and is stuck if none is left.
    Tick,
    Call(FunctionId),
    /// Calls the function of the closure that is its first operand.
    Invoke,
    /// Gives the length of the run's clock.
    Clock,
    /// Ends the run, which has evaluated this trap.
    Trap(DefId),
    /// Runs its block on a state. Its first operand says how many times, which is at least once.
    Repeat,
    /// This round of the `Repeat` around it changes nothing: ends the loop, charging these steps for each round left.
    Idle(u64),
    /// A call whose results are the caller's own, so that it needs no frame.
    Jump(FunctionId),
    /// Adds a cell to the result under construction. The field at `hole` is not among the operands: it receives what
    /// the function goes on to give.
    Append {
        kind: KindId,
        hole: usize,
    },
    /// Gives up operands that are not used again.
    Release,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Is(KindId),
    /// A comparison of two words.
    Holds(WordOp),
    /// The extent of each operand but the first is at most the first, which is signed. Extents are described with the heap.
    Within,
}

/// The value of `kind` whose fields are in the cell at `address`. No cell has the address 0.
pub const fn value(kind: KindId, address: u32) -> u64 {
    (kind as u64) << 32 | address as u64
}

pub const fn kind_of(value: u64) -> KindId {
    (value >> 32) as KindId
}

pub const fn address_of(value: u64) -> usize {
    value as u32 as usize
}
