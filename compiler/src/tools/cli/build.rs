//! `soft build`.

use std::path::PathBuf;

use clap::ValueHint;
use soft_runtime::{Module, RunError, WellFormed};

use super::input::{File, Loaded, MAIN};
use super::{Failure, console, output_file};
use crate::program::{Header, Program};
use crate::report::Error;
use crate::tools::built::Built;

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
        let entry = match &self.entry {
            Some(name) => Some(program.definition(name)?),
            None => program.checked.definitions.iter().find(|definition| definition.name == MAIN),
        };
        let Built { header, module, warning } = Built::of(program, entry)?;
        console::warn(warning.as_slice(), &program.sources);
        Ok((header, module))
    }
}

fn expand(module: &Module) -> Result<Module, RunError> {
    WellFormed::check(module).map_err(RunError::Formation)?.expand().map_err(RunError::TooLarge)
}
