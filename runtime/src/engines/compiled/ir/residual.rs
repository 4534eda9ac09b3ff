//! What is left of a term after specialisation: the calculus's own data, in first-order functions.

use crate::engines::compiled::ir::{Block, FunctionId};
use crate::{DefId, WordOp};

#[derive(Debug)]
pub struct Program {
    pub functions: Vec<Block<Op>>,
    pub variables: usize,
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
    /// Ends the run, which has evaluated this trap.
    Trap(DefId),
    /// Runs its block on a state. Its first operand says how many times, which is at least once.
    Repeat,
}
