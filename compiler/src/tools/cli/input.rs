//! The `FILE` that most subcommands read.

use std::path::PathBuf;

use clap::ValueHint;

use super::console;
use crate::program::values::Value;
use crate::program::{CoreFile, Limits, Program};
use crate::report::{Diagnostic, Error};

pub use crate::program::compile::MAIN;

#[derive(clap::Args)]
pub struct File {
    /// A .soft source file or a .core file
    #[arg(value_name = "FILE", default_value = "main.soft", value_hint = ValueHint::FilePath, allow_negative_numbers = true)]
    pub path: PathBuf,
    /// Refuse a source whose analysis takes more than N units of work; a million is under a second
    #[arg(long, value_name = "N")]
    max_work: Option<u64>,
}

pub enum Loaded {
    Source(Program),
    Core(CoreFile),
}

impl File {
    pub fn load(&self) -> Result<Loaded, Error> {
        let name = self.path.to_string_lossy();
        if !self.path.exists() && (name.starts_with('@') || name == "-" || name.parse::<Value>().is_ok()) {
            let help = format!("the file comes before the arguments, as in `soft run main.soft '{name}'`");
            return Err(Diagnostic::error(format!("there is no file `{name}`")).help(help).into());
        }
        if self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("core")) {
            CoreFile::load(&self.path).map(Loaded::Core)
        } else {
            Program::load_within(
                &self.path,
                &self.max_work.into_iter().fold(Limits::default(), Limits::max_compile_work),
            )
            .map(Loaded::Source)
        }
    }

    /// Loads the file, and prints its warnings.
    pub fn load_and_warn(&self) -> Result<Loaded, Error> {
        self.load().inspect(|loaded| {
            if let Loaded::Source(program) = loaded {
                console::warn(&program.checked.warnings, &program.sources);
            }
        })
    }
}
