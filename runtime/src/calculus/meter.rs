//! Holds a run to its bounds and its budgets, and lets the caller watch it.

use std::ops::ControlFlow;

use crate::calculus::budgets::Budgets;
use crate::calculus::limits::{FREE_WORK, FREE_WORK_PER_SUBTERM, WORK_PER_COST};
use crate::calculus::run_error::RunError;

/// What one subterm of a result counts for: itself, a variable's name, and the spare room in the tables that hold them.
pub(crate) const SUBTERM_BYTES: usize = 96;

/// The live bytes at which [`Meter::probe_the_system`] first does.
const FIRST_PROBE: usize = 1 << 23;

/// Is told the steps so far, and may cancel the run.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(u64) -> ControlFlow<()>;

/// What an engine has done. Each count stops at `u64::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Progress {
    /// β and bang steps.
    pub steps: u64,
    pub cost: u64,
    /// The engine's own transitions, roughly. They are watched because some have no cost.
    pub work: u64,
}

/// What a run may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    /// The bound on steps, or `u64::MAX` if it is larger.
    pub steps: u64,
    pub cost_bound: Option<u64>,
    pub fuel: Option<u64>,
    pub memory: usize,
    /// The subterms of the module.
    pub module_size: u64,
    /// The pieces of the arguments.
    pub input_size: u64,
}

#[cfg(test)]
impl Allowance {
    pub const UNLIMITED: Allowance =
        Allowance { steps: u64::MAX, cost_bound: None, fuel: None, memory: usize::MAX, module_size: 0, input_size: 0 };
}

pub(crate) struct Meter<'a> {
    spent: Progress,
    allowance: Allowance,
    /// An engine reports just before it opens or closes one.
    pub budgets: Budgets,
    watcher: Option<Watcher<'a>>,
    /// The live bytes at which the system is next asked whether it has more.
    next_probe: usize,
}

impl<'a> Meter<'a> {
    pub fn new(allowance: Allowance, watcher: Option<Watcher<'a>>) -> Self {
        Meter { spent: Progress::default(), allowance, budgets: Budgets::default(), watcher, next_probe: usize::MAX }
    }

    /// Counts what was done since the last report. An engine reports every millisecond or so, and at the end.
    pub fn report(&mut self, new: Progress, live_bytes: usize) -> Result<(), RunError> {
        let Meter { spent, allowance, .. } = self;
        spent.steps = spent.steps.saturating_add(new.steps);
        spent.cost = spent.cost.saturating_add(new.cost);
        spent.work = spent.work.saturating_add(new.work);
        if spent.steps > allowance.steps {
            return Err(RunError::BoundBroken { steps: spent.steps, bound: allowance.steps.into() });
        }
        self.check_cost()?;
        if live_bytes > self.allowance.memory {
            Err(RunError::OutOfMemory { limit: self.allowance.memory })
        } else if !self.has_headroom(live_bytes) {
            Err(RunError::MemoryRefused)
        } else if self.watcher.as_mut().is_some_and(|watcher| watcher(self.spent.steps).is_break()) {
            Err(RunError::Cancelled)
        } else {
            Ok(())
        }
    }

    /// For an engine whose allocations cannot fail, and would abort the process. From now on, each time that its memory
    /// grows by a quarter, the system must be ready to give as much again.
    pub fn probe_the_system(&mut self) {
        self.next_probe = FIRST_PROBE;
    }

    fn has_headroom(&mut self, live_bytes: usize) -> bool {
        if live_bytes < self.next_probe {
            return true;
        }
        self.next_probe = live_bytes.saturating_add(live_bytes / 4);
        let mut probe = Vec::<u8>::new();
        let is_given = probe.try_reserve_exact(live_bytes).is_ok();
        std::hint::black_box(&probe);
        is_given
    }

    /// If several limits are passed, the lowest is to blame. Among equals, that is the one that the term sets.
    fn check_cost(&self) -> Result<(), RunError> {
        let Allowance { cost_bound, fuel, module_size, input_size, .. } = self.allowance;
        let excess = self.spent.work.saturating_sub(FREE_WORK + FREE_WORK_PER_SUBTERM * (module_size + input_size));
        let passes =
            |limit: u64, work_per_cost| self.spent.cost > limit || excess > limit.saturating_mul(work_per_cost);
        let deadline = self.budgets.deadline().filter(|deadline| self.spent.cost > *deadline);
        // The work that a compiled program does between two costs is limited by its size.
        let cost_bound = cost_bound.filter(|bound| passes(*bound, WORK_PER_COST * (1 + module_size)));
        let fuel = fuel.filter(|fuel| passes(*fuel, WORK_PER_COST));
        let lowest @ Some(limit) = [deadline, cost_bound, fuel].into_iter().flatten().min() else { return Ok(()) };
        Err(match self.budgets.overspent() {
            Some(overspent) if deadline == lowest => overspent,
            _ if cost_bound == lowest => {
                self.budgets.blame_for_a_size().unwrap_or(RunError::CostBoundBroken { bound: limit })
            }
            _ if self.spent.cost > limit => RunError::OutOfFuel { fuel: limit },
            _ => RunError::TooMuchFreeWork { fuel: limit },
        })
    }

    pub fn steps(&self) -> u64 {
        self.spent.steps
    }

    pub fn cost(&self) -> u64 {
        self.spent.cost
    }

    pub fn memory_limit(&self) -> usize {
        self.allowance.memory
    }

    /// For an engine that counts no cost.
    pub fn waive_cost_bound(&mut self) {
        self.allowance.cost_bound = None;
    }

    /// Forgets what was done by an engine that gave up.
    pub fn reset(&mut self) {
        (self.spent, self.budgets) = Default::default();
    }
}
