//! The calls in progress whose cost the term itself limits.

use crate::calculus::run_error::{Breach, RunError};
use crate::calculus::term::DefId;

#[derive(Clone, Copy)]
struct Budget {
    definition: DefId,
    limit: i64,
    /// The cost of the whole run at which it is spent.
    deadline: u64,
}

#[derive(Default)]
pub(crate) struct Budgets {
    /// The open budgets that end sooner than all those around them, each with how many were open before it. A
    /// recursion therefore needs no room for each of its calls.
    tightest: Vec<(usize, Budget)>,
    depth: usize,
    /// The last outermost budget whose call gave data of any size.
    last_to_give_data: Option<Budget>,
}

impl Budgets {
    /// Starts a call, when the run has cost `spent`.
    pub fn open(&mut self, definition: DefId, limit: i64, spent: u64) {
        let deadline = spent.saturating_add(limit.max(0).cast_unsigned());
        if self.deadline().is_none_or(|outer| deadline < outer) {
            self.tightest.push((self.depth, Budget { definition, limit, deadline }));
        }
        self.depth += 1;
    }

    pub fn close(&mut self, gave_cells: bool) {
        self.depth -= 1;
        let closed = self.tightest.pop_if(|(depth, _)| *depth == self.depth);
        if gave_cells && self.depth == 0 {
            self.last_to_give_data = closed.map(|(_, budget)| budget);
        }
    }

    pub fn deadline(&self) -> Option<u64> {
        self.tightest.last().map(|(_, budget)| budget.deadline)
    }

    /// The error for passing the deadline.
    pub fn overspent(&self) -> Option<RunError> {
        self.tightest.last().map(|(_, budget)| budget.broken(Breach::Cost))
    }

    /// The budget that accounts for a clock that runs out, if one does. The clocks cover only the outermost.
    pub fn blame_for_a_clock(&self) -> Option<RunError> {
        self.tightest.first().map(|(_, budget)| budget.broken(Breach::Clock)).or_else(|| self.blame_for_a_size())
    }

    /// The budget that may have given data larger than the bounds of the run allow for.
    pub fn blame_for_a_size(&self) -> Option<RunError> {
        self.last_to_give_data.map(|budget| budget.broken(Breach::Result))
    }
}

impl Budget {
    fn broken(self, breach: Breach) -> RunError {
        RunError::LimitBroken { definition: self.definition, limit: self.limit, breach }
    }
}
