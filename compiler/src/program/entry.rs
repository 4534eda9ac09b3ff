//! Running a core term on values.

use std::fmt;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use smallvec::SmallVec;
use soft_runtime::{DefId, Engine, Evaluation, Prepared, Run, RunError};

use super::compile::Executable;
use super::values::{Arguments, Interface, Value};
use super::{Certificate, Limits, Outcome, budget, traps};
use crate::bounds::Capacity;
use crate::bounds::formula::{Aggregate, Formula, Notation};
use crate::front::types::show;
use crate::ir::Declaration;
use crate::report::{Error, Meter};

/// One definition, ready to be run any number of times and from any number of threads.
///
/// It comes from [`Program::entry`](crate::Program::entry), or from a built file by [`Entry::load`]. No part of a built
/// file is trusted.
pub struct Entry {
    pub(crate) interface: Interface,
    pub(crate) degree: u32,
    prepared: Prepared,
    /// Stands for every clock. An entry without parameters has none, since its clocks are filled in already.
    clock: Option<DefId>,
    capacity: Capacity,
    pub(crate) cost: Option<Formula>,
    cost_degree: Option<u32>,
    /// The most steps on the way to a part that `cost` measures.
    reach: usize,
    traps: Vec<(DefId, Declaration)>,
}

/// How a run is made.
#[derive(Default)]
pub struct Method<'a> {
    pub engine: Engine,
    pub is_pure: bool,
    /// Is told the steps so far, and may cancel the run.
    pub watcher: Option<&'a mut dyn FnMut(u64) -> ControlFlow<()>>,
}

impl<'a> Method<'a> {
    pub fn watched(watcher: &'a mut dyn FnMut(u64) -> ControlFlow<()>) -> Self {
        Method { watcher: Some(watcher), ..Method::default() }
    }

    pub fn has_cost(&self) -> bool {
        self.engine != Engine::Reference && !self.is_pure
    }

    pub fn apply<'r>(self, run: Run<'r>) -> Run<'r>
    where
        'a: 'r,
    {
        let run = run.engine(self.engine).pure(self.is_pure);
        if let Some(watcher) = self.watcher { run.watch(watcher) } else { run }
    }
}

impl Entry {
    pub(crate) fn new(executable: Executable, interface: Interface) -> Result<Entry, Error> {
        let Executable { module, start, clock, capacity, cost, traps } = executable;
        let clock = interface.has_parameters().then_some(clock);
        let prepared = Prepared::new(module, start, clock, &traps.iter().map(|(trap, _)| *trap).collect::<Vec<_>>())?;
        let degree = if interface.has_size() { degree(&prepared, &capacity)? } else { 0 };
        let (cost_degree, reach) = (cost.as_ref().map(Formula::degree), cost.as_ref().map_or(0, Formula::reach));
        Ok(Entry { interface, degree, prepared, clock, capacity, cost, cost_degree, reach, traps })
    }

    /// Runs it on `arguments`.
    pub fn run(&self, arguments: &[Value], limits: &Limits) -> Result<Outcome, Error> {
        limits.cancellable(|method| self.run_by(method, &self.encode_within(arguments, limits)?, limits))
    }

    /// Its bounds, as its term and its header give them. The parameters are called `n1`, `n2` and so on.
    pub fn certificate(&self) -> Certificate {
        let Interface { name, data, ty, max, .. } = &self.interface;
        let mut certificate = Certificate::of_steps(name, show(data, ty), Some(self.degree), self.prepared.depth())
            .with_cost(self.cost.as_ref(), &Notation::default())
            .resting_on(self.traps.iter().map(|(_, declaration)| declaration));
        certificate.max_cost =
            self.cost.as_ref().and_then(|cost| budget::worst_case(&self.interface, *max, cost, &Meter::default()));
        certificate
    }

    pub(crate) fn encode(&self, values: &[Value]) -> Result<Arguments, Error> {
        self.encode_within(values, &Limits::default())
    }

    pub(crate) fn encode_within(&self, values: &[Value], limits: &Limits) -> Result<Arguments, Error> {
        self.interface.encode(values, self.reach, limits.memory)
    }

    /// The term for these arguments.
    pub(crate) fn term<'a>(&'a self, arguments: &'a Arguments) -> Run<'a> {
        let run = Run::prepared(&self.prepared).arguments(&arguments.data);
        let Some(clock) = self.clock else { return run };
        let sizes: SmallVec<[u64; 4]> = arguments.tallies.iter().map(|it| it.measure(&[], Aggregate::Whole)).collect();
        match self.capacity.short_at(&sizes) {
            Some(length) => run.clock_length(length),
            None => run.clock(clock, self.capacity.at(&sizes)),
        }
    }

    pub(crate) fn cost_bound(&self, Arguments { tallies, .. }: &Arguments) -> Option<BigUint> {
        Some(self.cost.as_ref()?.at(|measure| tallies[measure.argument].measure(&measure.path, measure.aggregate)))
    }

    pub(crate) fn run_by(&self, method: Method, arguments: &Arguments, limits: &Limits) -> Result<Outcome, Error> {
        let cost_bound = self.cost_bound(arguments);
        let mut run = limits.admit(self.term(arguments), cost_bound.as_ref())?;
        if let Some(bound) = cost_bound.as_ref().and_then(BigUint::to_u64) {
            run = run.cost_bound(bound);
        }
        let has_cost = method.has_cost();
        let Evaluation { value, steps, cost, bound, depth, rank, .. } =
            method.apply(run).evaluate().map_err(|error| traps::explain(error, &self.traps, self.cost.is_none()))?;
        let value = self.interface.decode(value, limits.memory)?;
        let (cost_bound, cost_degree) = if has_cost { (cost_bound, self.cost_degree) } else { (None, None) };
        Ok(Outcome { value, cost, cost_bound, cost_degree, steps, bound, degree: self.degree, depth, rank })
    }
}

/// The degree of the bound on steps in the size of the arguments, from the term itself.
///
/// The weight is a polynomial in the rank, which grows as the clock does. A coefficient grows with the clock too if the
/// term has a clock at that depth, which shows when the clock is made longer.
fn degree(prepared: &Prepared, capacity: &Capacity) -> Result<u32, RunError> {
    let weight = |length| Run::prepared(prepared).clock_length(length).measures();
    let (short, long) = (weight(1)?.weight, weight(2)?.weight);
    let coefficients = (0..).zip(short.coefficients().iter().zip(long.coefficients()));
    let in_clock = coefficients.map(|(depth, (short, long))| depth + u32::from(short != long)).max().unwrap_or(0);
    Ok(capacity.degree().saturating_mul(in_clock).max(1))
}

impl fmt::Debug for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Entry").field("name", &self.interface.name).finish_non_exhaustive()
    }
}
