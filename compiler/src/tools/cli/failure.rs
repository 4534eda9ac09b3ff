//! How a subcommand ends when it cannot finish.

use std::io;

use crate::report::{Diagnostic, Error};

/// Why a subcommand stopped early.
pub enum Failure {
    Error(Error),
    /// Standard output could not be written.
    Output(io::Error),
    /// An input was refused, and the subcommand has said so in its own way.
    Reported,
}

impl Failure {
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Error(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Error(diagnostic.into())
    }
}

impl From<soft_runtime::RunError> for Failure {
    fn from(error: soft_runtime::RunError) -> Failure {
        Failure::Error(error.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}
