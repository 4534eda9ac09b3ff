//! The parts of an error, for a program that reads one.

use super::{Diagnostic, Error, ErrorKind};

/// What a host uses in the place of each flag that a message may name.
const FOR_HOSTS: [(&str, &str); 8] = [
    ("`--max-cost`", "`Limits::max_cost`"),
    ("`--fuel`", "`Limits::fuel`"),
    ("`--max-steps`", "`Limits::max_steps`"),
    ("`--max-memory`", "`Limits::max_memory`"),
    ("`--max-work`", "`Limits::max_compile_work`"),
    ("`--input json`", "`Value::from_json`"),
    ("`--text`", "`Value::from`"),
    ("; `--lines` reads one from each line", ""),
];

/// A stretch of a source or of an argument's text, which an [`Error`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The path of the file, or what the text is called.
    pub file: String,
    /// The line where it starts, counted from 1.
    pub line: usize,
    /// The character of that line, counted from 1.
    pub column: usize,
    /// The line where it ends.
    pub end_line: usize,
    /// The character just after its end.
    pub end_column: usize,
    /// What the error says about it.
    pub label: String,
}

impl Error {
    /// What went wrong, in one line. If a source has several faults, this is the first.
    pub fn message(&self) -> &str {
        self.faults().next().map_or("", |diagnostic| &diagnostic.message)
    }

    /// The way to the part of an argument that was refused, as in `[1].age`, unless it was refused as a whole.
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }

    /// What it points at. The first is the place of its [message](Error::message), if that has one.
    pub fn places(&self) -> Vec<Place> {
        let labels = self.faults().flat_map(|diagnostic| &diagnostic.labels);
        let places = labels.map(|(span, label)| {
            let (start, end) = self.sources.positions(*span);
            let (file, label) = (self.sources.path(span.file).display().to_string(), label.clone());
            Place { file, line: start.line, column: start.column, end_line: end.line, end_column: end.column, label }
        });
        places.collect()
    }

    /// Its diagnostics, with the library's names where the command line has flags.
    pub(super) fn for_hosts(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.diagnostics.clone();
        for Diagnostic { message, notes, help, .. } in &mut diagnostics {
            for text in [message].into_iter().chain(notes).chain(help) {
                *text = FOR_HOSTS.iter().fold(std::mem::take(text), |text, (flag, name)| text.replace(flag, name));
            }
        }
        diagnostics
    }

    fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
    }
}

impl ErrorKind {
    /// Its name in snake case, as `soft run --errors json` writes it.
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Refused => "refused",
            ErrorKind::OverBudget => "over_budget",
            ErrorKind::OutOfMemory => "out_of_memory",
            ErrorKind::Broken => "broken",
            ErrorKind::OutOfFuel => "out_of_fuel",
            ErrorKind::FalseDeclaration => "false_declaration",
            ErrorKind::Cancelled => "cancelled",
        }
    }
}
