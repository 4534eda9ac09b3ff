//! The prompt in Soft.

use std::io::{self, Write};
use std::path::Path;

use super::dialect::{Dialect, evaluate, report_forgotten};
use super::session::{Compiled, Session};
use crate::front::Definition;
use crate::front::syntax::is_unfinished;
use crate::front::types::show;
use crate::ir::DataGroups;
use crate::report::{Diagnostic, Error};
use crate::tools::cli::{Failure, console};
use crate::tools::explain::{Style, explain};
use crate::tools::target::Target;

#[derive(Default)]
pub struct Source {
    session: Session,
    names: Vec<String>,
}

impl Source {
    pub fn new() -> Result<Source, Error> {
        let mut source = Source::default();
        source.adopt(Session::default())?;
        Ok(source)
    }

    /// Goes on with `session`, if it is accepted.
    fn adopt(&mut self, mut session: Session) -> Result<Compiled, Error> {
        let compiled = session.compile(true)?;
        compiled.warn();
        (self.session, self.names) = (session, compiled.program.checked.names.clone());
        Ok(compiled)
    }

    fn compile(&self, expression: &str) -> Result<Compiled, Error> {
        self.session.with(expression).compile(true)
    }
}

impl Dialect for Source {
    fn open(&mut self, path: &Path) -> Result<usize, Failure> {
        let typed = self.session.inputs.clone();
        let count = self.adopt(Session::of_file(path))?.program.certificates().len();
        for input in typed {
            if self.adopt(self.session.with(&input)).is_err() {
                report_forgotten(&input);
            }
        }
        Ok(count)
    }

    /// A line that starts with `|` goes on with the input before it.
    fn enter(&mut self, input: &str) -> Result<(), Failure> {
        let mut session = self.session.clone();
        match session.inputs.last_mut() {
            Some(last) if input.trim_start().starts_with('|') => *last += &format!("\n{input}"),
            _ => session.inputs.push(input.to_owned()),
        }
        let earlier = self.session.clone();
        let compiled = self.adopt(session)?;
        let (program, data) = (&compiled.program, &compiled.program.checked.program.data);
        match compiled.expression() {
            Some(it) if !DataGroups::of(data).holds_function(&it.ty) => {
                // An expression with no value does not become `it`.
                let outcome = target(&compiled).map_err(Failure::from).and_then(|target| evaluate(&target));
                let outcome = outcome.inspect_err(|_| self.session = earlier)?;
                console::remark(format_args!("  : {}  -- {}\n", show(data, &it.ty), outcome.summary()));
                Ok(())
            }
            _ => console::print(|out| program.certificates().iter().try_for_each(|line| writeln!(out, "{line}"))),
        }
    }

    fn is_unfinished(&self, input: &str) -> bool {
        is_unfinished(input)
    }

    fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn target(&self, expression: &str) -> Result<Target, Error> {
        target(&self.compile(expression)?)
    }

    fn type_of(&self, expression: &str) -> Result<String, Error> {
        let compiled = self.session.with(expression).compile(false)?;
        Ok(show(&compiled.program.checked.program.data, &require_expression(&compiled)?.ty))
    }

    fn core_of(&self, expression: &str) -> Result<String, Error> {
        let compiled = self.compile(expression)?;
        Ok(compiled.program.library(std::slice::from_ref(subject(&compiled, expression)?))?.to_string())
    }

    fn explanation_of(&self, expression: &str) -> Result<String, Error> {
        let compiled = self.compile(expression)?;
        let (program, style) = (&compiled.program, Style::Text { colour: console::has_colour(&io::stdout()) });
        explain(&program.sources, &program.checked, Some(subject(&compiled, expression)?.function), style)
            .map_err(|refusals| Error::refused(refusals, &program.sources))
    }
}

/// A definition shows itself, and any other expression shows as `it`.
fn subject<'a>(compiled: &'a Compiled, expression: &str) -> Result<&'a Definition, Diagnostic> {
    compiled.program.definition(expression).or_else(|_| require_expression(compiled))
}

fn require_expression(compiled: &Compiled) -> Result<&Definition, Diagnostic> {
    compiled.expression().ok_or_else(|| Diagnostic::error("expected an expression"))
}

fn target(compiled: &Compiled) -> Result<Target, Error> {
    Target::applying(compiled.program.entry_for(require_expression(compiled)?, &[])?, &[])
}
