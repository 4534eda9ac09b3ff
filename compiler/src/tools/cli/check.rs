//! `soft check`.

use std::io::{self, Write};

use serde_json::{Value as Json, json};
use soft_runtime::{Definition, Measures, RunError};

use super::input::{File, Loaded};
use super::{Failure, console, over_budget};
use crate::bounds::formula::Notation;
use crate::program::{Certificate, CoreFile, Program};
use crate::report::{Diagnostic, Error, Sources, Span};

/// Print each definition's type and its bounds on cost and steps, or why the program is refused
///
/// For a .core file, print each definition's type, size, depth, rank, weight and bounds.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  soft check sort.soft\n  soft check sort.soft --size 1000")]
pub struct Check {
    #[command(flatten)]
    file: File,
    /// Also give each cost bound for arguments of at most N recursive constructors each
    #[arg(long, value_name = "N")]
    size: Option<u64>,
    /// Refuse the entry unless it costs at most N on any arguments that its `@max`es allow
    #[arg(long, value_name = "N")]
    max_cost: Option<u64>,
    /// The definition that --max-cost is about
    #[arg(long, value_name = "NAME", default_value = "main", requires = "max_cost")]
    entry: String,
    /// Print one JSON object with the definitions and the diagnostics
    #[arg(long)]
    json: bool,
}

/// An accepted file.
enum Report {
    Source(Box<Program>),
    /// The definitions, and the entry if the file was built with one.
    Core(Vec<(Definition, Measures)>, Option<Box<Certificate>>),
}

impl Check {
    pub fn execute(self) -> Result<(), Failure> {
        let report = self.file.load().and_then(|loaded| match loaded {
            Loaded::Source(program) => {
                self.max_cost
                    .into_iter()
                    .try_for_each(|budget| over_budget::require_of_source(&program, &self.entry, budget))?;
                Ok(Report::Source(Box::new(program)))
            }
            Loaded::Core(core) => check_core(core, self.max_cost),
        });
        match report {
            Ok(report) if self.json => console::print_line(report.to_json(self.size)),
            Ok(report) => {
                if let Report::Source(program) = &report {
                    console::warn(&program.checked.warnings, &program.sources);
                }
                if report.is_empty() {
                    let empty = format!("`{}` is empty of definitions", self.file.path.display());
                    console::warn(&[Diagnostic::warning(empty)], &Sources::default());
                }
                console::print(|out| report.write(out, self.size))
            }
            Err(error) if self.json => {
                let diagnostics = diagnostics_json(&error.diagnostics, &error.sources);
                console::print_verdict(json!({ "ok": false, "definitions": [], "diagnostics": diagnostics }))?;
                Err(Failure::Reported)
            }
            Err(error) => Err(error.into()),
        }
    }
}

fn check_core(core: CoreFile, max_cost: Option<u64>) -> Result<Report, Error> {
    let measures = core.well_formed()?.measures().map_err(RunError::TooLarge)?;
    core.check_types()?;
    let definitions = core.module.definitions().map(|(_, definition)| definition.clone()).zip(measures).collect();
    if core.entry_name().is_none() && max_cost.is_none() {
        return Ok(Report::Core(definitions, None));
    }
    let entry = core.into_entry()?;
    if let Some(most) = max_cost {
        over_budget::require(&entry.interface, entry.cost.as_ref(), &Notation::default(), most)?;
    }
    Ok(Report::Core(definitions, Some(Box::new(entry.certificate()))))
}

impl Report {
    fn is_empty(&self) -> bool {
        match self {
            Report::Source(program) => program.certificates().is_empty(),
            Report::Core(definitions, _) => definitions.is_empty(),
        }
    }

    fn write(&self, out: &mut impl Write, size: Option<u64>) -> io::Result<()> {
        match self {
            Report::Source(program) => {
                program.certificates().iter().try_for_each(|it| writeln!(out, "{}", it.line(size)))
            }
            Report::Core(definitions, entry) => {
                definitions.iter().try_for_each(|(definition, measures)| write_core(out, definition, measures))?;
                entry.iter().try_for_each(|entry| writeln!(out, "\nentry {}", entry.line(size)))
            }
        }
    }

    fn to_json(&self, size: Option<u64>) -> Json {
        match self {
            Report::Source(program) => json!({
                "ok": true,
                "definitions": program.certificates().iter().map(|it| certificate_json(it, size)).collect::<Json>(),
                "diagnostics": diagnostics_json(&program.checked.warnings, &program.sources),
            }),
            Report::Core(definitions, entry) => json!({
                "ok": true,
                "definitions": definitions.iter().map(core_json).collect::<Json>(),
                "entry": entry.as_ref().map(|it| certificate_json(it, size)),
                "diagnostics": [],
            }),
        }
    }
}

fn write_core(out: &mut impl Write, definition: &Definition, measures: &Measures) -> io::Result<()> {
    let Measures { size, depth, rank, weight, bound, .. } = measures;
    match &definition.signature {
        Some(signature) => writeln!(out, "{} : {signature}", definition.name)?,
        None => writeln!(out, "{} (untyped)", definition.name)?,
    }
    writeln!(out, "  size {size}, depth {depth}, rank {rank}, W(n) = {weight}")?;
    let (cubic, by_size) = (measures.cubic_bound(), measures.size_bound());
    writeln!(out, "  bound W = {bound}; with commutations W³ = {cubic}, |t|^(3(d+1)) = {by_size}")
}

fn certificate_json(certificate: &Certificate, size: Option<u64>) -> Json {
    let mut object = json!({
        "name": certificate.name,
        "type": certificate.ty,
        "degree": certificate.degree,
        "depth": certificate.depth,
        "higher_order": certificate.higher_order,
        "cost_formula": certificate.cost_formula,
        "cost_degree": certificate.cost_degree,
        "max_cost": certificate.max_cost.as_ref().map(ToString::to_string),
        "rests_on": certificate.rests_on,
    });
    if let Some(size) = size {
        object["cost_bound"] = json!(certificate.cost_at(&[size]).map(|bound| bound.to_string()));
    }
    object
}

fn core_json((definition, measures): &(Definition, Measures)) -> Json {
    json!({
        "name": definition.name,
        "type": definition.signature.as_ref().map(ToString::to_string),
        "size": measures.size.to_string(),
        "depth": measures.depth,
        "rank": measures.rank.to_string(),
        "weight": measures.weight.to_string(),
        "bound": measures.bound.to_string(),
        "cubic_bound": measures.cubic_bound().to_string(),
        "size_bound": measures.size_bound().to_string(),
    })
}

fn diagnostics_json(diagnostics: &[Diagnostic], sources: &Sources) -> Json {
    let one = |diagnostic: &Diagnostic| {
        let labels = diagnostic.labels.iter().map(|(span, text)| placed(text, Some(*span), sources));
        let mut object = placed(&diagnostic.message, diagnostic.span(), sources);
        object["severity"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
        object["labels"] = labels.collect();
        object["notes"] = json!(diagnostic.notes);
        object["help"] = json!(diagnostic.help);
        object
    };
    diagnostics.iter().map(one).collect()
}

fn placed(message: &str, span: Option<Span>, sources: &Sources) -> Json {
    let (start, end) = span.map(|span| sources.positions(span)).unzip();
    json!({
        "message": message,
        "file": span.map(|span| sources.path(span.file).to_string_lossy()),
        "line": start.map(|start| start.line),
        "column": start.map(|start| start.column),
        "end_line": end.map(|end| end.line),
        "end_column": end.map(|end| end.column),
    })
}
