//! `soft run`.

use std::fmt::Display;

use num_bigint::BigUint;
use serde_json::json;
use soft_runtime::Engine;

use super::Failure;
use super::console::{self, Progress};
use super::input::{Call, Target};
use crate::program::{Limits, Outcome};
use crate::report::Error;

/// Run a program on arguments, within a bound computed before it starts
///
/// The result goes to standard output, and the steps, the bound and the degree to standard error.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soft run sort.soft '[3, 1, 2]'
  soft run count_words.soft --text @book.txt")]
pub struct Run {
    #[command(flatten)]
    call: Call,
    /// What reduces the term
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,
    /// Refuse to start if the bound exceeds N steps
    #[arg(long, value_name = "N")]
    max_steps: Option<BigUint>,
    /// Stop if the live data passes SIZE bytes; K, M or G may follow the number
    #[arg(long, value_name = "SIZE", value_parser = bytes, default_value = "1G")]
    max_memory: usize,
    /// Expand the derived forms and the words into the five constructs first
    #[arg(long)]
    pure: bool,
    /// Print one JSON object with the result and its certificate
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum EngineName {
    /// The fast machine
    #[default]
    Fast,
    /// The paper's rules, one step at a time
    Reference,
}

impl Run {
    pub fn execute(self) -> Result<(), Failure> {
        let outcome = self.outcome(&self.call.target()?)?;
        if self.json {
            return console::print_line(to_json(&outcome));
        }
        let line = outcome.value.strip_suffix('\n').unwrap_or(&outcome.value);
        console::print_line(line)?;
        let Outcome { steps, bound, degree, .. } = outcome;
        console::remark(format_args!("steps {steps}, bound {bound}, degree {degree}\n"));
        Ok(())
    }

    /// The outcome, with its value as it is to be printed.
    fn outcome(&self, target: &Target) -> Result<Outcome<String>, Error> {
        let mut progress = Progress::start();
        let watch = &mut |steps| progress.show(steps);
        match target {
            Target::Values(entry, arguments) => {
                let outcome = entry.run(arguments, |run| self.configure(run).watch(watch))?;
                let text = outcome.value.as_str().filter(|_| self.call.text);
                let text = text.map_or_else(|| outcome.value.to_string(), str::to_owned);
                Ok(outcome.with_value(text))
            }
            Target::Term(module, definition) => {
                let reduced = self.configure(soft_runtime::Run::new(module, *definition)).watch(watch).normal_form()?;
                let text = reduced.value.module.show(reduced.value.term, None);
                Ok(Outcome::new(text, reduced.steps, reduced.measures.depth, reduced.measures))
            }
        }
    }

    fn configure<'a>(&self, run: soft_runtime::Run<'a>) -> soft_runtime::Run<'a> {
        let limits = Limits::default().max_memory(self.max_memory);
        let limits = self.max_steps.iter().cloned().fold(limits, Limits::max_steps);
        let engine = match self.engine {
            EngineName::Fast => Engine::Fast,
            EngineName::Reference => Engine::Reference,
        };
        limits.apply(run).engine(engine).pure(self.pure)
    }
}

/// Written by hand because the rank is a number of any length.
fn to_json(Outcome { value, steps, bound, degree, depth, rank }: &Outcome<String>) -> impl Display {
    let value = json!(value);
    format!(r#"{{"value":{value},"steps":{steps},"bound":"{bound}","degree":{degree},"depth":{depth},"rank":{rank}}}"#)
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_uppercase().trim_end_matches("IB").trim_end_matches('B') {
        "" => 0,
        "K" => 10,
        "M" => 20,
        "G" => 30,
        _ => return Err("the units are K, M and G"),
    };
    let count: usize = digits.trim().parse().map_err(|_| "write a whole number and a unit, such as 512M or 4G")?;
    Ok(count.saturating_mul(1 << shift))
}
