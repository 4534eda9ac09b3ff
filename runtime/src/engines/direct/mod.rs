//! The fast machine's second tier: evaluates a term by value, as it stands.
//!
//! It follows the optimiser's rules with nothing left for later, so it counts the same cost. It needs no types and no
//! time to compile, and takes the programs that are too large for the optimiser. Copies are really made.

mod boundary;
mod evaluate;
mod value;

use std::mem;

use crate::calculus::meter::{Meter, Progress};
use crate::engines::Subject;
use crate::engines::captures::Captures;
use crate::engines::prices::Copiers;
use crate::{Data, Module, RunError};

/// How much work passes between two reports to the meter.
const WORK_PER_REPORT: u64 = 1 << 14;

/// What one level of the evaluator's recursion takes of the stack, at most.
const FRAME_BYTES: usize = if cfg!(debug_assertions) { 1024 } else { 512 };

/// Why evaluation gave no value.
enum Halt {
    /// The term uses `stuck`, or takes a value apart as something that it is not.
    GaveUp,
    Stopped(Box<RunError>),
}

impl From<RunError> for Halt {
    fn from(error: RunError) -> Halt {
        Halt::Stopped(error.into())
    }
}

type Flow<T> = Result<T, Halt>;

struct Evaluator<'a, 'm> {
    module: &'a Module,
    subject: Subject<'a>,
    clock_length: u64,
    captures: Captures,
    copiers: Copiers,
    /// Whether a λ of a copier is being applied.
    is_copying: bool,
    meter: &'a mut Meter<'m>,
    unreported: Progress,
    /// The memory of the stack, and of the result.
    other_bytes: usize,
}

/// The normal form of the entry applied to `arguments`, or `None` if this tier gives up.
pub fn run(
    subject: Subject,
    clock_length: u64,
    arguments: &[Data],
    meter: &mut Meter,
) -> Result<Option<Data>, RunError> {
    let module = subject.checked.module;
    let mut evaluator = Evaluator {
        module,
        subject,
        clock_length,
        captures: Captures::default(),
        copiers: Copiers::of(module),
        is_copying: false,
        meter,
        unreported: Progress::default(),
        other_bytes: 0,
    };
    let result = evaluator.call(arguments);
    evaluator.report()?;
    match result {
        Ok(data) => Ok(Some(data)),
        Err(Halt::GaveUp) => Ok(None),
        Err(Halt::Stopped(error)) => Err(*error),
    }
}

impl Evaluator<'_, '_> {
    fn work(&mut self, amount: usize) -> Flow<()> {
        self.unreported.work += amount as u64;
        if self.unreported.work >= WORK_PER_REPORT {
            self.report()?;
        }
        Ok(())
    }

    fn report(&mut self) -> Result<(), RunError> {
        self.meter.report(mem::take(&mut self.unreported), value::live_bytes() + self.other_bytes)
    }

    fn charge(&mut self, steps: u64) {
        self.unreported.steps = self.unreported.steps.saturating_add(steps);
    }

    /// Counts the cost of a test, a cell or a round.
    fn pay(&mut self, cost: u64) {
        self.unreported.cost += if self.is_copying { 0 } else { cost };
    }

    /// Runs one level of the recursion.
    fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.work(1)?;
        self.other_bytes += FRAME_BYTES;
        let outcome = crate::deep(|| level(self));
        self.other_bytes -= FRAME_BYTES;
        outcome
    }
}
