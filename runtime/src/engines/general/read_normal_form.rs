//! Reads a result as a term, from the root down: run to a head, write it, and go on with each part in turn.

use super::frames::Closure;
use super::templates::Instruction;
use super::{Context, Machine, with_machine};
use crate::calculus::meter::{Meter, SUBTERM_BYTES};
use crate::calculus::plain::Call;
use crate::{Fragment, Module, RunError, Term, TermId, VarId};

pub(crate) fn normal_form(call: Call, meter: &mut Meter) -> Result<Fragment, RunError> {
    with_machine(call, meter, |machine, entry| {
        let mut reader = Reader { machine, module: Module::default(), pending: Vec::new() };
        let term = reader.later(entry)?;
        while let Some((value, hole)) = reader.pending.pop() {
            reader.fill(value, hole)?;
        }
        Ok(Fragment { module: reader.module, term })
    })
}

struct Reader<'r, 'a, 'm> {
    machine: &'r mut Machine<'a, 'm>,
    module: Module,
    /// Terms that are yet to be normalized, each with the subterm that it is to replace. The last one has the stack.
    pending: Vec<(Closure, TermId)>,
}

impl Reader<'_, '_, '_> {
    /// Writes the head of `term` and the stack up to its first `let`. That `let`'s body keeps the rest of the stack,
    /// which is what (com1) and (com2) do.
    fn fill(&mut self, term: Closure, hole: TermId) -> Result<(), RunError> {
        let mut head = self.machine.run(term)?;
        while let Some(operation) = self.machine.fall_back(head) {
            head = self.machine.run(operation)?;
        }
        let mut written = self.head(head)?;
        while let Some(argument) = self.machine.pop_argument() {
            written = Term::Apply { function: self.add(written)?, argument: self.later(argument)? };
        }
        if let Some(Context::Body(body)) = self.machine.stack.pop() {
            let var = self.variable(body);
            let neutral = self.machine.neutral(var.index() as u64);
            let body = self.machine.bind(body, neutral);
            written = Term::LetBang { value: self.add(written)?, var, body: self.later(body)? };
        }
        self.module.replace(hole, written);
        Ok(())
    }

    fn head(&mut self, head: Closure) -> Result<Term, RunError> {
        let constant = match self.machine.instruction(head) {
            Instruction::Lambda(_) | Instruction::Discard => {
                let var = self.variable(head);
                let body = self.machine.enter(head, var.index() as u64);
                return Ok(Term::Lambda { var, body: self.later(body)? });
            }
            Instruction::Bang => {
                let contents = self.machine.contents(head);
                return Ok(Term::Bang(self.later(contents)?));
            }
            Instruction::Neutral => Term::Var(VarId::at(self.machine.heap.number(head.frame) as usize)),
            Instruction::Bits(_) => Term::Word(self.machine.heap.number(head.frame).cast_signed()),
            Instruction::Numeral(value) => {
                self.machine.grow_result(value.bits().div_ceil(8) as usize)?;
                self.module.numeral(value.clone())
            }
            Instruction::Stuck => Term::Stuck,
            _ => unreachable!("the machine stops at no other instruction"),
        };
        self.machine.heap.release(head.frame);
        Ok(constant)
    }

    fn variable(&mut self, binder: Closure) -> VarId {
        self.module.variable(self.machine.code.names[binder.code as usize])
    }

    fn later(&mut self, term: Closure) -> Result<TermId, RunError> {
        let hole = self.add(Term::Stuck)?;
        self.pending.push((term, hole));
        Ok(hole)
    }

    fn add(&mut self, term: Term) -> Result<TermId, RunError> {
        self.machine.grow_result(SUBTERM_BYTES)?;
        Ok(self.module.add(term))
    }
}
