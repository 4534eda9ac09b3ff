//! Programs over machine words. Units, boxes and pairs are gone, and a constructor with all its fields is one cell.

use crate::engines::compiled::ir::{Atom, Block, FunctionId, PerVar};
use crate::engines::copies::NodeId;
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
    /// The rounds that a copy takes at such a cell. They add to its extent, which is described with the heap.
    pub rounds: u32,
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
    /// May refer to a cell.
    Pointer {
        /// A copy goes on into it with the same clock.
        is_summed: bool,
        /// The rounds that a copy with a new clock takes on its way in, beyond the first.
        detour: u32,
    },
}

#[derive(Debug)]
pub struct Program<A = Atom> {
    pub functions: Vec<Block<Op, A>>,
    /// Whether a variable may refer to a cell.
    pub is_pointer: PerVar<bool>,
    pub kinds: Vec<Kind>,
    /// How many constants it keeps.
    pub constants: usize,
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
    /// Ends the run, which has reached this trap. Its operand, if it has one, is the trap's limit.
    Trap(DefId),
    /// Brings the meter up to date, and then opens or closes a budget.
    Budget(Budget),
    /// Gives the word that is kept for this constant, which at first is 0.
    Recall(usize),
    Keep(usize),
    /// Tells the meter of so much work that has no cost.
    Work(u32),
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
    /// No clock runs out in this walk over the operand, which is the data or a cell that holds it.
    Walks {
        node: NodeId,
        is_in_cell: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// The operand is the limit.
    Open(DefId),
    Close {
        gave_cells: bool,
    },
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
