//! `soft run --lines`: one run for each line of standard input, in constant memory.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Run;
use crate::ir::Type;
use crate::program::values::{Malformed, Value};
use crate::program::{Entry, Limits, Outcome};
use crate::report::{self, Diagnostic, Error, ErrorKind};
use crate::tools::cli::call::{Callee, Format, STANDARD_INPUT};
use crate::tools::cli::{Failure, console};
use crate::tools::target::Reduced;

const MAX_LINE_BYTES: u64 = 1 << 28;
const BUFFER_BYTES: usize = 1 << 16;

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

impl Run {
    pub(super) fn each_line(&self) -> Result<(), Failure> {
        let mut has_failed = false;
        match self.stream(&mut has_failed) {
            Err(failure) if !failure.is_closed_pipe() => Err(failure),
            _ if has_failed => Err(Failure::Reported),
            _ => Ok(()),
        }
    }

    fn stream(&self, has_failed: &mut bool) -> Result<(), Failure> {
        let mut job = Job::new(self)?;
        let (mut input, mut out) = (standard_input()?, BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock()));
        let mut line = vec![];
        for number in 1_u64.. {
            // Whoever feeds lines one at a time is waiting for the answers so far.
            if !input.buffer().contains(&b'\n') {
                out.flush()?;
            }
            line.clear();
            if input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
                break;
            }
            let outcome = if line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
                input.skip_until(b'\n').map_err(unreadable)?;
                Err(Diagnostic::error(format!("a line may have {MAX_LINE_BYTES} bytes")).into())
            } else {
                job.line(&line)
            };
            match outcome {
                Ok(outcome) => outcome.into_iter().try_for_each(|it| self.write(&it.map(Reduced::Value), &mut out))?,
                Err(error) if error.kind() == ErrorKind::Broken => return Err(at_line(number, error).into()),
                Err(error) => {
                    *has_failed = true;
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
        let mut values = run.call.values(&arguments, &params)?;
        values.insert(place, ().into());
        Ok(Job { run, callee, limits: run.limits(), values, place, param })
    }

    /// `None` for a blank line, unless that is a text.
    fn line(&mut self, line: &[u8]) -> Result<Option<Outcome>, Error> {
        let call = &self.run.call;
        let line = str::from_utf8(line).map_err(|_| Diagnostic::error("this is not UTF-8 or UTF-16 text"))?;
        let line = line.strip_suffix('\n').map_or(line, |line| line.strip_suffix('\r').unwrap_or(line));
        self.values[self.place] = match call.input {
            _ if line.trim().is_empty() && !call.text => return Ok(None),
            // Files that were joined have a byte-order mark each.
            Format::Json if !call.text => Value::parse_json(line.trim_start_matches('\u{FEFF}')).map_err(|fault| {
                let Malformed { offset, message } = fault;
                let column = line.trim_start_matches('\u{FEFF}')[..offset].chars().count() + 1;
                Diagnostic::error(format!("column {column}: {message}"))
            })?,
            _ => call.read("the line", line.to_owned(), &self.param)?,
        };
        let run = |entry: &Entry| entry.run_by(self.run.method(), &entry.encode(&self.values)?, &self.limits);
        match &self.callee {
            Callee::Source(program, name) => program.with_entry(name, &self.values, run).map(Some),
            Callee::Built(entry) => run(entry).map(Some),
            Callee::Term(..) => unreachable!("a term has no parameter for the line"),
        }
    }
}

/// As UTF-8 without a byte-order mark.
fn standard_input() -> Result<BufReader<Box<dyn Read>>, Diagnostic> {
    const MARK: &[u8] = "\u{FEFF}".as_bytes();
    let mut input = io::stdin().lock();
    let start = input.fill_buf().map_err(unreadable)?;
    let decoded: Box<dyn Read> = match (report::utf16_order(start), start.starts_with(MARK)) {
        (Some(unit), _) => {
            let encoding = if unit([1, 0]) == 1 { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(input))
        }
        (None, has_mark) => {
            input.consume(if has_mark { MARK.len() } else { 0 });
            Box::new(input)
        }
    };
    Ok(BufReader::with_capacity(BUFFER_BYTES, decoded))
}

fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read standard input: {error}"))
}

fn at_line(number: u64, mut error: Error) -> Error {
    for diagnostic in &mut error.diagnostics {
        diagnostic.message = format!("line {number}: {}", diagnostic.message);
    }
    error
}
