//! Numerals, words and the run's arguments, which unfold one constructor at a time as they are used.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::frames::{Address, Closure, Frame};
use super::templates::{Code, Instruction, Template, narrow, numeral};
use super::{Context, Machine};
use crate::calculus::word::{Bits, Split};
use crate::{Data, Piece};

/// An argument of the run, read in place.
pub(super) struct Input<'a> {
    code: Address,
    pieces: &'a [Piece],
    /// Where the value that starts at each position ends.
    ends: Vec<u32>,
}

impl<'a> Input<'a> {
    pub fn new(index: usize, data: &'a Data, code: &mut Code) -> Self {
        let pieces = data.pieces();
        let mut ends = vec![0; pieces.len()];
        for (position, piece) in pieces.iter().enumerate().rev() {
            ends[position] = match piece {
                Piece::Unit | Piece::Word(_) => narrow(position + 1),
                Piece::Left | Piece::Right => ends[position + 1],
                Piece::Pair => ends[ends[position + 1] as usize],
            };
        }
        Input { code: code.emit(Instruction::Input(narrow(index))), pieces, ends }
    }
}

impl Machine<'_, '_> {
    /// Whether a constant is the whole result, and can be read as it is.
    fn is_final(&self) -> bool {
        self.stack.is_empty() && !self.is_pure
    }

    pub(super) fn numeral(&mut self, term: Closure, value: &BigUint) -> Option<Closure> {
        if self.is_final() {
            return None;
        }
        self.heap.release(term.frame);
        let numeral = self.instantiate(self.builtins.numeral);
        // No run lives to unroll 2^64 applications, so it cannot tell that many from more.
        let count = self.word(value.to_u64().unwrap_or(u64::MAX).cast_signed());
        self.heap.put(numeral.frame, numeral::COUNT, count);
        Some(numeral)
    }

    /// Unrolls `f (f (… x))` by one application.
    pub(super) fn repeat(&mut self, term: Closure) -> Closure {
        let count = self.heap.peek(term.frame, numeral::COUNT).frame;
        if let Some(fewer) = self.heap.number(count).checked_sub(1) {
            self.heap.set_number(count, fewer);
            self.stack.push(Context::Argument(term));
            self.share(term.frame, numeral::FUNCTION)
        } else {
            let base = self.heap.take(term.frame, numeral::BASE);
            self.erase(term);
            base
        }
    }

    pub(super) fn word(&mut self, word: i64) -> Closure {
        self.bits(Bits::of_word(word))
    }

    fn bits(&mut self, Bits { value, width }: Bits) -> Closure {
        Closure { code: self.builtins.bits[width.ilog2() as usize], frame: self.heap.allocate_number(value) }
    }

    pub(super) fn unfold_bits(&mut self, term: Closure, width: u32) -> Option<Closure> {
        if width == Bits::WORD_WIDTH {
            if let Some(&Context::Operand(operation, first)) = self.stack.last() {
                return Some(self.supply_operand(operation, first, term));
            } else if self.is_final() {
                return None;
            }
        }
        Some(match (Bits { value: self.take_number(term.frame), width }).split() {
            Split::Bool(bit) => self.bool(bit),
            Split::Pair(low, high) => {
                let halves = [self.bits(low), self.bits(high)];
                self.construct(self.builtins.pair, &halves)
            }
        })
    }

    /// The part of an argument that starts at `position`.
    pub(super) fn input(&mut self, index: usize, position: usize) -> Closure {
        Closure { code: self.inputs[index].code, frame: self.heap.allocate_number(position as u64) }
    }

    pub(super) fn unfold_input(&mut self, term: Closure, index: usize) -> Closure {
        let position = self.take_number(term.frame) as usize;
        match self.inputs[index].pieces[position] {
            Piece::Unit => self.construct(self.builtins.unit, &[]),
            Piece::Word(word) => self.word(word),
            side @ (Piece::Left | Piece::Right) => {
                let inner = self.input(index, position + 1);
                self.inject(side == Piece::Right, inner)
            }
            Piece::Pair => {
                let second = self.inputs[index].ends[position + 1] as usize;
                let fields = [self.input(index, position + 1), self.input(index, second)];
                self.construct(self.builtins.pair, &fields)
            }
        }
    }

    pub(super) fn bool(&mut self, value: bool) -> Closure {
        let unit = self.construct(self.builtins.unit, &[]);
        self.inject(value, unit)
    }

    pub(super) fn inject(&mut self, is_right: bool, inner: Closure) -> Closure {
        self.construct(if is_right { self.builtins.right } else { self.builtins.left }, &[inner])
    }

    pub(super) fn construct(&mut self, constructor: Template, fields: &[Closure]) -> Closure {
        let value = self.instantiate(constructor);
        for (slot, &field) in (1..).zip(fields) {
            self.heap.put(value.frame, slot, field);
        }
        value
    }

    /// Reads the number in a frame, and gives up the reference to it.
    pub(super) fn take_number(&mut self, frame: Frame) -> u64 {
        let number = self.heap.number(frame);
        self.heap.release(frame);
        number
    }
}
