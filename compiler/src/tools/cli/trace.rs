//! `soft trace`.

use std::io::{BufWriter, Write};

use soft_runtime::{Fragment, Step, Strategy};

use super::Failure;
use super::call::Call;
use crate::program::{Limits, Method};
use crate::tools::target::Target;

/// Show each step of a reduction, with its rule, its redex and the weight after it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soft trace sort.soft '[2, 1]' --limit 20
  soft trace terms.core --strategy random --seed 7")]
pub struct Trace {
    #[command(flatten)]
    call: Call,
    #[command(flatten)]
    options: Options,
}

const WIDTH: usize = 80;

#[derive(clap::Args, Default)]
pub struct Options {
    /// Which redex to reduce next
    #[arg(long, value_enum, default_value_t)]
    strategy: StrategyName,
    /// The seed of the random strategy
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after N steps
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Cut each term off after N characters
    #[arg(long, value_name = "N", default_value_t = WIDTH)]
    width: usize,
    /// Reduce each word operation by its term, not in one step
    #[arg(long)]
    pure: bool,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum StrategyName {
    /// The leftmost of the outermost redexes
    #[default]
    Outermost,
    /// The leftmost of the innermost redexes
    Innermost,
    /// Any redex
    Random,
}

impl Trace {
    pub fn execute(self) -> Result<(), Failure> {
        self.options.print(&self.call.target()?, || false)
    }
}

impl Options {
    /// As when no flag is given.
    pub fn usual() -> Options {
        Options { width: WIDTH, ..Options::default() }
    }

    /// Prints the reduction, until it ends or `is_interrupted`.
    pub fn print(&self, target: &Target, is_interrupted: impl Fn() -> bool) -> Result<(), Failure> {
        let mut trace = target.term().pure(self.pure).trace(self.strategy())?;
        let mut out = BufWriter::new(std::io::stdout().lock());
        let digits = trace.weight().to_string().len().max("weight".len());
        writeln!(out, "  step  rule   {:>digits$}  redex", "weight")?;
        writeln!(out, "     0  start  {:>digits$}  {}", trace.weight(), self.show(&trace.term(self.width)))?;
        let mut taken = 0;
        while let Some(Step { rule, redex, weight, .. }) = trace.step()? {
            if self.limit == Some(taken) || is_interrupted() {
                let why = if is_interrupted() { "by Ctrl-C" } else { "at the limit" };
                writeln!(out, "stopped after step {taken}, {why}")?;
                return Ok(out.flush()?);
            }
            taken += 1;
            writeln!(out, "{taken:>6}  {:<5}  {weight:>digits$}  {}", rule.to_string(), self.show(&redex))?;
        }
        writeln!(out, "normal form: {}", self.show(&trace.term(self.width)))?;
        if let Target::Values(entry, arguments) = target {
            writeln!(out, "value: {}", entry.run_by(Method::default(), arguments, &Limits::default())?.value)?;
        }
        Ok(out.flush()?)
    }

    fn strategy(&self) -> Strategy {
        match self.strategy {
            StrategyName::Outermost => Strategy::Outermost,
            StrategyName::Innermost => Strategy::Innermost,
            StrategyName::Random => Strategy::Random { seed: self.seed },
        }
    }

    fn show(&self, fragment: &Fragment) -> String {
        fragment.module.show(fragment.term, Some(self.width))
    }
}
