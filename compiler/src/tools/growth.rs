//! Counts cost and steps on generated inputs, and fits a power law to them by least squares.

use std::ops::ControlFlow;

use fastrand::Rng;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::program::values::Order;
use crate::program::{Entry, Limits, Method};
use crate::report::{Diagnostic, Error, ErrorKind};

type Orders = [(&'static str, Order)];

pub const ORDERS: [(&str, Order); 3] =
    [("random", Order::Random), ("ascending", Order::Ascending), ("descending", Order::Descending)];
#[cfg(feature = "cli")]
pub const WITH_EQUAL: [(&str, Order); 4] = [ORDERS[0], ORDERS[1], ORDERS[2], ("equal", Order::Equal)];

const FIRST_SIZE: usize = 4;
/// No size is tried at which a run is expected to cost more than this.
const MAX_COST: f64 = 1e8;
/// The fit uses the largest sizes, where the terms of lower degree matter least.
const FITTED_POINTS: usize = 3;

pub struct Growth {
    pub name: String,
    pub orders: &'static Orders,
    /// The entry's bounds are its own, and not those of the fuel that it was given.
    pub is_bounded: bool,
    /// For each run, the size of all its arguments together, and its cost.
    pub runs: Vec<(u64, u64)>,
    /// At least two.
    pub sizes: Vec<usize>,
    /// A built file may state no bound on it.
    pub cost: Option<Quantity>,
    pub steps: Quantity,
}

/// Something that runs use up.
pub struct Quantity {
    pub name: &'static str,
    pub degree: u32,
    /// One for each size.
    pub rows: Vec<Row>,
}

pub struct Row {
    /// For each order.
    pub used: Vec<u64>,
    /// The largest of their bounds.
    pub bound: BigUint,
}

/// One curve, as the common logarithms of sizes and amounts.
pub struct Series {
    pub name: &'static str,
    pub points: Vec<(f64, f64)>,
}

pub struct Experiment {
    pub orders: &'static Orders,
    pub max_size: usize,
    pub seed: u64,
    /// For an entry whose bounds are not its own. It stops at the first size that needs more.
    pub fuel: Option<u64>,
}

impl Experiment {
    pub fn run(&self, entry: &Entry, watcher: &mut dyn FnMut(u64) -> ControlFlow<()>) -> Result<Growth, Error> {
        let name = entry.interface.name.clone();
        if !entry.interface.has_size() {
            return Err(Diagnostic::error(format!("no argument of `{name}` has a size, so there is nothing to grow"))
                .help("choose a definition that takes a list, a `Nat` or a tree, with `--entry`")
                .into());
        }
        let mut random = Rng::with_seed(self.seed);
        let (mut sizes, mut costs, mut steps, mut runs) = (vec![], vec![], vec![], vec![]);
        let doubling = std::iter::successors(Some(FIRST_SIZE), |size| Some(size * 2));
        for size in doubling.take_while(|&size| size <= self.max_size) {
            let [cost_row, steps_row] = match self.rows(entry, size, &mut random, watcher, &mut runs) {
                Err(error) if error.kind() == ErrorKind::OutOfFuel && sizes.len() >= 2 => break,
                rows => rows?,
            };
            sizes.push(size);
            costs.push(cost_row);
            steps.push(steps_row);
            if let [.., before, last] = &costs[..]
                && last.most().powi(2) / before.most() > MAX_COST
            {
                break;
            }
        }
        let cost = entry.cost.as_ref().map(|formula| Quantity { name: "cost", degree: formula.degree(), rows: costs });
        let steps = Quantity { name: "steps", degree: entry.degree, rows: steps };
        Ok(Growth { name, orders: self.orders, is_bounded: self.fuel.is_none(), sizes, cost, steps, runs })
    }

    /// The cost and the steps at one size.
    fn rows(
        &self,
        entry: &Entry,
        size: usize,
        random: &mut Rng,
        watcher: &mut dyn FnMut(u64) -> ControlFlow<()>,
        runs: &mut Vec<(u64, u64)>,
    ) -> Result<[Row; 2], Error> {
        let limits = self.fuel.into_iter().fold(Limits::default(), Limits::fuel);
        let [mut costs, mut steps] = [(); 2].map(|()| Row { used: vec![0; self.orders.len()], bound: BigUint::ZERO });
        let mut generate = |order| {
            let error =
                || Diagnostic::error(format!("cannot make up arguments of size {size} for `{}`", entry.interface.name));
            entry.interface.generate(|_| size, order, random).ok_or_else(error)
        };
        for (at, &(_, order)) in self.orders.iter().enumerate() {
            let mut calls = vec![generate(order)?];
            // A search that stops at its first match is slowest where the match fails at the last moment.
            if order == Order::Equal {
                let spoilt = generate(Order::EqualButLast)?.into_iter().take(1);
                calls.push(spoilt.chain(calls[0][1..].iter().cloned()).collect());
            }
            for values in calls {
                let arguments = entry.encode(&values)?;
                let outcome = entry.run_by(Method::watched(watcher), &arguments, &limits)?;
                runs.push((arguments.size(), outcome.cost.unwrap_or_default()));
                costs.note(at, outcome.cost.unwrap_or_default(), outcome.cost_bound.unwrap_or_default());
                steps.note(at, outcome.steps, outcome.bound);
            }
        }
        Ok([costs, steps])
    }
}

impl Growth {
    #[cfg(any(test, feature = "playground"))]
    pub fn measure(
        entry: &Entry,
        max_size: usize,
        seed: u64,
        watcher: &mut dyn FnMut(u64) -> ControlFlow<()>,
    ) -> Result<Growth, Error> {
        Experiment { orders: &ORDERS, max_size, seed, fuel: None }.run(entry, watcher)
    }

    /// What is used for each order, then the bound if there is one.
    pub fn series(&self, quantity: &Quantity) -> Vec<Series> {
        let series = |name, height: &dyn Fn(&Row) -> f64| {
            let point =
                |(size, row): (&usize, &Row)| ((*size as f64).log10(), height(row).clamp(1.0, f64::MAX).log10());
            Series { name, points: self.sizes.iter().zip(&quantity.rows).map(point).collect() }
        };
        let used = self.orders.iter().enumerate().map(|(at, (name, _))| series(name, &|row| row.used[at] as f64));
        used.chain(self.is_bounded.then(|| series("bound", &|row| row.bound.to_f64().unwrap_or(f64::MAX)))).collect()
    }
}

impl Row {
    fn note(&mut self, order: usize, used: u64, bound: BigUint) {
        self.used[order] = self.used[order].max(used);
        self.bound = bound.max(std::mem::take(&mut self.bound));
    }

    fn most(&self) -> f64 {
        self.used.iter().copied().fold(1, u64::max) as f64
    }
}

impl Series {
    /// The slope of the line that fits its last points best.
    pub fn exponent(&self) -> f64 {
        let points = &self.points[self.points.len().saturating_sub(FITTED_POINTS)..];
        let mean_x = points.iter().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
        let covariance: f64 = points.iter().map(|(x, y)| (x - mean_x) * (y - points[0].1)).sum();
        let variance: f64 = points.iter().map(|(x, _)| (x - mean_x).powi(2)).sum();
        covariance / variance
    }
}
