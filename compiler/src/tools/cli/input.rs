//! What the subcommands read: a `FILE`, and the `ARG`s of its entry.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use soft_runtime::{DefId, Module};

use super::console;
use crate::front::syntax::normalise;
use crate::ir::{DataId, Type};
use crate::program::values::{Arguments, Signature, Value};
use crate::program::{CoreFile, Entry, Program};
use crate::report;
use crate::report::{Diagnostic, Error};

pub const MAIN: &str = "main";

#[derive(clap::Args)]
pub struct File {
    /// A .soft source file or a .core file
    #[arg(value_name = "FILE", default_value = "main.soft", value_hint = ValueHint::FilePath, allow_negative_numbers = true)]
    pub path: PathBuf,
}

pub enum Loaded {
    Source(Program),
    Core(CoreFile),
}

/// An entry applied to arguments, as the command line says it.
#[derive(clap::Args)]
pub struct Call {
    #[command(flatten)]
    file: File,
    /// A value as the language writes it, `@PATH` to read one from a file, or `-` to read standard input
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    arguments: Vec<String>,
    /// The definition to run, instead of `main`
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Read String arguments and print a String result as plain text, without quotes or escapes
    #[arg(long)]
    pub text: bool,
}

/// What a [`Call`] turns out to mean.
pub enum Target {
    Values(Box<Entry>, Arguments),
    /// A core definition whose type is not known, so that its result is a term.
    Term(Module, DefId),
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
            Program::load(&self.path).map(Loaded::Source)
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

impl Call {
    pub fn target(&self) -> Result<Target, Error> {
        let (entry, values) = match self.file.load_and_warn()? {
            Loaded::Source(program) => {
                let definition = program.definition(self.entry.as_deref().unwrap_or(MAIN))?;
                program.require_data(definition)?;
                let data = &program.checked.program.data;
                Signature::require_count(&definition.name, data, &definition.ty, self.arguments.len())?;
                let values = self.values(&definition.ty)?;
                (program.entry(definition, &values)?, values)
            }
            Loaded::Core(core) if self.means_built_entry(&core) => {
                let entry = core.into_entry()?;
                let interface = &entry.interface;
                Signature::require_count(&interface.name, &interface.data, &interface.ty, self.arguments.len())?;
                let values = self.values(&interface.ty)?;
                (entry, values)
            }
            Loaded::Core(core) => return self.term(core),
        };
        let arguments = entry.interface.encode(&values)?;
        Ok(Target::Values(Box::new(entry), arguments))
    }

    fn means_built_entry(&self, core: &CoreFile) -> bool {
        core.header.is_some() && self.entry.as_deref().is_none_or(|name| core.entry_name() == Some(&normalise(name)))
    }

    fn term(&self, core: CoreFile) -> Result<Target, Error> {
        let name = self.entry.as_deref().unwrap_or(MAIN);
        let definition = core.definition(name)?;
        if !self.arguments.is_empty() {
            return Err(Diagnostic::error(format!("`{name}` is a core term, so it cannot be given values"))
                .note("only the entry that a file was built with has a type at which to read them")
                .help("apply it to its arguments in a definition, and run that")
                .into());
        }
        core.well_formed()?;
        Ok(Target::Term(core.module, definition))
    }

    /// The arguments of an entry of type `ty`.
    fn values(&self, ty: &Type) -> Result<Vec<Value>, Error> {
        if self.arguments.iter().filter(|argument| *argument == "-").count() > 1 {
            return Err(Diagnostic::error("only one argument can come from standard input").into());
        }
        let value = |(number, (argument, param)): (usize, (&String, Type))| {
            let (name, text) = fetch(number, argument)?;
            if self.text { read_as_text(&name, text, &param) } else { Value::read(&name, text) }
        };
        (1..).zip(self.arguments.iter().zip(Signature::of(ty).params)).map(value).collect()
    }
}

/// The text of an argument, after what errors should call it.
fn fetch(number: usize, argument: &str) -> Result<(String, String), Diagnostic> {
    if let Some(path) = argument.strip_prefix('@') {
        return Ok((path.to_owned(), report::read(Path::new(path))?));
    }
    if argument != "-" {
        return Ok((format!("argument {number}"), argument.to_owned()));
    }
    let (name, mut bytes) = ("standard input", vec![]);
    let unreadable = |error| Diagnostic::error(format!("cannot read {name}: {error}"));
    std::io::stdin().read_to_end(&mut bytes).map_err(unreadable)?;
    Ok((name.to_owned(), report::decode(bytes, name)?))
}

/// Under `--text`, a parameter that could be a `String` is one, unless the argument is another value that fits.
fn read_as_text(name: &str, text: String, param: &Type) -> Result<Value, Error> {
    let may_be_value = match param {
        Type::Data(DataId::LIST, element) if element[0] == Type::Char => false,
        Type::Data(DataId::LIST, element) if matches!(element[0], Type::Var(_)) => text.starts_with('['),
        Type::Var(_) => !text.starts_with(|first: char| first == '"' || first.is_uppercase()),
        _ => return Value::read(name, text),
    };
    let value = may_be_value.then(|| Value::read(name, text.clone()).ok()).flatten();
    Ok(value.unwrap_or_else(|| text.into()))
}
