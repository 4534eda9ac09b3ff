//! What the prompt can do in either of its languages.

use std::ops::ControlFlow;
use std::path::Path;

use super::interrupt;
use crate::program::{Limits, Method, Outcome};
use crate::report::{Error, harmless};
use crate::tools::cli::Failure;
use crate::tools::cli::console::{self, Progress};
use crate::tools::target::{Reduced, Target};

/// Soft, or core text, with the file and the inputs that have been accepted in it.
pub trait Dialect {
    /// Reads the file afresh, puts what was typed back on top of it, and counts the file's definitions.
    fn open(&mut self, path: &Path) -> Result<usize, Failure>;

    /// Keeps definitions, or evaluates an expression.
    fn enter(&mut self, input: &str) -> Result<(), Failure>;

    /// Whether more lines could complete `input`.
    fn is_unfinished(&self, input: &str) -> bool;

    /// The names in scope.
    fn names(&self) -> Vec<String>;

    fn target(&self, expression: &str) -> Result<Target, Error>;

    fn type_of(&self, expression: &str) -> Result<String, Error>;

    fn core_of(&self, expression: &str) -> Result<String, Error>;

    /// Where its bound comes from.
    fn explanation_of(&self, expression: &str) -> Result<String, Error>;
}

/// Runs `target` until it ends or Ctrl-C is pressed, and prints its value.
pub fn evaluate(target: &Target) -> Result<Outcome<Reduced>, Failure> {
    let mut progress = Progress::start();
    let mut watch = |steps| if interrupt::is_pressed() { ControlFlow::Break(()) } else { progress.show(steps) };
    let outcome = target.run(Method::watched(&mut watch), &Limits::default(), None);
    drop(progress);
    let outcome = outcome?;
    match &outcome.value {
        Reduced::Value(value) => console::print_line(value)?,
        Reduced::Term(term) => console::print_line(term)?,
    }
    Ok(outcome)
}

pub fn report_forgotten(input: &str) {
    console::remark(format_args!("forgotten, since it is no longer accepted: {}\n", harmless(input)));
}
