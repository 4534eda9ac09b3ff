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
    #[arg(long, value_name = "N", default_value_t = 80)]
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
        let target = self.call.target()?;
        let mut trace = target.term().pure(self.pure).trace(self.strategy())?;
        let mut out = BufWriter::new(std::io::stdout().lock());
        let digits = trace.weight().to_string().len().max("weight".len());
        writeln!(out, "  step  rule   {:>digits$}  redex", "weight")?;
        writeln!(out, "     0  start  {:>digits$}  {}", trace.weight(), self.show(&trace.term(self.width)))?;
        let mut taken = 0;
        while let Some(Step { rule, redex, weight, .. }) = trace.step()? {
            if self.limit == Some(taken) {
                writeln!(out, "stopped after step {taken}, at the limit")?;
                return Ok(out.flush()?);
            }
            taken += 1;
            writeln!(out, "{taken:>6}  {:<5}  {weight:>digits$}  {}", rule.to_string(), self.show(&redex))?;
        }
        writeln!(out, "normal form: {}", self.show(&trace.term(self.width)))?;
        if let Target::Values(entry, arguments) = &target {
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
