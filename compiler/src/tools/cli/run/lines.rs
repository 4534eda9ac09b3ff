//! `soft run --lines`: one run for each line of standard input, in constant memory.

use std::io::{self, BufWriter, Write};

use super::input::{BUFFER_BYTES, Lines};
use super::{Errors, Run, write_error};
use crate::ir::Type;
use crate::program::values::{Unreadable, Value};
use crate::program::{Entry, Limits, Outcome};
use crate::report::{Diagnostic, Error, ErrorKind};
use crate::tools::cli::call::{Callee, Format, STANDARD_INPUT};
use crate::tools::cli::{Failure, console};
use crate::tools::target::Reduced;

/// What all the runs have in common.
struct Job<'a> {
    run: &'a Run,
    callee: Callee,
    limits: Limits,
    values: Vec<Value>,
    /// The place of the argument that each line gives, and its type.
    place: usize,
    param: Type,
}

/// What went wrong with the lines so far.
#[derive(Default)]
struct Faults {
    has_failed: bool,
    /// The first that broke a bound, under `--errors json`. Otherwise such a line is the last.
    broken: Option<Error>,
}

impl Run {
    pub(super) fn each_line(&self) -> Result<Option<Error>, Failure> {
        let mut faults = Faults::default();
        match self.stream(&mut faults) {
            Err(failure) if !failure.is_closed_pipe() => Err(failure),
            _ if faults.has_failed && faults.broken.is_none() => Err(Failure::Reported),
            _ => Ok(faults.broken),
        }
    }

    fn stream(&self, faults: &mut Faults) -> Result<(), Failure> {
        let mut job = Job::new(self)?;
        let (mut input, mut out) = (
            Lines::of_standard_input(job.limits.room_for_reading())?,
            BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock()),
        );
        for number in 1_u64.. {
            // Whoever feeds lines one at a time is waiting for the answers so far.
            if self.errors == Errors::Json || !input.is_ready() {
                out.flush()?;
            }
            let Some(line) = input.next()? else { break };
            let outcome = line.and_then(|line| job.line(line));
            faults.has_failed |= outcome.is_err();
            match outcome {
                Ok(outcome) => outcome.into_iter().try_for_each(|it| self.write(&it.map(Reduced::Value), &mut out))?,
                Err(error) if self.errors == Errors::Json => {
                    write_error(&error, &mut out)?;
                    if error.kind() == ErrorKind::Broken {
                        faults.broken.get_or_insert_with(|| at_line(number, error));
                    }
                }
                Err(error) if error.kind() == ErrorKind::Broken => return Err(at_line(number, error).into()),
                Err(error) => {
                    out.flush()?;
                    console::report(&at_line(number, error));
                }
            }
        }
        Ok(())
    }
}

impl Job<'_> {
    fn new(run: &Run) -> Result<Job<'_>, Error> {
        let (callee, mut arguments) = (run.call.callee()?, run.call.arguments.clone());
        let place = arguments.iter().position(|argument| argument == STANDARD_INPUT);
        let place = place.inspect(|place| drop(arguments.remove(*place))).unwrap_or(arguments.len());
        if arguments.iter().any(|argument| argument == STANDARD_INPUT) {
            return Err(Diagnostic::error("only one argument can come from standard input").into());
        }
        let mut params = callee.parameters(arguments.len() + 1)?;
        let param = params.remove(place);
        let mut values = run.call.values(&arguments, &params, run.limits().room_for_reading())?;
        values.insert(place, ().into());
        Ok(Job { run, callee, limits: run.limits(), values, place, param })
    }

    /// `None` for a blank line, unless that is a text.
    fn line(&mut self, line: String) -> Result<Option<Outcome>, Error> {
        let (call, room) = (&self.run.call, self.limits.room_for_reading());
        // The last line's value must not take room from this one's.
        self.values[self.place] = ().into();
        self.values[self.place] = match call.input {
            _ if line.trim().is_empty() && !call.text => return Ok(None),
            Format::Json if !call.text => Value::parse_json(line, room).map_err(|(line, fault)| match fault {
                Unreadable::Malformed { offset, message } => {
                    Diagnostic::error(format!("column {}: {message}", line[..offset].chars().count() + 1)).into()
                }
                Unreadable::Exhausted(exhausted) => exhausted.in_arguments(),
            })?,
            _ => call.read("the line", line, &self.param, room)?,
        };
        let run = |entry: &Entry| {
            entry.run_by(self.run.method(), &entry.encode_within(&self.values, &self.limits)?, &self.limits)
        };
        match &self.callee {
            Callee::Source(program, name) => program.with_entry(name, &self.values, run).map(Some),
            Callee::Built(entry) => run(entry).map(Some),
            Callee::Term(..) => unreachable!("a term has no parameter for the line"),
        }
    }
}

fn at_line(number: u64, mut error: Error) -> Error {
    for diagnostic in &mut error.diagnostics {
        diagnostic.message = format!("line {number}: {}", diagnostic.message);
    }
    error
}
