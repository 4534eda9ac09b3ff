//! Counts cost and steps on generated inputs, and fits a power law to them by least squares.

use std::ops::ControlFlow;

use fastrand::Rng;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::program::values::Order;
use crate::program::{Entry, Limits, Method};
use crate::report::{Diagnostic, Error};

pub const ORDERS: [(&str, Order); 3] =
    [("random", Order::Random), ("ascending", Order::Ascending), ("descending", Order::Descending)];

const FIRST_SIZE: usize = 4;
/// No size is tried at which a run is expected to cost more than this.
const MAX_COST: f64 = 1e8;
/// The fit uses the largest sizes, where the terms of lower degree matter least.
const FITTED_POINTS: usize = 3;

pub struct Growth {
    pub name: String,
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

#[derive(Default)]
pub struct Row {
    /// For each of [`ORDERS`].
    pub used: [u64; 3],
    /// The largest of their bounds.
    pub bound: BigUint,
}

/// One curve, as the common logarithms of sizes and amounts.
pub struct Series {
    pub name: &'static str,
    pub points: Vec<(f64, f64)>,
}

impl Growth {
    pub fn measure(
        entry: &Entry,
        max_size: usize,
        seed: u64,
        watcher: &mut dyn FnMut(u64) -> ControlFlow<()>,
    ) -> Result<Growth, Error> {
        let name = entry.interface.name.clone();
        if !entry.interface.has_size() {
            return Err(Diagnostic::error(format!("no argument of `{name}` has a size, so there is nothing to grow"))
                .help("choose a definition that takes a list, a `Nat` or a tree, with `--entry`")
                .into());
        }
        let mut random = Rng::with_seed(seed);
        let (mut sizes, mut costs, mut steps) = (vec![], vec![], vec![]);
        for size in std::iter::successors(Some(FIRST_SIZE), |size| Some(size * 2)).take_while(|&size| size <= max_size)
        {
            let (mut cost_row, mut steps_row) = (Row::default(), Row::default());
            for (at, (_, order)) in ORDERS.into_iter().enumerate() {
                let values = entry.interface.generate(|_| size, order, &mut random);
                let values = values.ok_or_else(|| {
                    Diagnostic::error(format!("cannot make up arguments of size {size} for `{name}`"))
                })?;
                let outcome = entry.run_by(Method::watched(watcher), &entry.encode(&values)?, &Limits::default())?;
                cost_row.note(at, outcome.cost.unwrap_or_default(), outcome.cost_bound.unwrap_or_default());
                steps_row.note(at, outcome.steps, outcome.bound);
            }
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
        Ok(Growth { name, sizes, cost, steps: Quantity { name: "steps", degree: entry.degree, rows: steps } })
    }

    /// What is used for each of [`ORDERS`], then the bound.
    pub fn series(&self, quantity: &Quantity) -> Vec<Series> {
        let series = |name, height: &dyn Fn(&Row) -> f64| {
            let point =
                |(size, row): (&usize, &Row)| ((*size as f64).log10(), height(row).clamp(1.0, f64::MAX).log10());
            Series { name, points: self.sizes.iter().zip(&quantity.rows).map(point).collect() }
        };
        let used = ORDERS.iter().enumerate().map(|(at, (name, _))| series(name, &|row| row.used[at] as f64));
        used.chain([series("bound", &|row| row.bound.to_f64().unwrap_or(f64::MAX))]).collect()
    }
}

impl Row {
    fn note(&mut self, order: usize, used: u64, bound: BigUint) {
        self.used[order] = used;
        self.bound = bound.max(std::mem::take(&mut self.bound));
    }

    fn most(&self) -> f64 {
        self.used.into_iter().fold(1, u64::max) as f64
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
