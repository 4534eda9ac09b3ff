//! Code for the statements that go on to the next.

use std::mem;

use super::{Emitted, Generator};
use crate::WordOp;
use crate::engines::compiled::backend::code::{DONE, Instruction, Register};
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::Op;
use crate::engines::compiled::ir::{Statement, Var};

impl Generator<'_> {
    pub(super) fn operation(&mut self, statement: &Statement<Op, Operand>) -> Emitted {
        let Statement { results, op, operands, .. } = statement;
        let instruction = match *op {
            Op::Release => {
                self.release(operands);
                return Ok(());
            }
            Op::Call(_) | Op::Invoke => return self.call(statement),
            Op::Unpack(_) if results.is_empty() => {
                self.forget(operands);
                return Ok(());
            }
            Op::Unpack(_) => {
                let (from, fields) = self.assign(operands, results)?;
                Instruction::Unpack { from: from[0], fields }
            }
            Op::Construct(kind) => {
                let (fields, to) = self.assign(operands, results)?;
                Instruction::Construct { to: to[0], kind, fields: fields.into() }
            }
            Op::Append { kind, hole } => {
                let chain = self.frame.chain.expect("a function that appends has a chain");
                let (mut fields, _) = self.assign(operands, results)?;
                fields.insert(hole, chain.hole);
                Instruction::Append { chain, kind, hole: hole as u16, fields: fields.into() }
            }
            Op::Tick => {
                let (from, to) = self.assign(operands, results)?;
                Instruction::Tick { to: to[0], from: from[0], charge: self.owed }
            }
            Op::Clock => Instruction::Clock { to: self.define(results)?[0] },
            Op::Budget(budget) => {
                let limit = self.assign(operands, results)?.0.pop().unwrap_or(0);
                Instruction::Budget { budget, limit, charge: mem::take(&mut self.owed) }
            }
            Op::Work(work) => Instruction::Work(work),
            Op::Recall(constant) => Instruction::Recall { to: self.define(results)?[0], constant: constant as u32 },
            Op::Keep(constant) => {
                Instruction::Keep { from: self.assign(operands, results)?.0[0], constant: constant as u32 }
            }
            Op::Compute(op) => self.compute(op, [operands[0], operands[1]], results)?,
            Op::Idle(steps_per_round) => {
                Instruction::Idle { counter: self.frame.counter.expect("only a loop has idle rounds"), steps_per_round }
            }
            Op::Branch(_) | Op::Repeat | Op::Jump(_) | Op::Trap(_) => unreachable!("{op:?} transfers control"),
        };
        self.emit(instruction);
        Ok(())
    }

    /// The registers of an instruction that reads all of its operands before it writes any result.
    pub(super) fn assign(
        &mut self,
        operands: &[Operand],
        results: &[Var],
    ) -> Emitted<(Vec<Register>, Box<[Register]>)> {
        let sources = self.read(operands)?;
        self.consume(operands);
        Ok((sources, self.define(results)?))
    }

    fn compute(&mut self, op: WordOp, operands: [Operand; 2], results: &[Var]) -> Emitted<Instruction> {
        use WordOp::{Add, Divide, Multiply, Remainder, Subtract};
        if let (Add | Subtract | Multiply | Divide | Remainder, [a, Operand::Constant(b)])
        | (Add | Multiply, [Operand::Constant(b), a]) = (op, operands)
        {
            let (a, to) = self.assign(&[a], results)?;
            let (to, a) = (to[0], a[0]);
            return Ok(match op {
                Add => Instruction::AddConstant { to, a, b },
                Subtract => Instruction::AddConstant { to, a, b: b.wrapping_neg() },
                Multiply => Instruction::MultiplyConstant { to, a, b },
                Divide => Instruction::DivideConstant { to, a, b },
                _ => Instruction::RemainderConstant { to, a, b },
            });
        }
        let (sources, to) = self.assign(&operands, results)?;
        let (to, a, b) = (to[0], sources[0], sources[1]);
        Ok(match op {
            Add => Instruction::Add { to, a, b },
            Subtract => Instruction::Subtract { to, a, b },
            Multiply => Instruction::Multiply { to, a, b },
            _ => Instruction::Compute { op, to, a, b },
        })
    }

    fn call(&mut self, call: &Statement<Op, Operand>) -> Emitted {
        self.consume(&call.operands);
        let window = self.registers.top() + 1;
        self.place(&call.operands, window..);
        let charge = mem::take(&mut self.owed);
        if let Op::Call(callee) = call.op {
            let address = self.emit(Instruction::Call { target: DONE, window, charge });
            self.calls.push((address, callee));
        } else {
            self.emit(Instruction::Invoke { window, charge });
        }
        self.adopt(&call.results, window..)
    }

    fn release(&mut self, operands: &[Operand]) {
        for operand in operands {
            if let Operand::Move(var) = *operand
                && self.program.is_pointer[var]
            {
                self.emit(Instruction::Release(self.homes[var]));
            }
        }
        self.forget(operands);
    }

    /// Frees the registers of operands that die, and leaves their references as they are.
    fn forget(&mut self, operands: &[Operand]) {
        for operand in operands {
            if let Operand::Move(var) = *operand {
                self.registers.free(self.homes[var]);
            }
        }
    }
}
