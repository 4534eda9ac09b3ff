//! Running a core term on values.

use std::path::Path;

use num_bigint::BigUint;
use soft_runtime::{DefId, Measures, Module, Run};

use super::Certificate;
use crate::bounds::Capacity;
use crate::front::types::show;
use crate::program::values::{Arguments, Interface, Signature, Value};
use crate::report::{Diagnostic, Error};

/// A core term with what it takes to run it on values. If it came from a built file, no part of it is trusted.
pub struct Entry {
    pub module: Module,
    /// Takes the arguments, one after another.
    pub start: DefId,
    /// Stands for every clock. A run replaces it by a numeral as long as the capacity.
    pub clock: DefId,
    pub capacity: Capacity,
    pub interface: Interface,
}

/// What a run may use. By default it has any number of steps, and 1 GiB of memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    steps: Option<BigUint>,
    memory: usize,
}

/// The result of a run, with its certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome<T = Value> {
    /// The result.
    pub value: T,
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
    pub(crate) fn new(value: T, steps: u64, degree: u32, measures: Measures) -> Self {
        Outcome { value, steps, bound: measures.bound, degree, depth: measures.depth, rank: measures.rank }
    }

    pub(crate) fn with_value<U>(self, value: U) -> Outcome<U> {
        let Outcome { steps, bound, degree, depth, rank, .. } = self;
        Outcome { value, steps, bound, degree, depth, rank }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: None, memory: Run::DEFAULT_MEMORY_LIMIT }
    }
}

impl Limits {
    /// Refuses to start a run whose bound exceeds `steps`.
    pub fn max_steps(self, steps: impl Into<BigUint>) -> Limits {
        Limits { steps: Some(steps.into()), ..self }
    }

    /// Stops a run whose live data passes `bytes`.
    pub fn max_memory(self, bytes: usize) -> Limits {
        Limits { memory: bytes, ..self }
    }

    pub(crate) fn apply<'a>(&self, run: Run<'a>) -> Run<'a> {
        self.steps.iter().cloned().fold(run.memory_limit(self.memory), Run::max_steps)
    }
}

impl Entry {
    /// The term for these arguments. An entry without parameters has its clocks filled in already.
    pub fn prepare<'a>(&'a self, arguments: &'a Arguments) -> Run<'a> {
        let run = Run::new(&self.module, self.start).arguments(&arguments.data);
        if arguments.data.is_empty() { run } else { run.clock(self.clock, self.capacity.at(&arguments.sizes)) }
    }

    /// Runs the term as `configure` says, and reads its result back.
    pub fn run<'a>(
        &'a self,
        arguments: &'a Arguments,
        configure: impl FnOnce(Run<'a>) -> Run<'a>,
    ) -> Result<Outcome, Error> {
        let degree = self.degree()?;
        let soft_runtime::Outcome { value, steps, measures, .. } = configure(self.prepare(arguments)).data()?;
        let value = self.interface.decode(&value).ok_or_else(|| {
            let Interface { name, data, ty, .. } = &self.interface;
            let ty = show(data, &Signature::of(ty).result);
            Diagnostic::error(format!("the result of `{name}` is not a value of type `{ty}`"))
        })?;
        Ok(Outcome::new(value, steps, degree, measures))
    }

    pub fn certificate(&self) -> Result<Certificate, Error> {
        let Interface { name, data, ty, .. } = &self.interface;
        let depth = Run::new(&self.module, self.start).measures()?.depth;
        Ok(Certificate::of_steps(name, show(data, ty), Some(self.degree()?), depth))
    }

    /// The degree of the bound in the size of the arguments, from the term itself.
    ///
    /// The weight is a polynomial in the rank, which grows as the clock does. A coefficient grows with the clock too
    /// if the term has a clock at that depth, which shows when the clock is made longer.
    pub fn degree(&self) -> Result<u32, Error> {
        if !self.interface.has_size() {
            return Ok(0);
        }
        let weight = |length: u32| Run::new(&self.module, self.start).clock(self.clock, length.into()).measures();
        let (short, long) = (weight(1)?.weight, weight(2)?.weight);
        let coefficients = (0..).zip(short.coefficients().iter().zip(long.coefficients()));
        let in_clock = coefficients.map(|(depth, (short, long))| depth + u32::from(short != long)).max().unwrap_or(0);
        Ok(self.capacity.degree().saturating_mul(in_clock).max(1))
    }
}

/// The error for a file that defines `names`, none of which is the `wanted` entry.
pub(super) fn missing<'a>(path: &Path, wanted: &str, names: impl Iterator<Item = &'a str>) -> Diagnostic {
    let path = path.display();
    let Some(nearest) = names.min_by_key(|name| strsim::damerau_levenshtein(name, wanted)) else {
        return Diagnostic::error(format!("`{path}` is empty of definitions, so it has no `{wanted}`"))
            .help(format!("start with `def {wanted} = …`"));
    };
    Diagnostic::error(format!("`{path}` does not define `{wanted}`"))
        .help(format!("add `def {wanted} = …`, or choose another definition, such as `{nearest}`"))
}
