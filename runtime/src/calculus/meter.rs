//! Holds a run to its bound and to its memory limit, and lets the caller watch it.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::RunError;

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus::reference::Reducer;
    use crate::engines::general;
    use crate::run::Call;
    use crate::{Strategy, WellFormed, read};

    /// No term breaks its true bound, so this hands each engine a false one.
    #[test]
    fn steps_past_the_bound_stop_every_engine() {
        let (module, _) = read("def main = #3 !(λx. x) (λx. x)").unwrap();
        let checked = WellFormed::check(&module).unwrap();
        let entry = checked.global(module.find("main").unwrap());
        let call = Call { plain: &checked.plain, entry, arguments: &[], is_pure: false };
        for (bound, expected) in [(6_u8, None), (5, Some(RunError::BoundBroken { steps: 6, bound: 5_u8.into() }))] {
            let meter = || Meter::new(&bound.into(), usize::MAX, None);
            let reducer = || Reducer::new(call, Strategy::Outermost, &mut meter()).unwrap();
            assert_eq!(general::data(call, &mut meter()).err(), expected);
            assert_eq!(general::normal_form(call, &mut meter()).err(), expected);
            assert_eq!(reducer().data(&mut meter()).err(), expected);
            assert_eq!(reducer().normal_form(&mut meter()).err(), expected);
        }
    }
}
