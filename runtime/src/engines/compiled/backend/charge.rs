//! What a stretch of code counts for.

use std::ops::{Add, Sub};

use crate::calculus::meter::Meter;
use crate::engines::compiled::ir::Block;
use crate::engines::compiled::ir::flat::Budget;

/// What a jump, a call or a return counts for in the meter's units of work, each of which is about one subterm.
pub const WORK_PER_JUMP: u64 = 8;

/// Opens or closes a budget, just after a report. `limit` means nothing to one that closes.
pub fn change_budgets(meter: &mut Meter, budget: Budget, limit: u64) {
    let spent = meter.cost();
    match budget {
        Budget::Open(definition) => meter.budgets.open(definition, limit.cast_signed(), spent),
        Budget::Close { gave_cells } => meter.budgets.close(gave_cells),
    }
}

/// Steps and cost. Where two paths meet, the later pays only the difference between them, which can be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Charge {
    pub steps: i64,
    pub cost: i64,
}

impl Charge {
    /// What entering `block` counts for.
    pub fn of<O, A>(block: &Block<O, A>) -> Charge {
        Charge { steps: block.steps.cast_signed(), cost: block.cost.cast_signed() }
    }
}

impl Add for Charge {
    type Output = Charge;

    #[inline(always)]
    fn add(self, other: Charge) -> Charge {
        Charge { steps: self.steps + other.steps, cost: self.cost + other.cost }
    }
}

impl Sub for Charge {
    type Output = Charge;

    fn sub(self, other: Charge) -> Charge {
        Charge { steps: self.steps - other.steps, cost: self.cost - other.cost }
    }
}
