//! Code for blocks, tests and loops.

use std::mem;

use super::registers::Registers;
use super::{Emitted, Generator};
use crate::calculus::word::Answer;
use crate::deep;
use crate::engines::compiled::backend::charge::Charge;
use crate::engines::compiled::backend::code::{Address, DONE, Instruction, Orderings, Register};
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::{Op, Test};
use crate::engines::compiled::ir::{Block, FunctionId, Statement, Var};

type Owned = Statement<Op, Operand>;

/// Where a block's values and control go.
pub enum Exit<'a> {
    Return,
    /// To the statement after a test.
    Join(&'a mut Join),
    /// To the next round of a loop, or after the last one to `join`, whose registers hold the state.
    Round {
        counter: Register,
        start: Address,
        join: &'a mut Join,
    },
}

/// A point where paths meet. The first to arrive decides how things stand there.
#[derive(Default)]
pub struct Join {
    results: Vec<Var>,
    /// The registers of the results.
    targets: Option<Box<[Register]>>,
    /// The other registers in use, and what is not yet charged.
    state: Option<(Registers, Charge)>,
    jumps: Vec<Address>,
}

/// The test that ends a block, if the block yields just its results.
pub fn tail_branch(block: &Block<Op, Operand>) -> Option<&Owned> {
    let last = block.statements.last().filter(|last| matches!(last.op, Op::Branch(_)))?;
    block.yields.as_ref()?.iter().copied().eq(last.results.iter().map(|result| Operand::Move(*result))).then_some(last)
}

