//! Register code.
//!
//! Each call has a window of registers on one stack. The caller puts the arguments in the first registers of the
//! callee's window and finds the results there. Steps and cost are charged by the instructions that transfer control.

use std::cmp::Ordering;

use super::charge::Charge;
use super::halt::Halt;
use crate::WordOp;
use crate::engines::compiled::ir::flat::Budget;

pub type Register = u16;

/// An instruction's place in the code.
pub type Address = u32;

/// Where the entry function returns to.
pub const DONE: Address = 0;

#[derive(Debug)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// Where each function starts.
    pub entries: Vec<Address>,
    /// For each kind of closure, where its function starts. Other kinds are never called.
    pub closures: Vec<Address>,
}

/// A test goes on to the next instruction if it holds, and to `otherwise` if not.
#[derive(Clone, Debug)]
#[rustfmt::skip]
pub enum Instruction {
    Done,
    Halt { reason: Halt, limit: Register, charge: Charge },
    Budget { budget: Budget, limit: Register, charge: Charge },
    Work(u32),
    Recall { to: Register, constant: u32 },
    Keep { from: Register, constant: u32 },
    Load { to: Register, bits: u64 },
    Clock { to: Register },
    Move { to: Register, from: Register },
    Share(Register),
    Release(Register),
    /// Takes a round from a count. If there is none, the run is stuck, and only then is this charged.
    Tick { to: Register, from: Register, charge: Charge },

    Add { to: Register, a: Register, b: Register },
    Subtract { to: Register, a: Register, b: Register },
    Multiply { to: Register, a: Register, b: Register },
    AddConstant { to: Register, a: Register, b: u64 },
    MultiplyConstant { to: Register, a: Register, b: u64 },
    DivideConstant { to: Register, a: Register, b: u64 },
    RemainderConstant { to: Register, a: Register, b: u64 },
    Compute { op: WordOp, to: Register, a: Register, b: Register },

    Construct { to: Register, kind: u16, fields: Box<[Register]> },
    Unpack { from: Register, fields: Box<[Register]> },
    /// Builds a cell, puts it in the last hole of `chain`, and makes its field `hole` the last hole.
    Append { chain: Chain, kind: u16, hole: u16, fields: Box<[Register]> },
    /// Puts `value` in the last hole of `chain`, and replaces it by the whole.
    Finish { chain: Chain, value: Register },

    /// Tests a value's kind, and unpacks it if there are `fields`.
    Match { from: Register, kind: u16, fields: Box<[Register]>, otherwise: Address },
    Compare { a: Register, b: Register, holds: Orderings, otherwise: Address },
    CompareConstant { a: Register, b: u64, holds: Orderings, otherwise: Address },
    Within { values: Box<[Register]>, limit: Register, otherwise: Address },
    Walks { value: Register, node: u32, is_in_cell: bool, otherwise: Address },

    Jump { target: Address, charge: Charge },
    /// Takes a round from `counter`, and jumps if any are left.
    Next { counter: Register, target: Address, charge: Charge },
    /// Makes this round the last, and charges for the others.
    Idle { counter: Register, steps_per_round: u64 },
    /// The callee's window starts at `window`. The register below it keeps the way back.
    Call { target: Address, window: Register, charge: Charge },
    /// Calls the closure in the register `window`.
    Invoke { window: Register, charge: Charge },
    Return { charge: Charge },
}

/// The registers of a result that is built from the outside in.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    /// The outermost cell.
    pub head: Register,
    /// The address of the field that is still empty, or 0 if there is no cell yet.
    pub hole: Register,
}

/// A set of orderings, one bit each.
#[derive(Clone, Copy, Debug)]
pub struct Orderings(u8);

impl Orderings {
    pub fn new(includes: impl Fn(Ordering) -> bool) -> Orderings {
        let orderings = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        Orderings(orderings.into_iter().filter(|ordering| includes(*ordering)).map(Self::bit).sum())
    }

    #[inline]
    pub fn hold(self, a: u64, b: u64) -> bool {
        self.0 & Self::bit(a.cast_signed().cmp(&b.cast_signed())) != 0
    }

    #[inline]
    fn bit(ordering: Ordering) -> u8 {
        1 << (ordering as i8 + 1)
    }
}

/// Every register is in a window of this size, so reading one needs no check.
pub const WINDOW: usize = Register::MAX as usize + 1;
