//! `soft profile`.

mod plot;
mod samples;
mod subject;
mod suggest;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueHint;
use fastrand::Rng;

use self::subject::{FUEL, Subject, Unbounded};
use self::suggest::Measurement;
use super::console::Progress;
use super::input::File;
use super::{Failure, console, output_file};
use crate::program::trials::Explosion;
use crate::program::values::{Order, Value};
use crate::program::{Limits, Method};
use crate::report::{Diagnostic, Error, Meter};
use crate::tools::growth::{Experiment, Growth, Quantity, Series, WITH_EQUAL};

/// How many calls are made up for a definition whose arguments have no size.
const CALLS_WITHOUT_SIZE: usize = 100;

/// Run the entry on inputs of growing size, and set its cost and its steps against their bounds
///
/// The inputs are random, ascending, descending and all equal, and their size doubles each time. A definition that
/// the analysis refuses is run under fuel, and is offered a `@cost`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  soft profile sort.soft --plot sort.svg")]
pub struct Profile {
    #[command(flatten)]
    file: File,
    /// The definition to run, instead of `main`
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Also draw a log-log plot
    #[arg(long, value_name = "OUT.svg", value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,
    /// The largest size to try; a slow program stops sooner
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(8..=1 << 20))]
    max_size: u32,
    /// Run it on these arguments instead, one call to a line, with `;` between the arguments
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "plot")]
    samples: Option<PathBuf>,
    /// The seed of the random inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Profile {
    pub fn execute(self) -> Result<(), Failure> {
        let subject = Subject::load(&self.file, self.entry.as_deref())?;
        let interface = &subject.entry.interface;
        let measurements = match (&self.samples, &subject.unbounded) {
            (Some(path), _) => on_samples(&subject, path)?,
            (None, Some(_)) if !interface.has_size() => without_size(&subject, self.seed)?,
            (None, Some(Unbounded { checked, function }))
                if let Some(explosion) = Explosion::find(&checked.program, *function, &Meter::default()) =>
            {
                let error = Diagnostic::error(explosion.describe(&interface.name));
                return Err(error
                    .help("no polynomial bounds it, so a `@cost` would let only small arguments run")
                    .into());
            }
            (None, _) => self.on_growing_arguments(&subject)?,
        };
        let Some(unbounded) = &subject.unbounded else { return Ok(()) };
        let (name, runs) = (&interface.name, measurements.len());
        let declaration = suggest::declaration(&measurements, &unbounded.sized_parameters());
        console::print(|out| {
            writeln!(
                out,
                "\n`{name}` has no bound of its own. This covers these {runs} runs twice over; it is tried, not proved:"
            )?;
            writeln!(out, "{declaration}")
        })
    }

    fn on_growing_arguments(
        &self,
        Subject { entry, sources, unbounded }: &Subject,
    ) -> Result<Vec<Measurement>, Failure> {
        let fuel = unbounded.as_ref().map(|_| FUEL);
        let experiment = Experiment { orders: &WITH_EQUAL, max_size: self.max_size as usize, seed: self.seed, fuel };
        let mut progress = Progress::start();
        let growth = experiment.run(entry, &mut |steps| progress.show(steps));
        drop(progress);
        let growth = growth?;
        if let Some(path) = &self.plot {
            output_file::write(path, &plot::svg(&growth, growth.cost.as_ref().unwrap_or(&growth.steps)), sources)?;
        }
        console::print(|out| {
            let quantities = growth.cost.iter().chain(growth.is_bounded.then_some(&growth.steps));
            quantities.enumerate().try_for_each(|(at, quantity)| {
                write!(out, "{}", if at > 0 { "\n" } else { "" })?;
                write_growth(out, &growth, quantity)
            })
        })?;
        Ok(growth.runs)
    }
}

