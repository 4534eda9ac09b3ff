//! Counts steps on generated inputs, and fits a power law to them by least squares.

use fastrand::Rng;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::program::values::Order;
use crate::program::{Entry, Limits};
use crate::report::{Diagnostic, Error};
use crate::tools::cli::console::Progress;

pub const ORDERS: [(&str, Order); 3] =
    [("random", Order::Random), ("ascending", Order::Ascending), ("descending", Order::Descending)];

const FIRST_SIZE: usize = 4;
/// No size is tried at which a run is expected to take more steps than this.
const MAX_STEPS: f64 = 2e9;
/// The fit uses the largest sizes, where the terms of lower degree matter least.
const FITTED_POINTS: usize = 3;

pub struct Measurements {
    pub name: String,
    pub degree: u32,
    /// At least two.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub size: usize,
    /// For each of [`ORDERS`].
    pub steps: [u64; 3],
    /// The largest of their bounds.
    pub bound: BigUint,
}

/// One curve, as the common logarithms of sizes and steps.
pub struct Series {
    pub name: &'static str,
    pub points: Vec<(f64, f64)>,
}

impl Measurements {
    pub fn take(entry: &Entry, max_size: usize, seed: u64) -> Result<Measurements, Error> {
        let name = entry.interface.name.clone();
        if !entry.interface.has_size() {
            return Err(Diagnostic::error(format!("no argument of `{name}` has a size, so there is nothing to grow"))
                .help("choose a definition that takes a list, a `Nat` or a tree, with `--entry`")
                .into());
        }
        let mut random = Rng::with_seed(seed);
        let mut rows = vec![];
        for size in std::iter::successors(Some(FIRST_SIZE), |size| Some(size * 2)).take_while(|&size| size <= max_size)
        {
            rows.push(Row::take(entry, size, &mut random)?);
            if let [.., before, last] = &rows[..]
                && last.most_steps().powi(2) / before.most_steps() > MAX_STEPS
            {
                break;
            }
        }
        Ok(Measurements { name, degree: entry.degree()?, rows })
    }

    /// The steps for each of [`ORDERS`], then the bound.
    pub fn series(&self) -> Vec<Series> {
        let series = |name, height: &dyn Fn(&Row) -> f64| {
            let point = |row: &Row| ((row.size as f64).log10(), height(row).clamp(1.0, f64::MAX).log10());
            Series { name, points: self.rows.iter().map(point).collect() }
        };
        let steps = ORDERS.iter().enumerate().map(|(at, (name, _))| series(name, &|row| row.steps[at] as f64));
        steps.chain([series("bound", &|row| row.bound.to_f64().unwrap_or(f64::MAX))]).collect()
    }
}

impl Row {
    fn take(entry: &Entry, size: usize, random: &mut Rng) -> Result<Row, Error> {
        let mut row = Row { size, steps: [0; 3], bound: BigUint::ZERO };
        for (steps, (_, order)) in row.steps.iter_mut().zip(ORDERS) {
            let values = entry.interface.generate(size, order, random).ok_or_else(|| {
                Diagnostic::error(format!("cannot make up arguments of size {size} for `{}`", entry.interface.name))
            })?;
            let mut progress = Progress::start();
            let (arguments, watch) = (entry.interface.encode(&values)?, &mut |steps| progress.show(steps));
            let outcome = entry.run(&arguments, |run| Limits::default().apply(run).watch(watch))?;
            *steps = outcome.steps;
            row.bound = row.bound.max(outcome.bound);
        }
        Ok(row)
    }

    fn most_steps(&self) -> f64 {
        self.steps.into_iter().fold(1, u64::max) as f64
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
