//! Why a program did not compile, or a run gave no value.

use std::fmt;
use std::sync::Arc;

use soft_runtime::{RunError, TooLarge};

use crate::report::{Diagnostic, Sources, render};

/// Why a program did not compile, or a run gave no value. It displays as the `soft` command would print it,
/// but names the library's methods in the place of flags.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) sources: Arc<Sources>,
    pub(crate) path: Option<String>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program or an argument was refused.
    Refused,
    /// The run did not start, because a bound exceeds its budget.
    OverBudget,
    /// The run was stopped, because its live data passed the memory limit, or the system had no more to give.
    OutOfMemory,
    /// A bound was broken or a clock ran out. In a compiled program that is a bug in Soft.
    Broken,
    /// The run was stopped, because its cost passed its fuel.
    OutOfFuel,
    /// The run was stopped, because it broke a declaration, such as `@cost`.
    FalseDeclaration,
    /// The run was stopped by [`Limits::cancel_if`](crate::Limits::cancel_if).
    Cancelled,
}

impl Error {
    pub(crate) fn refused(diagnostics: impl IntoIterator<Item = Diagnostic>, sources: &Arc<Sources>) -> Error {
        Error {
            kind: ErrorKind::Refused,
            diagnostics: diagnostics.into_iter().collect(),
            sources: sources.clone(),
            path: None,
        }
    }

    pub(crate) fn of_kind(kind: ErrorKind, diagnostic: Diagnostic) -> Error {
        Error { kind, ..diagnostic.into() }
    }

    /// Its cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        render(&self.diagnostics, &self.sources, colour)
    }
}

/// For a diagnostic that points at no text.
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::refused([diagnostic], &Arc::default())
    }
}

impl From<RunError> for Error {
    fn from(error: RunError) -> Error {
        let kind = match error {
            RunError::BoundTooHigh { .. } => ErrorKind::OverBudget,
            RunError::OutOfFuel { .. } | RunError::TooMuchFreeWork { .. } => ErrorKind::OutOfFuel,
            RunError::OutOfMemory { .. } | RunError::MemoryRefused => ErrorKind::OutOfMemory,
            RunError::ClockRanOut | RunError::BoundBroken { .. } | RunError::CostBoundBroken { .. } => {
                ErrorKind::Broken
            }
            RunError::Cancelled => ErrorKind::Cancelled,
            _ => ErrorKind::Refused,
        };
        let mut diagnostic = Diagnostic::error(error.to_string());
        if let RunError::OutOfFuel { .. } = error {
            diagnostic = diagnostic.help("`--fuel` sets the limit");
        }
        if let RunError::TooLarge(TooLarge::Unfolding(_)) = error {
            diagnostic = diagnostic
                .note("the work doubles with each definition that uses the one before it twice")
                .help("to run it all the same, allow its bound with `--max-steps`");
        }
        match kind {
            _ if error == RunError::MemoryRefused => {
                diagnostic = diagnostic.help("raise the system's limit, such as `ulimit -v`");
            }
            ErrorKind::OutOfMemory => diagnostic = diagnostic.help("`--max-memory` sets the limit"),
            ErrorKind::Broken => diagnostic = diagnostic.note("unless a built file was edited, this is a bug in Soft"),
            _ => {}
        }
        Error { kind, ..diagnostic.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(render(&self.for_hosts(), &self.sources, false).trim_end())
    }
}

/// The same as `Display`, so that a `main` that returns an error prints it legibly.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