fn on_samples(subject: &Subject, path: &Path) -> Result<Vec<Measurement>, Failure> {
    let (name, is_bounded) = (&subject.entry.interface.name, subject.unbounded.is_none());
    let mut table =
        vec![["line", "size", "cost"].into_iter().chain(is_bounded.then_some("bound")).map(String::from).collect()];
    let mut measurements = vec![];
    for (line, values) in samples::read(path, subject.entry.interface.parameters())? {
        let place = format!("line {line} of `{}`", path.display());
        let (size, cost, bound) = measure(subject, &values).map_err(|error| samples::on_line(error, &place))?;
        let cells = [line as u64, size, cost].map(|it| it.to_string());
        table.push(cells.into_iter().chain(is_bounded.then_some(bound)).collect());
        measurements.push((size, cost));
    }
    console::print(|out| {
        writeln!(out, "cost of `{name}` on each sample")?;
        write_table(out, &table)
    })?;
    Ok(measurements)
}

fn without_size(subject: &Subject, seed: u64) -> Result<Vec<Measurement>, Failure> {
    let (interface, mut random) = (&subject.entry.interface, Rng::with_seed(seed));
    let mut measurements = vec![];
    for call in 1..=if interface.has_parameters() { CALLS_WITHOUT_SIZE } else { 1 } {
        let values = interface.generate(|_| call * call, Order::Random, &mut random).unwrap_or_default();
        let place = format!("a call on {}", values.iter().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(", "));
        let (size, cost, _) = measure(subject, &values).map_err(|error| samples::on_line(error, &place))?;
        measurements.push((size, cost));
    }
    let most = measurements.iter().map(|&(_, cost)| cost).max().unwrap_or(0);
    console::print(|out| writeln!(out, "`{}` costs up to {most} on generated arguments", interface.name))?;
    Ok(measurements)
}

/// The size of the arguments, the cost of the run, and its bound.
fn measure(Subject { entry, unbounded, .. }: &Subject, values: &[Value]) -> Result<(u64, u64, String), Error> {
    let limits = if unbounded.is_some() { Limits::default().fuel(FUEL) } else { Limits::default() };
    let arguments = entry.encode(values)?;
    let outcome = entry.run_by(Method::default(), &arguments, &limits)?;
    Ok((arguments.size(), outcome.cost.unwrap_or(0), outcome.cost_bound.map_or("none".to_owned(), |it| it.to_string())))
}

fn write_growth(out: &mut impl Write, growth: &Growth, quantity: &Quantity) -> io::Result<()> {
    let (Quantity { name, degree, rows }, series) = (quantity, growth.series(quantity));
    let mut table: Vec<Vec<String>> =
        vec![["size"].into_iter().chain(series.iter().map(|it| it.name)).map(String::from).collect()];
    for (size, row) in growth.sizes.iter().zip(rows) {
        let used = row.used.iter().map(u64::to_string);
        table.push(
            [size.to_string()]
                .into_iter()
                .chain(used)
                .chain(growth.is_bounded.then(|| row.bound.to_string()))
                .collect(),
        );
    }
    let exponents = series.iter().map(|series| format!("{:.2}", series.exponent()));
    table.push(["exponent".to_owned()].into_iter().chain(exponents).collect());

    writeln!(out, "{name} of `{}` by the size of each argument", growth.name)?;
    write_table(out, &table)?;
    let worst = series[..growth.orders.len()].iter().map(Series::exponent).fold(0.0, f64::max);
    write!(out, "fitted exponent {worst:.2} on the worst input")?;
    if growth.is_bounded {
        writeln!(out, ", certified {} degree {degree}", name.trim_end_matches('s'))
    } else {
        writeln!(out)
    }
}

fn write_table(out: &mut impl Write, table: &[Vec<String>]) -> io::Result<()> {
    let widths: Vec<_> =
        (0..table[0].len()).map(|column| table.iter().map(|row| row[column].len()).max().unwrap_or(0)).collect();
    table.iter().try_for_each(|row| {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        writeln!(out, "{}", cells.join("  "))
    })
}
