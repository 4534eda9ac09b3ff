//! What a host allows a run.

use num_bigint::BigUint;
use soft_runtime::Run;

use super::cancel::Cancel;
use crate::report::{Diagnostic, Error, ErrorKind, Meter};

/// What a run may use. By default it has any number of steps, any cost, and 1 GiB of memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    steps: Option<BigUint>,
    cost: Option<u64>,
    fuel: Option<u64>,
    pub(super) cancel: Option<Cancel>,
    pub(super) memory: usize,
    pub(crate) compile_work: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            steps: None,
            cost: None,
            fuel: None,
            cancel: None,
            memory: Run::DEFAULT_MEMORY_LIMIT,
            compile_work: Meter::DEFAULT_LIMIT,
        }
    }
}

impl Limits {
    /// Refuses to start a run whose bound exceeds `steps`.
    pub fn max_steps(self, steps: impl Into<BigUint>) -> Limits {
        Limits { steps: Some(steps.into()), ..self }
    }

    /// Refuses to start a run whose cost bound, for its arguments, exceeds `cost`, or that has no cost bound.
    pub fn max_cost(self, cost: u64) -> Limits {
        Limits { cost: Some(cost), ..self }
    }

    /// Starts a run whatever its bounds, and stops it if its cost passes `cost`.
    pub fn fuel(self, cost: u64) -> Limits {
        Limits { fuel: Some(cost), ..self }
    }

    /// Stops a run whose live data passes `bytes`, and refuses a result that would take more.
    pub fn max_memory(self, bytes: usize) -> Limits {
        Limits { memory: bytes, ..self }
    }

    /// Makes [`Program::compile_within`](crate::Program::compile_within) refuse a program that takes more work than
    /// this to compile. Work is counted and not timed, so the verdict is the same everywhere. A million is about a second
    /// and 160 MB at most, and the default is 100 million.
    pub fn max_compile_work(self, work: u64) -> Limits {
        Limits { compile_work: work, ..self }
    }

    /// Holds `run` to these limits, or refuses it for its `cost_bound`.
    pub(crate) fn admit<'a>(&self, run: Run<'a>, cost_bound: Option<&BigUint>) -> Result<Run<'a>, Error> {
        let refusal = match (self.cost, cost_bound) {
            (Some(most), Some(bound)) if *bound > most.into() => {
                Diagnostic::error(format!("the cost bound is {bound}, which is more than the {most} allowed"))
                    .help("`--max-cost` sets the limit; `--fuel` starts the run in any case, and stops it at a limit")
            }
            (Some(_), None) => Diagnostic::error("this has no cost bound, so no limit on that can allow it")
                .help("build it again from its source, or limit the run with `--fuel`"),
            _ => {
                // A cost bound may be false, so `max_cost` is fuel too.
                let mut run = run.memory_limit(self.memory);
                if let Some(fuel) = self.fuel.into_iter().chain(self.cost).min() {
                    run = run.fuel(fuel);
                }
                return Ok(if let Some(steps) = &self.steps { run.max_steps(steps.clone()) } else { run });
            }
        };
        Err(Error::of_kind(ErrorKind::OverBudget, refusal))
    }
}
