//! `soft build`.

use std::path::PathBuf;

use clap::ValueHint;
use soft_runtime::{Module, RunError, WellFormed};

use super::input::{File, Loaded, MAIN};
use super::{Failure, console, output_file};
use crate::front::Definition;
use crate::front::types::show;
use crate::ir::Type;
use crate::program::values::Signature;
use crate::program::{Header, Program};
use crate::report::{Diagnostic, Error, Severity};

/// Compile a program to core terms
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  soft build sort.soft -o sort.core
  soft run sort.core '[3, 1, 2]'")]
pub struct Build {
    #[command(flatten)]
    file: File,
    /// Write to OUT, which is replaced in one step, instead of standard output
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The definition that the built file runs, instead of `main`
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Write only the five constructs of the calculus: no types, derived forms or words
    #[arg(long)]
    pure: bool,
}

impl Build {
    pub fn execute(self) -> Result<(), Failure> {
        let (header, module, sources) = match self.file.load_and_warn()? {
            Loaded::Source(program) => {
                let (header, module) = self.compile(&program)?;
                (Some(header), module, program.sources)
            }
            Loaded::Core(core) => {
                core.well_formed()?;
                (core.header, core.module, core.sources)
            }
        };
        let (header, module) =
            if self.pure { (header.map(Header::for_pure_terms), expand(&module)?) } else { (header, module) };
        let text = header.map_or_else(|| module.to_string(), |header| format!("{header}\n{module}"));
        match self.output.filter(|path| path.as_os_str() != "-") {
            Some(path) => output_file::write(&path, &text, &sources),
            None => console::print(|out| std::io::Write::write_all(out, text.as_bytes())),
        }
    }

    fn compile(&self, program: &Program) -> Result<(Header, Module), Error> {
        let definitions = &program.checked.definitions;
        let entry = match &self.entry {
            Some(name) => Some(program.definition(name)?),
            None => definitions.iter().find(|definition| definition.name == MAIN),
        };
        match entry.map(|entry| (entry, require_runnable(program, entry))) {
            Some((entry, Ok(()))) => {
                let (executable, interface) = program.executable(definitions, entry, &[])?;
                return Ok((Header::of(&executable, &interface), executable.module));
            }
            Some((entry, Err(why))) => {
                let warning = Diagnostic { severity: Severity::Warning, ..why };
                console::warn(&[warning.label(entry.span, "the built file cannot run this")], &program.sources);
            }
            None => {}
        }
        Ok((Header::default(), program.library(definitions)?))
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

fn expand(module: &Module) -> Result<Module, RunError> {
    WellFormed::check(module).map_err(RunError::Formation)?.expand().map_err(RunError::TooLarge)
}
