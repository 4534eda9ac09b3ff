//! `soft profile`.

mod plot;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;

use super::console::Progress;
use super::input::{File, Loaded, MAIN};
use super::{Failure, console, output_file};
use crate::report::Diagnostic;
use crate::tools::growth::{Growth, ORDERS, Quantity, Series};

/// Run the entry on inputs of growing size, and set its cost and its steps against their bounds
///
/// The inputs are random, ascending and descending, and their size doubles each time.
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
    /// The seed of the random inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Profile {
    pub fn execute(self) -> Result<(), Failure> {
        let (entry, sources) = match self.file.load_and_warn()? {
            Loaded::Source(program) => {
                let definition = program.definition(self.entry.as_deref().unwrap_or(MAIN))?;
                (program.entry_for(definition, &[])?, program.sources)
            }
            Loaded::Core(core) => {
                let sources = core.sources.clone();
                if let Some(name) = self.entry.filter(|name| core.entry_name() != Some(name)) {
                    return Err(Diagnostic::error(format!("`{name}` is not the entry of this core file")).into());
                }
                (core.into_entry()?, sources)
            }
        };
        let mut progress = Progress::start();
        let growth = Growth::measure(&entry, self.max_size as usize, self.seed, &mut |steps| progress.show(steps));
        drop(progress);
        let growth = growth?;
        if let Some(path) = &self.plot {
            output_file::write(path, &plot::svg(&growth, growth.cost.as_ref().unwrap_or(&growth.steps)), &sources)?;
        }
        console::print(|out| {
            if let Some(cost) = &growth.cost {
                write_table(out, &growth, cost)?;
                writeln!(out)?;
            }
            write_table(out, &growth, &growth.steps)
        })
    }
}

fn write_table(out: &mut impl Write, growth: &Growth, quantity: &Quantity) -> io::Result<()> {
    let Quantity { name, degree, rows } = quantity;
    let header = ["size"].into_iter().chain(ORDERS.map(|(name, _)| name)).chain(["bound"]).map(String::from).collect();
    let mut table: Vec<Vec<String>> = vec![header];
    for (size, row) in growth.sizes.iter().zip(rows) {
        let used = row.used.map(|used| used.to_string());
        table.push([size.to_string()].into_iter().chain(used).chain([row.bound.to_string()]).collect());
    }
    let series = growth.series(quantity);
    let exponents = series.iter().map(|series| format!("{:.2}", series.exponent()));
    table.push(["exponent".to_owned()].into_iter().chain(exponents).collect());

    writeln!(out, "{name} of `{}` by the size of each argument", growth.name)?;
    let width = |column: usize| table.iter().map(|row| row[column].len()).max().unwrap_or(0);
    for row in &table {
        let cells: Vec<_> = row.iter().enumerate().map(|(at, cell)| format!("{cell:>0$}", width(at))).collect();
        writeln!(out, "{}", cells.join("  "))?;
    }
    let worst = series[..ORDERS.len()].iter().map(Series::exponent).fold(0.0, f64::max);
    writeln!(out, "fitted exponent {worst:.2} on the worst input, certified degree {degree}")
}