impl Generator<'_> {
    pub(super) fn block(&mut self, block: &Block<Op, Operand>, exit: &mut Exit) -> Emitted {
        self.rest_of(block, 0, exit)
    }

    /// Writes the statements from `start` on, and the way out.
    fn rest_of(&mut self, block: &Block<Op, Operand>, start: usize, exit: &mut Exit) -> Emitted {
        self.owed = self.owed + Charge::of(block);
        let tail = tail_branch(block);
        for statement in &block.statements[start..block.statements.len() - usize::from(tail.is_some())] {
            let goes_on = match statement.op {
                Op::Jump(callee) => {
                    self.jump(callee, &statement.operands);
                    false
                }
                Op::Branch(_) => deep(|| self.branch_and_join(statement))?,
                Op::Repeat => deep(|| self.repeat(statement))?,
                Op::Trap(definition) => {
                    let limit = self.read(&statement.operands)?.pop().unwrap_or(0);
                    let reason = Halt::at_trap(definition, &statement.operands);
                    self.emit(Instruction::Halt { reason, limit, charge: self.owed });
                    false
                }
                _ => self.operation(statement).map(|()| true)?,
            };
            if !goes_on {
                return Ok(());
            }
        }
        match (tail, &block.yields) {
            (Some(branch), _) => deep(|| self.branch(branch, exit)),
            (None, Some(yields)) => self.leave(yields, exit),
            (None, None) => {
                self.emit(Instruction::Halt { reason: Halt::Stuck, limit: 0, charge: self.owed });
                Ok(())
            }
        }
    }

    fn leave(&mut self, yields: &[Operand], exit: &mut Exit) -> Emitted {
        self.consume(yields);
        match exit {
            Exit::Return => self.give_back(yields),
            Exit::Join(join) => {
                self.deliver(yields, join)?;
                self.arrive(join);
            }
            Exit::Round { counter, start, join } => {
                self.deliver(yields, join)?;
                let charge = mem::take(&mut self.owed);
                self.emit(Instruction::Next { counter: *counter, target: *start, charge });
                self.registers.free(*counter);
                self.arrive(join);
            }
        }
        Ok(())
    }

    fn give_back(&mut self, results: &[Operand]) {
        // The chain's registers must be read before the result can take the place of one of them.
        if let Some(chain) = self.frame.chain {
            let value = self.registers.top();
            self.place(results, [value]);
            self.emit(Instruction::Finish { chain, value });
            self.emit(Instruction::Move { to: 0, from: value });
        } else {
            self.place(results, 0..);
        }
        self.emit(Instruction::Return { charge: self.owed });
    }

    fn jump(&mut self, callee: FunctionId, arguments: &[Operand]) {
        self.consume(arguments);
        self.place(arguments, 0..);
        let jump = self.emit(Instruction::Jump { target: self.frame.restart, charge: self.owed });
        if callee != self.frame.function {
            self.calls.push((jump, callee));
        }
    }

    /// Puts the values that a path yields where `join` wants them, which for the first path is where they are.
    fn deliver(&mut self, yields: &[Operand], join: &mut Join) -> Emitted {
        if join.targets.is_none() {
            for (operand, result) in yields.iter().zip(&join.results) {
                if let Operand::Move(var) = *operand {
                    self.hints[*result].get_or_insert(self.homes[var]);
                }
            }
            let others = self.registers.clone();
            join.targets = Some(self.define(&join.results)?);
            self.registers = others;
        }
        self.place(yields, join.targets.iter().flatten().copied());
        Ok(())
    }

    fn arrive(&mut self, join: &mut Join) {
        let (_, uncharged) = join.state.get_or_insert_with(|| (self.registers.clone(), self.owed));
        join.jumps.push(self.emit(Instruction::Jump { target: DONE, charge: self.owed - *uncharged }));
    }

    /// Goes on from a join. False if no path gets there.
    fn resume(&mut self, join: Join) -> Emitted<bool> {
        let Some(state) = join.state else { return Ok(false) };
        (self.registers, self.owed) = state;
        join.jumps.iter().for_each(|jump| self.aim(*jump, self.here()));
        self.adopt(&join.results, join.targets.into_iter().flatten()).map(|()| true)
    }

    fn branch_and_join(&mut self, branch: &Owned) -> Emitted<bool> {
        let mut join = Join { results: branch.results.clone(), ..Join::default() };
        self.branch(branch, &mut Exit::Join(&mut join))?;
        self.resume(join)
    }

    fn branch(&mut self, branch: &Owned, exit: &mut Exit) -> Emitted {
        let (Op::Branch(test), [first, second]) = (branch.op, &branch.blocks[..]) else {
            unreachable!("this is a test")
        };
        let before = (self.registers.clone(), self.owed);
        let (instruction, written) = self.test(test, &branch.operands, first)?;
        let test = self.emit(instruction);
        self.rest_of(first, written, exit)?;
        (self.registers, self.owed) = before;
        self.aim(test, self.here());
        self.block(second, exit)
    }

    /// The instruction for a test, and how many statements of the block that follows it are part of it.
    fn test(&mut self, test: Test, operands: &[Operand], then: &Block<Op, Operand>) -> Emitted<(Instruction, usize)> {
        let otherwise = DONE;
        let instruction = match test {
            Test::Within => {
                let registers = self.read(operands)?;
                Instruction::Within { limit: registers[0], values: registers[1..].into(), otherwise }
            }
            Test::Walks { node, is_in_cell } => {
                Instruction::Walks { value: self.read(operands)?[0], node: node as u32, is_in_cell, otherwise }
            }
            Test::Holds(op) => {
                let holds = Orderings::new(|ordering| op.apply(ordering as i64, 0) == Answer::Bool(true));
                if let Operand::Constant(b) = operands[1] {
                    Instruction::CompareConstant { a: self.read(&operands[..1])?[0], b, holds, otherwise }
                } else {
                    let words = self.read(operands)?;
                    Instruction::Compare { a: words[0], b: words[1], holds, otherwise }
                }
            }
            Test::Is(kind) => {
                let from = self.read(operands)?[0];
                if let Some(Statement { op: Op::Unpack(_), operands: cell, results, .. }) = then.statements.first()
                    && matches!((cell[0], operands[0]), (Operand::Move(cell), Operand::Copy(tested)) if cell == tested)
                {
                    let (_, fields) = self.assign(cell, results)?;
                    return Ok((Instruction::Match { from, kind, fields, otherwise }, 1));
                }
                Instruction::Match { from, kind, fields: [].into(), otherwise }
            }
        };
        Ok((instruction, 0))
    }

    fn repeat(&mut self, repeat: &Owned) -> Emitted<bool> {
        let body = &repeat.blocks[0];
        self.consume(&repeat.operands);
        let state = self.define(&body.parameters)?;
        let counter = self.registers.take(None)?;
        self.place(&repeat.operands, [counter].into_iter().chain(state.iter().copied()));
        self.hint_yields(body, &state);
        let start = self.here() + 1;
        let charge = mem::take(&mut self.owed);
        self.emit(Instruction::Jump { target: start, charge });
        let mut join = Join { results: repeat.results.clone(), targets: Some(state), ..Join::default() };
        let outer = self.frame.counter.replace(counter);
        self.block(body, &mut Exit::Round { counter, start, join: &mut join })?;
        self.frame.counter = outer;
        self.resume(join)
    }
}
