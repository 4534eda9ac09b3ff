//! What a stretch of code counts for.

use std::ops::{Add, Sub};

use crate::engines::compiled::ir::Block;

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
