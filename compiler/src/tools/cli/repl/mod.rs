//! `soft repl`.

mod dialect;
mod editor;
mod interrupt;
mod session;
mod source;
mod terms;

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueHint;

use self::dialect::Dialect;
use self::editor::Editor;
use self::source::Source;
use self::terms::Terms;
use super::input::is_core;
use super::{Failure, console, trace};
use crate::report::{Diagnostic, counted, harmless};

/// Evaluate expressions and try out definitions at a prompt
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  soft repl sort.soft
  soft> sort [3, 1, 2]
  soft> :help")]
pub struct Repl {
    /// A .soft or .core file to load first
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
}

/// A command of the prompt. Any prefix of its name will do.
struct Command {
    name: &'static str,
    argument: &'static str,
    help: &'static str,
    execute: fn(&mut Prompt, &str) -> Result<(), Failure>,
}

const COMMANDS: [Command; 8] = [
    Command { name: "type", argument: "EXPR", help: "show its type", execute: Prompt::show_type },
    Command { name: "core", argument: "EXPR", help: "show its core term", execute: Prompt::show_core },
    Command { name: "trace", argument: "EXPR", help: "reduce it step by step", execute: Prompt::trace },
    Command { name: "explain", argument: "EXPR", help: "show where its bound comes from", execute: Prompt::explain },
    Command {
        name: "load",
        argument: "FILE",
        help: "use the definitions of a .soft or .core file",
        execute: Prompt::load,
    },
    Command { name: "reload", argument: "", help: "read that file again", execute: Prompt::reload },
    Command { name: "help", argument: "", help: "show this", execute: Prompt::help },
    Command { name: "quit", argument: "", help: "leave, as Ctrl-D does", execute: Prompt::quit },
];

struct Prompt {
    source: Source,
    terms: Terms,
    /// Inputs are in the language of the last file that was loaded.
    is_core: bool,
    /// The file that was last asked for, even if it was refused: `:reload` tries it again.
    wanted_file: Option<PathBuf>,
    done: bool,
}

impl Repl {
    pub fn execute(self) -> Result<(), Failure> {
        let terminal_error = |error: &dyn std::error::Error| Diagnostic::error(format!("cannot read input: {error}"));
        interrupt::listen().map_err(|error| terminal_error(&error))?;
        let mut editor = Editor::new().map_err(|error| terminal_error(&error))?;
        if std::io::stdin().is_terminal() {
            console::print_line(concat!("Soft ", env!("CARGO_PKG_VERSION"), ". Type :help for help."))?;
        }
        let mut prompt =
            Prompt { source: Source::new()?, terms: Terms::default(), is_core: false, wanted_file: None, done: false };
        if let Some(path) = self.file {
            carry_on(prompt.open(&path))?;
        }
        while !prompt.done {
            let name = if prompt.is_core { "core" } else { "soft" };
            let dialect = prompt.dialect();
            editor.set_names(COMMANDS.iter().map(|command| command.name).collect(), dialect.names());
            let input = editor.read(name, |input| dialect.is_unfinished(input));
            let Some(input) = input.map_err(|error| terminal_error(&error))? else { break };
            interrupt::forget();
            carry_on(prompt.answer(&input))?;
        }
        Ok(())
    }
}

/// Reports an error, which ends only the input that caused it.
fn carry_on(result: Result<(), Failure>) -> Result<(), Failure> {
    let Err(Failure::Error(error)) = result else { return result };
    console::report(&error);
    Ok(())
}

impl Prompt {
    fn dialect(&mut self) -> &mut dyn Dialect {
        if self.is_core { &mut self.terms } else { &mut self.source }
    }

    fn answer(&mut self, input: &str) -> Result<(), Failure> {
        let Some(command) = input.trim().strip_prefix(':') else { return self.enter(input) };
        let (name, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        match COMMANDS.iter().find(|command| !name.is_empty() && command.name.starts_with(name)) {
            Some(command) if command.argument.is_empty() == argument.is_empty() => {
                (command.execute)(self, argument.trim())
            }
            Some(Command { name, argument, .. }) => {
                Err(Diagnostic::error(format!("write `{}`", format!(":{name} {argument}").trim_end())).into())
            }
            None => Err(Diagnostic::error(format!("there is no command `:{name}`")).help("`:help` lists them").into()),
        }
    }

    fn enter(&mut self, input: &str) -> Result<(), Failure> {
        if input.trim().is_empty() { Ok(()) } else { self.dialect().enter(input) }
    }

    fn show_type(&mut self, expression: &str) -> Result<(), Failure> {
        console::print_line(format_args!("{expression} : {}", self.dialect().type_of(expression)?))
    }

    fn show_core(&mut self, expression: &str) -> Result<(), Failure> {
        let text = self.dialect().core_of(expression)?;
        console::print(|out| out.write_all(text.as_bytes()))
    }

    fn trace(&mut self, expression: &str) -> Result<(), Failure> {
        trace::Options::usual().print(&self.dialect().target(expression)?, interrupt::is_pressed)
    }

    fn explain(&mut self, expression: &str) -> Result<(), Failure> {
        let text = self.dialect().explanation_of(expression)?;
        console::print(|out| out.write_all(text.as_bytes()))
    }

    fn load(&mut self, path: &str) -> Result<(), Failure> {
        self.open(&editor::path_of(path))
    }

    fn reload(&mut self, _: &str) -> Result<(), Failure> {
        let path = self.wanted_file.clone();
        self.open(&path.ok_or_else(|| Diagnostic::error("no file is loaded").help("`:load FILE` loads one"))?)
    }

    fn open(&mut self, path: &Path) -> Result<(), Failure> {
        self.wanted_file = Some(path.to_owned());
        let count = if is_core(path) { self.terms.open(path)? } else { self.source.open(path)? };
        self.is_core = is_core(path);
        let name = harmless(&path.to_string_lossy());
        console::print_line(format_args!("loaded {} from {name}", counted(count, "definition")))
    }

    fn help(&mut self, _: &str) -> Result<(), Failure> {
        console::print(|out| {
            writeln!(out, "Type an expression to see its value, or a `def`, `data`, `type` or `import` to keep it.")?;
            writeln!(
                out,
                "`it` is the last expression. Unfinished input goes on until it is whole or a line is empty."
            )?;
            writeln!(out, "After a .core file is loaded, inputs are core terms and their definitions.")?;
            writeln!(out, "Tab completes a name, and Ctrl-C stops a run.\n")?;
            let line = |Command { name, argument, help, .. }: &Command| format!("  :{name:<7} {argument:<4}  {help}");
            COMMANDS.iter().try_for_each(|command| writeln!(out, "{}", line(command)))
        })
    }

    fn quit(&mut self, _: &str) -> Result<(), Failure> {
        self.done = true;
        Ok(())
    }
}
