//! An entry and its `ARG`s, as the command line gives them.

use std::io::{self, Read};
use std::path::Path;

use soft_runtime::{DefId, Module};

use super::input::{File, Loaded, MAIN};
use crate::front::syntax::normalise;
use crate::ir::{DataId, DataType, Type};
use crate::program::values::{Exhausted, Room, Signature, Value};
use crate::program::{CoreFile, Entry, Limits, Program};
use crate::report::{self, Diagnostic, Error};
use crate::tools::target::Target;

pub const STANDARD_INPUT: &str = "-";

#[derive(clap::Args)]
pub struct Call {
    #[command(flatten)]
    file: File,
    /// A value as the language writes it, `@PATH` to read one from a file, or `-` to read standard input
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    pub arguments: Vec<String>,
    /// The definition to run, instead of `main`
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Read String arguments and print a String result as plain text, without quotes or escapes
    #[arg(long)]
    pub text: bool,
    /// How the arguments are written
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    pub input: Format,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// As the language writes values
    #[default]
    Soft,
    /// JSON, at the types of the entry
    Json,
}

/// What a [`Call`] runs.
pub enum Callee {
    Source(Box<Program>, String),
    Built(Box<Entry>),
    Term(Module, DefId),
}

impl Callee {
    /// The types of the parameters, if there are `given` of them.
    pub fn parameters(&self, given: usize) -> Result<Vec<Type>, Error> {
        let (name, data, ty): (_, &[DataType], _) = match self {
            Callee::Source(program, name) => (name, &program.checked.program.data, &program.definition(name)?.ty),
            Callee::Built(entry) => (&entry.interface.name, &entry.interface.data, &entry.interface.ty),
            Callee::Term(..) if given == 0 => return Ok(vec![]),
            Callee::Term(module, definition) => {
                let name = &module[*definition].name;
                return Err(Diagnostic::error(format!("`{name}` is a core term, so it cannot be given values"))
                    .note("only the entry that a file was built with has a type at which to read them")
                    .help("apply it to its arguments in a definition, and run that")
                    .into());
            }
        };
        Signature::require_count(name, data, ty, given)?;
        Ok(Signature::of(ty).params)
    }
}

impl Call {
    pub fn callee(&self) -> Result<Callee, Error> {
        let name = self.entry.as_deref().unwrap_or(MAIN);
        Ok(match self.file.load_and_warn()? {
            Loaded::Source(program) => {
                let definition = program.definition(name)?;
                program.require_data(definition)?;
                let name = definition.name.clone();
                Callee::Source(program.into(), name)
            }
            Loaded::Core(core) if self.means_built_entry(&core) => Callee::Built(core.into_entry()?.into()),
            Loaded::Core(core) => {
                let definition = core.definition(name)?;
                core.well_formed()?;
                Callee::Term(core.module, definition)
            }
        })
    }

    pub fn target(&self) -> Result<Target, Error> {
        self.target_within(&Limits::default())
    }

    pub fn target_within(&self, limits: &Limits) -> Result<Target, Error> {
        let callee = self.callee()?;
        let values =
            self.values(&self.arguments, &callee.parameters(self.arguments.len())?, limits.room_for_reading())?;
        match callee {
            Callee::Source(program, name) => {
                Target::applying_within(program.entry_for(program.definition(&name)?, &values)?, &values, limits)
            }
            Callee::Built(entry) => Target::applying_within(*entry, &values, limits),
            Callee::Term(module, definition) => Ok(Target::Term(module, definition)),
        }
    }

    fn means_built_entry(&self, core: &CoreFile) -> bool {
        core.header.is_some() && self.entry.as_deref().is_none_or(|name| core.entry_name() == Some(&normalise(name)))
    }

    pub fn values(&self, arguments: &[String], params: &[Type], mut room: Room) -> Result<Vec<Value>, Error> {
        if arguments.iter().filter(|argument| *argument == STANDARD_INPUT).count() > 1 {
            return Err(Diagnostic::error("only one argument can come from standard input").into());
        }
        let value = |(number, (argument, param)): (usize, (&String, &Type))| {
            let (name, text) = fetch(number, argument, room)?;
            let value = self.read(&name, text, param, room)?;
            room = room.less(value.bytes()).map_err(Exhausted::in_arguments)?;
            Ok(value)
        };
        (1..).zip(arguments.iter().zip(params)).map(value).collect()
    }

    /// The value of `text`, which errors call `name`.
    pub fn read(&self, name: &str, text: String, param: &Type, room: Room) -> Result<Value, Error> {
        let as_value = |text: String| match self.input {
            Format::Soft => Value::read_within(name, text, room),
            Format::Json => Value::read_json(name, text, room),
        };
        // Under `--text`, a parameter that could be a `String` is one, unless the argument is another value that fits.
        let may_be_value = match param {
            _ if !self.text => return as_value(text),
            Type::Data(DataId::LIST, element) if element[0] == Type::Char => false,
            Type::Data(DataId::LIST, element) if matches!(element[0], Type::Var(_)) => text.starts_with('['),
            Type::Var(_) => !text.starts_with(|first: char| first == '"' || first.is_uppercase()),
            _ => return as_value(text),
        };
        let value = may_be_value.then(|| as_value(text.clone()).ok()).flatten();
        Ok(value.unwrap_or_else(|| text.into()))
    }
}

/// The text of an argument, after what errors should call it.
fn fetch(number: usize, argument: &str, room: Room) -> Result<(String, String), Error> {
    let (name, bytes) = match argument.strip_prefix('@') {
        Some(path) => (path, std::fs::File::open(path).and_then(|file| read_within(file, room))),
        None if argument == STANDARD_INPUT => ("standard input", read_within(io::stdin(), room)),
        None => return Ok((format!("argument {number}"), argument.to_owned())),
    };
    let bytes = match bytes {
        Ok(bytes) => bytes,
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(Exhausted::System.in_arguments()),
        Err(error) if argument == STANDARD_INPUT => Err(Diagnostic::error(format!("cannot read {name}: {error}")))?,
        // That says what is wrong with the path.
        Err(_) => report::read_bytes(Path::new(name))?,
    };
    room.less(bytes.len()).map_err(Exhausted::in_arguments)?;
    Ok((name.to_owned(), report::decode(bytes, name)?))
}

/// All of `input`, or else one byte more than there is room for.
fn read_within(input: impl Read, room: Room) -> io::Result<Vec<u8>> {
    let mut bytes = vec![];
    input.take((room.bytes() as u64).saturating_add(1)).read_to_end(&mut bytes).map(|_| bytes)
}
