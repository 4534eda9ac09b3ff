//! Reads a result as data, one constructor at a time, by running it on fresh variables and seeing which it calls.

use super::frames::Closure;
use super::templates::Instruction;
use super::{Machine, with_machine};
use crate::calculus::meter::Meter;
use crate::calculus::plain::Call;
use crate::{Data, Piece, RunError};

pub(crate) fn data(call: Call, meter: &mut Meter) -> Result<Data, RunError> {
    with_machine(call, meter, |machine, entry| {
        let (mut pieces, mut pending) = (Vec::new(), vec![entry]);
        while let Some(value) = pending.pop() {
            pieces.push(machine.piece(value, 2 * pieces.len() as u64)?);
            // The fields are left on the stack, first on top.
            let unread = pending.len();
            pending.extend(std::iter::from_fn(|| machine.pop_argument()));
            pending[unread..].reverse();
            if !machine.stack.is_empty() {
                return Err(RunError::NotData);
            }
            machine.grow_result(size_of::<Piece>())?;
        }
        Data::new(pieces).ok_or(RunError::NotData)
    })
}

impl Machine<'_, '_> {
    /// The outermost constructor of `value`. The variables numbered `fresh` and `fresh + 1` are new.
    fn piece(&mut self, value: Closure, fresh: u64) -> Result<Piece, RunError> {
        let mut head = self.head_of_data(value)?;
        let mut lambdas = 0;
        while let (Instruction::Lambda(_) | Instruction::Discard, 0..2, []) =
            (self.instruction(head), lambdas, self.stack.as_slice())
        {
            let body = self.enter(head, fresh + lambdas);
            head = self.head_of_data(body)?;
            lambdas += 1;
        }
        match self.instruction(head) {
            Instruction::Bits(_) if lambdas == 0 => Ok(Piece::Word(self.take_number(head.frame).cast_signed())),
            Instruction::Neutral => {
                match (lambdas, self.take_number(head.frame).checked_sub(fresh), self.stack.len()) {
                    (1, Some(0), 0) => Ok(Piece::Unit),
                    (1, Some(0), 2) => Ok(Piece::Pair),
                    (2, Some(0), 1) => Ok(Piece::Left),
                    (2, Some(1), 1) => Ok(Piece::Right),
                    _ => Err(RunError::NotData),
                }
            }
            _ => Err(RunError::NotData),
        }
    }

    fn head_of_data(&mut self, mut term: Closure) -> Result<Closure, RunError> {
        loop {
            let head = self.run(term)?;
            // An operation on `stuck` is stuck too, so there is no need to fall back on its term.
            if let Instruction::Stuck = self.instruction(head) {
                return Err(RunError::ClockRanOut);
            }
            let Some(operation) = self.fall_back(head) else { return Ok(head) };
            term = operation;
        }
    }
}
