//! Holds a run to its bounds and its budgets, and lets the caller watch it.

use std::ops::ControlFlow;

use crate::calculus::limits::{FREE_WORK, FREE_WORK_PER_SUBTERM, WORK_PER_COST};
use crate::calculus::run_error::RunError;

/// What one subterm of a result counts for: itself, a variable's name, and the spare room in the tables that hold them.
pub(crate) const SUBTERM_BYTES: usize = 96;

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
    /// Work that has no cost cannot break the cost bound.
    pub trusts_copies: bool,
    pub fuel: Option<u64>,
    pub memory: usize,
    /// The subterms of the module.
    pub module_size: u64,
    /// The pieces of the arguments.
    pub input_size: u64,
}

#[cfg(test)]
impl Allowance {
    pub const UNLIMITED: Allowance = Allowance {
        steps: u64::MAX,
        cost_bound: None,
        trusts_copies: false,
        fuel: None,
        memory: usize::MAX,
        module_size: 0,
        input_size: 0,
    };
}

pub(crate) struct Meter<'a> {
    spent: Progress,
    allowance: Allowance,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Meter<'a> {
    pub fn new(allowance: Allowance, watcher: Option<Watcher<'a>>) -> Self {
        Meter { spent: Progress::default(), allowance, watcher }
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
        } else if self.watcher.as_mut().is_some_and(|watcher| watcher(self.spent.steps).is_break()) {
            Err(RunError::Cancelled)
        } else {
            Ok(())
        }
    }

    /// If both limits are passed, the lower one is to blame.
    fn check_cost(&self) -> Result<(), RunError> {
        let Allowance { cost_bound, trusts_copies, fuel, module_size, input_size, .. } = self.allowance;
        let excess = self.spent.work.saturating_sub(FREE_WORK + FREE_WORK_PER_SUBTERM * (module_size + input_size));
        let passes =
            |limit: u64, work_per_cost| self.spent.cost > limit || excess > limit.saturating_mul(work_per_cost);
        // But for its copies, the free work that a program does between two costs is limited by its size.
        let cost_bound = cost_bound.filter(|&bound| match trusts_copies {
            true => self.spent.cost > bound,
            false => passes(bound, WORK_PER_COST + module_size),
        });
        match (cost_bound, fuel.filter(|fuel| passes(*fuel, WORK_PER_COST))) {
            (Some(bound), fuel) if fuel.is_none_or(|fuel| bound <= fuel) => Err(RunError::CostBoundBroken { bound }),
            (_, Some(fuel)) if self.spent.cost > fuel => Err(RunError::OutOfFuel { fuel }),
            (_, Some(fuel)) => Err(RunError::TooMuchFreeWork { fuel }),
            (_, None) => Ok(()),
        }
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

    /// Forgets what was done by an engine that gave up.
    pub fn reset(&mut self) {
        self.spent = Progress::default();
    }
}
