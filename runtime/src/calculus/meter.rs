//! Holds a run to its bound and to its memory limit, and lets the caller watch it.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::calculus::run_error::RunError;

/// What one subterm of a result counts for: itself, a variable's name, and the spare room in the tables that hold them.
pub(crate) const SUBTERM_BYTES: usize = 96;

/// Is told the steps so far, and may cancel the run.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(u64) -> ControlFlow<()>;

pub(crate) struct Meter<'a> {
    steps: u64,
    /// The bound, or `u64::MAX` if it is larger, which is also where the count of steps stops.
    bound: u64,
    memory_limit: usize,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Meter<'a> {
    pub fn new(bound: &BigUint, memory_limit: usize, watcher: Option<Watcher<'a>>) -> Self {
        Meter { steps: 0, bound: bound.to_u64().unwrap_or(u64::MAX), memory_limit, watcher }
    }

    /// Counts the steps since the last report. An engine reports every millisecond or so, and at the end.
    pub fn report(&mut self, new_steps: u64, live_bytes: usize) -> Result<(), RunError> {
        self.steps = self.steps.saturating_add(new_steps);
        if self.steps > self.bound {
            Err(RunError::BoundBroken { steps: self.steps, bound: self.bound.into() })
        } else if live_bytes > self.memory_limit {
            Err(RunError::OutOfMemory { limit: self.memory_limit })
        } else if self.watcher.as_mut().is_some_and(|watcher| watcher(self.steps).is_break()) {
            Err(RunError::Cancelled)
        } else {
            Ok(())
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn memory_limit(&self) -> usize {
        self.memory_limit
    }

    /// Forgets the steps of an engine that gave up.
    pub fn reset(&mut self) {
        self.steps = 0;
    }
}
