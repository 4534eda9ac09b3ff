//! `soft run`.

mod input;
mod lines;

use std::io::{self, Write};

use num_bigint::BigUint;
use serde_json::json;
use soft_runtime::Engine;

use super::Failure;
use super::call::{Call, Format};
use super::console::{self, Progress};
use crate::program::{Limits, Method, Outcome};
use crate::report::order_of_growth;
use crate::report::{Diagnostic, Error};
use crate::tools::target::{Reduced, Target};

/// Run a program on arguments, within bounds computed before it starts
///
/// The result goes to standard output, and the cost, the steps and their bounds to standard error.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  soft run sort.soft '[3, 1, 2]'
  soft run count_words.soft --text @book.txt
  soft run policy.soft --input json --output json --max-cost 100000 @request.json
  soft run filter.soft --input json --output json --lines < events.jsonl")]
pub struct Run {
    #[command(flatten)]
    call: Call,
    /// How the result is written
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    output: Format,
    /// Run once for each line of standard input, which is the ARG written `-`, or else one more
    #[arg(long)]
    lines: bool,
    /// How a failure is written
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    errors: Errors,
    /// Refuse to start if the cost bound for these arguments exceeds N
    #[arg(long, value_name = "N")]
    max_cost: Option<u64>,
    /// Start in any case, and stop if the cost passes N
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// Refuse to start if the bound exceeds N steps
    #[arg(long, value_name = "N")]
    max_steps: Option<BigUint>,
    /// Stop if the arguments, the live data or the result pass SIZE bytes; K, M or G may follow the number
    #[arg(long, value_name = "SIZE", value_parser = bytes, default_value = "1G")]
    max_memory: usize,
    /// What reduces the term
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,
    /// Expand the derived forms and the words into the five constructs first
    #[arg(long)]
    pure: bool,
    /// Print one JSON object with the result and its certificate
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Errors {
    /// For people, on standard error
    #[default]
    Text,
    /// As one line of JSON, in the place of the result
    Json,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum EngineName {
    /// The fast machine, which makes machine code once a run is long enough to repay it
    #[default]
    Fast,
    /// The fast machine, with no machine code
    Interpreter,
    /// The fast machine, with machine code from the start
    Native,
    /// The fast machine, with no optimiser
    Direct,
    /// The paper's rules, one step at a time
    Reference,
}

impl Run {
    pub fn execute(self) -> Result<(), Failure> {
        match self.run() {
            Err(Failure::Error(error)) if self.errors == Errors::Json => {
                // The exit status must tell of the failure even if nobody reads this.
                console::print(|out| write_error(&error, out)).ok();
                Err(error.into())
            }
            Ok(Some(broken)) => Err(broken.into()),
            result => result.map(drop),
        }
    }

    /// Gives the error of a line that broke a bound and was answered, since that decides the exit status.
    fn run(&self) -> Result<Option<Error>, Failure> {
        if !self.method().has_cost() && self.fuel.or(self.max_cost).is_some() {
            let error = Diagnostic::error("`--pure` and the reference engine count no cost, so they cannot limit it");
            return Err(error.help("use `--max-steps`").into());
        }
        if self.lines {
            return self.each_line();
        }
        let target = self.call.target_within(&self.limits())?;
        if self.output == Format::Json && matches!(target, Target::Term(..)) {
            return Err(
                Diagnostic::error("the result of a core term has no type, so it cannot be written as JSON").into()
            );
        }
        let mut progress = Progress::start();
        let method = Method { watcher: Some(&mut |steps| progress.show(steps)), ..self.method() };
        let outcome = target.run(method, &self.limits(), None);
        drop(progress);
        let outcome = outcome?;
        console::print(|out| self.write(&outcome, out))?;
        if !self.json {
            console::remark(format_args!("{}, {}\n", outcome.summary(), order_of_growth(outcome.degree)));
        }
        Ok(None)
    }

    fn method<'a>(&self) -> Method<'a> {
        let engine = match self.engine {
            EngineName::Fast => Engine::Fast,
            EngineName::Interpreter => Engine::Interpreter,
            EngineName::Native => Engine::Native,
            EngineName::Direct => Engine::Direct,
            EngineName::Reference => Engine::Reference,
        };
        Method { engine, is_pure: self.pure, watcher: None }
    }

    fn limits(&self) -> Limits {
        let limits = Limits::default().max_memory(self.max_memory);
        let limits = self.max_steps.iter().cloned().fold(limits, Limits::max_steps);
        self.fuel.into_iter().fold(self.max_cost.into_iter().fold(limits, Limits::max_cost), Limits::fuel)
    }

    /// Writes one line. The object of `--json` is written by hand because the rank is a number of any length.
    fn write(&self, outcome: &Outcome<Reduced>, out: &mut impl Write) -> io::Result<()> {
        let Outcome { value, cost, cost_bound, cost_degree, steps, bound, degree, depth, rank } = outcome;
        if self.json {
            write!(out, r#"{{"value":"#)?;
        }
        match value {
            Reduced::Value(value) if self.output == Format::Json => value.write_json(out)?,
            Reduced::Value(value) => match self.call.text.then(|| value.as_str()).flatten() {
                Some(text) => self.write_text(text, out)?,
                None if self.json => serde_json::to_writer(&mut *out, &format_args!("{value}"))?,
                None => write!(out, "{value}")?,
            },
            Reduced::Term(text) => self.write_text(text, out)?,
        }
        if self.json {
            let [cost, most, cost_degree] =
                [json!(cost), json!(cost_bound.as_ref().map(BigUint::to_string)), json!(cost_degree)];
            write!(out, r#","cost":{cost},"cost_bound":{most},"cost_degree":{cost_degree}"#)?;
            write!(out, r#","steps":{steps},"bound":"{bound}","degree":{degree},"depth":{depth},"rank":{rank}}}"#)?;
        }
        writeln!(out)
    }

    fn write_text(&self, text: &str, out: &mut impl Write) -> io::Result<()> {
        match self.json {
            true => Ok(serde_json::to_writer(out, text)?),
            false => out.write_all(text.strip_suffix('\n').unwrap_or(text).as_bytes()),
        }
    }
}

fn write_error(error: &Error, out: &mut impl Write) -> io::Result<()> {
    let [kind, message, path] = [json!(error.kind().name()), json!(error.message()), json!(error.path())];
    writeln!(out, r#"{{"error":{{"kind":{kind},"message":{message},"path":{path}}}}}"#)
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
