//! The `FILE` that most subcommands read.

use std::path::{Path, PathBuf};

use clap::ValueHint;

use super::console;
use crate::program::values::Value;
use crate::program::{CoreFile, Header, Limits, Program};
use crate::report::{Diagnostic, Error, Sources};

pub use crate::program::compile::MAIN;

#[derive(clap::Args)]
pub struct File {
    /// A .soft source file or a .core file
    #[arg(value_name = "FILE", default_value = "main.soft", value_hint = ValueHint::FilePath, allow_negative_numbers = true)]
    pub path: PathBuf,
    /// Refuse a source that takes more than N units of work to compile; a million is about a second
    #[arg(long, value_name = "N")]
    max_work: Option<u64>,
    /// Refuse a source that has an `import`, so that it can read no other file
    #[arg(long)]
    no_imports: bool,
}

pub enum Loaded {
    Source(Program),
    Core(CoreFile),
}

pub fn is_core(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("core"))
}

impl File {
    pub fn load(&self) -> Result<Loaded, Error> {
        let name = self.path.to_string_lossy();
        if !self.path.exists() && (name.starts_with('@') || name == "-" || name.parse::<Value>().is_ok()) {
            let help = format!("the file comes before the arguments, as in `soft run main.soft '{name}'`");
            return Err(Diagnostic::error(format!("there is no file `{name}`")).help(help).into());
        }
        if is_core(&self.path) {
            return CoreFile::load(&self.path).map(Loaded::Core);
        }
        let limits = self.limits();
        let mut sources = Sources::default();
        if self.no_imports {
            sources.forbid_imports();
        }
        Program::load_into(sources, &self.path, &limits).map(Loaded::Source).map_err(|error| {
            let first = error.sources.files().next();
            if !first.is_some_and(|file| Header::starts(error.sources.text(file))) {
                return error;
            }
            Diagnostic::error(format!("`{name}` is a built file, so its name must end in `.core`")).into()
        })
    }

    pub fn limits(&self) -> Limits {
        self.max_work.into_iter().fold(Limits::default(), Limits::max_compile_work)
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
