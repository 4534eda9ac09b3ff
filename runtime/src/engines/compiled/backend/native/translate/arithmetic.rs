//! The operations on words, as [`WordOp::apply`] defines them.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Writer;
use crate::WordOp;
use crate::engines::compiled::ir::Atom;
use crate::engines::compiled::ir::flat;

impl Writer<'_> {
    /// A condition that holds if the comparison does.
    pub(super) fn compare(&mut self, op: WordOp, a: Value, b: Value) -> Value {
        let condition = match op {
            WordOp::Equal => IntCC::Equal,
            WordOp::NotEqual => IntCC::NotEqual,
            WordOp::Less => IntCC::SignedLessThan,
            WordOp::LessOrEqual => IntCC::SignedLessThanOrEqual,
            WordOp::Greater => IntCC::SignedGreaterThan,
            WordOp::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
            _ => unreachable!("{op:?} gives no Boolean"),
        };
        self.builder.ins().icmp(condition, a, b)
    }

    pub(super) fn compute(&mut self, op: WordOp, operands: &[Atom]) -> Value {
        use WordOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let last = operands[operands.len() - 1];
        let (a, b) = (self.value(operands[0]), self.value(last));
        match op {
            WordOp::Add => self.builder.ins().iadd(a, b),
            WordOp::Subtract => self.builder.ins().isub(a, b),
            WordOp::Multiply => self.builder.ins().imul(a, b),
            WordOp::Divide | WordOp::Remainder => match last {
                // Cranelift turns these into multiplications and shifts.
                Atom::Constant(divisor) if divisor.cast_signed() > 0 => self.divide_signed(op, a, b),
                _ => self.divide(op, a, b),
            },
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
                let [yes, no] = [0, 1].map(|tag| self.constant(flat::value(tag, 0)));
                let holds = self.compare(op, a, b);
                self.builder.ins().select(holds, yes, no)
            }
            WordOp::Compare => {
                let [greater, equal, less] = [0, 1, 2].map(|tag| self.constant(flat::value(tag, 0)));
                let (is_less, is_equal) = (self.compare(Less, a, b), self.compare(Equal, a, b));
                let unequal = self.builder.ins().select(is_less, less, greater);
                self.builder.ins().select(is_equal, equal, unequal)
            }
            WordOp::And => self.builder.ins().band(a, b),
            WordOp::Or => self.builder.ins().bor(a, b),
            WordOp::Xor => self.builder.ins().bxor(a, b),
            WordOp::Not => self.builder.ins().bnot(a),
            WordOp::ShiftLeft => {
                let (shifted, zero) = (self.builder.ins().ishl(a, b), self.constant(0));
                let is_in_range = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, b, 64);
                self.builder.ins().select(is_in_range, shifted, zero)
            }
            WordOp::ShiftRight => {
                let most = self.constant(63);
                let places = self.builder.ins().umin(b, most);
                self.builder.ins().sshr(a, places)
            }
            WordOp::Copy | WordOp::Box => a,
        }
    }

    /// The processor's own division, which traps if `b` is 0 or -1.
    fn divide_signed(&mut self, op: WordOp, a: Value, b: Value) -> Value {
        if op == WordOp::Divide { self.builder.ins().sdiv(a, b) } else { self.builder.ins().srem(a, b) }
    }

    /// Small positive numbers take a division of half the width, which is quicker, and need no other test.
    fn divide(&mut self, op: WordOp, a: Value, b: Value) -> Value {
        let [narrow, other, wide, edge] = [(); 4].map(|()| self.label(0));
        let after = self.label(1);
        let below = self.builder.ins().iadd_imm_s(b, -1);
        let bits = self.builder.ins().bor(a, below);
        let is_narrow = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, bits, i64::from(i32::MAX));
        self.fork(is_narrow, narrow, other);

        self.enter(narrow);
        let [x, y] = [a, b].map(|word| self.builder.ins().ireduce(I32, word));
        let result = if op == WordOp::Divide { self.builder.ins().udiv(x, y) } else { self.builder.ins().urem(x, y) };
        let result = self.builder.ins().uextend(I64, result);
        self.goto(after, &[result]);

        self.enter(other);
        let above = self.builder.ins().iadd_imm_s(b, 1);
        let is_edge = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, above, 1);
        self.fork(is_edge, edge, wide);
        self.enter(wide);
        let result = self.divide_signed(op, a, b);
        self.goto(after, &[result]);

        // By 0 the quotient is 0 and the remainder `a`. By -1 they are `-a` and 0.
        self.enter(edge);
        let result = self.builder.ins().imul(a, if op == WordOp::Divide { b } else { above });
        self.goto(after, &[result]);
        self.enter(after)[0]
    }
}
