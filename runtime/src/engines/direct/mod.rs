//! The fast machine's second tier: evaluates a term by value, as it stands.
//!
//! It follows the optimiser's rules with nothing left for later, so it counts the same cost. It needs no types and no
//! time to compile, and takes the terms that the optimiser gives up on.

mod boundary;
mod evaluate;
mod roles;
mod value;

use std::mem;

use rustc_hash::FxHashMap;

use self::value::{Head, Value};
use crate::calculus::meter::{Meter, Progress};
use crate::engines::Subject;
use crate::engines::captures::Captures;
use crate::engines::copies::Copies;
use crate::engines::pattern::Pattern;
use crate::engines::roles::Roles;
use crate::{Data, Module, RunError};

/// How much work passes between two reports to the meter.
const WORK_PER_REPORT: u64 = 1 << 14;

/// What one level of the evaluator's recursion takes of the stack, at most.
const FRAME_BYTES: usize = if cfg!(debug_assertions) { 1024 } else { 512 };

/// Why evaluation gave no value.
enum Halt {
    /// The term uses `stuck`.
    Stuck,
    /// The term takes a value apart as something that it is not.
    GaveUp,
    Stopped(Box<RunError>),
}

impl From<RunError> for Halt {
    fn from(error: RunError) -> Halt {
        Halt::Stopped(error.into())
    }
}

/// What comes of taking a value apart as something that it is not.
fn mismatch(found: Head) -> Halt {
    if found == Head::Stuck { Halt::Stuck } else { Halt::GaveUp }
}

type Flow<T> = Result<T, Halt>;

struct Evaluator<'a, 'm> {
    module: &'a Module,
    subject: Subject<'a>,
    clock_length: u64,
    roles: &'a Roles,
    captures: Captures<'a>,
    copies: Copies<'a>,
    /// The constants that have been computed.
    constants: FxHashMap<Pattern, Value>,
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
    let (module, roles) = (subject.checked.module, Roles::of(subject));
    let mut evaluator = Evaluator {
        module,
        subject,
        clock_length,
        roles: &roles,
        captures: Captures::new(module),
        copies: Copies::new(module, &roles),
        constants: FxHashMap::default(),
        meter,
        unreported: Progress::default(),
        other_bytes: 0,
    };
    let result = evaluator.call(arguments);
    evaluator.report()?;
    match result {
        Ok(data) => Ok(Some(data)),
        Err(Halt::Stuck) => evaluator.meter.budgets.blame_for_a_clock().map_or(Ok(None), Err),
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

    fn pay(&mut self, cost: u64) {
        self.unreported.cost += cost;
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
