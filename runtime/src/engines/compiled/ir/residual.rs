//! What is left of a term after specialisation: the calculus's own data, in first-order functions.

use crate::engines::compiled::ir::{Block, FunctionId};
use crate::engines::copies::{Copier, Walks};
use crate::{DefId, WordOp};

#[derive(Debug)]
pub struct Program {
    pub functions: Vec<Block<Op>>,
    pub variables: usize,
    /// How many constants it keeps.
    pub constants: usize,
    pub walks: Walks,
}

/// An operation. A constant among its operands is a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// `λx. x`, which is the unit or a function. Only its uses tell which.
    Identity,
    Pair,
    Left,
    Right,
    Bang,
    /// Takes a pair apart.
    Split,
    /// Takes a box apart.
    Open,
    /// Runs the first block on what `left` holds, or the second on what `right` holds.
    Case,
    /// Requires its operand to be a word.
    ExpectWord,
    /// An operation on two words.
    Compute(WordOp),
    /// Takes one round from a count of rounds, and is stuck if none is left.
    Tick,
    Call(FunctionId),
    /// Closes a function over the operands, which are all of its parameters but the last.
    Closure(FunctionId),
    /// Applies a closure to an argument.
    Invoke,
    /// Gives the length of the run's clock.
    Clock,
    /// Ends the run, which has reached this trap. Its operand, if it has one, is the trap's limit.
    Trap(DefId),
    /// Requires its operand to be data that this copier can walk over, and is stuck if a clock would run out.
    Walk(Copier),
    /// Opens this budget, with its operand as the limit.
    OpenBudget(DefId),
    /// Closes the innermost budget. The operands are what its call gave, and only their types matter.
    CloseBudget,
    /// Gives `left` of this constant if it has been kept, and otherwise `right`.
    Recall(usize),
    /// Keeps what `Recall` is to give.
    Keep(usize),
    /// Runs its block on a state. Its first operand says how many times, which is at least once.
    Repeat,
}
