//! Says why a program is refused.

use super::fault::{Cause, Fault};
use crate::diagnostic::Diagnostic;
use crate::ir::Program;

pub fn explain(program: &Program, fault: &Fault) -> Diagnostic {
    let function = &program[fault.function];
    let what = match fault.cause {
        Cause::NoProgress { .. } | Cause::Conflict { .. } => "ends",
        Cause::Overlap { .. } => "makes polynomially many calls",
        Cause::Argument { .. } => "keeps its arguments polynomial in size",
        Cause::Result { .. } => "has a result of polynomial size",
        Cause::Limit(_) => "is polynomial within the limits of the analysis",
    };
    Diagnostic::error(format!("cannot show that `{}` {what}", function.owner)).label(function.span, "in this definition")
}
