//! What a run gives.

use num_bigint::BigUint;

use super::values::Value;
use crate::report::amount;

/// The result of a run, with its certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome<T = Value> {
    /// The result.
    pub value: T,
    /// The work that the fast machine did. The other engines count none.
    pub cost: Option<u64>,
    /// The most that it could have cost, as computed before it started. A built file may state none.
    pub cost_bound: Option<BigUint>,
    /// The degree of that bound in the total size of the arguments. Logarithms do not count.
    pub cost_degree: Option<u32>,
    /// The β and bang steps that it took.
    pub steps: u64,
    /// The most steps that it could have taken, as computed before it started.
    pub bound: BigUint,
    /// The degree of the bound, as a polynomial in the size of the arguments.
    pub degree: u32,
    /// How deeply the boxes of the core term are nested.
    pub depth: u32,
    /// The most times that the contents of one box are used.
    pub rank: BigUint,
}

impl<T> Outcome<T> {
    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        let Outcome { value, cost, cost_bound, cost_degree, steps, bound, degree, depth, rank } = self;
        Outcome { value: change(value), cost, cost_bound, cost_degree, steps, bound, degree, depth, rank }
    }

    /// The cost and the steps, each against its bound. A count stops at the largest `u64`.
    pub(crate) fn summary(&self) -> String {
        let used = |count: u64| if count == u64::MAX { "≥ 1.8e19".to_owned() } else { amount(&count) };
        let steps = format!("steps {} of at most {}", used(self.steps), amount(&self.bound));
        match (self.cost, &self.cost_bound) {
            (Some(cost), Some(most)) => format!("cost {} of at most {}; {steps}", used(cost), amount(most)),
            (Some(cost), None) => format!("cost {}; {steps}", used(cost)),
            (None, _) => steps,
        }
    }
}
