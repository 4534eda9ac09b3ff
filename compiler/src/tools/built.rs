//! The contents of a built file.

use soft_runtime::Module;

use crate::front::Definition;
use crate::front::types::show;
use crate::ir::Type;
use crate::program::values::Signature;
use crate::program::{Header, Program};
use crate::report::{Diagnostic, Error, Severity};

pub struct Built {
    pub header: Header,
    pub module: Module,
    /// Why the file cannot run the entry that was asked for.
    pub warning: Option<Diagnostic>,
}

impl Built {
    /// Every definition of `program`, and a way to run `entry` if it takes and gives data.
    pub fn of(program: &Program, entry: Option<&Definition>) -> Result<Built, Error> {
        let definitions = &program.checked.definitions;
        let warning = match entry.map(|entry| (entry, require_runnable(program, entry))) {
            Some((entry, Ok(()))) => {
                let (executable, interface) = program.executable(definitions, entry, &[])?;
                let header = Header::of(&executable, &interface);
                return Ok(Built { header, module: executable.module, warning: None });
            }
            Some((entry, Err(why))) => {
                let warning = Diagnostic { severity: Severity::Warning, ..why };
                Some(warning.label(entry.span, "the built file cannot run this"))
            }
            None => None,
        };
        Ok(Built { header: Header::default(), module: program.library(definitions)?, warning })
    }
}

/// A built file has one type at which to read each argument.
fn require_runnable(program: &Program, Definition { name, ty, .. }: &Definition) -> Result<(), Diagnostic> {
    let data = &program.checked.program.data;
    Signature::require_data(name, data, ty)?;
    if Signature::of(ty).params.iter().flat_map(Type::walk).any(|part| matches!(part, Type::Var(_))) {
        return Err(Diagnostic::error(format!("`{name}` is polymorphic, so its arguments have no type to be read at"))
            .note(format!("its type is `{}`", show(data, ty)))
            .help(format!("annotate its parameters, as in `def {name} (xs : List Int) = …`")));
    }
    Ok(())
}
