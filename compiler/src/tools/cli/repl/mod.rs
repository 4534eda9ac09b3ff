//! `soft repl`.

mod editor;
mod interrupt;
mod session;

use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::ValueHint;

use self::editor::Editor;
use self::session::{Compiled, Session};
use super::Failure;
use super::console::{self, Progress};
use crate::front::Definition;
use crate::front::types::show;
use crate::ir::DataGroups;
use crate::program::values::Arguments;
use crate::program::{Limits, Method, Program};
use crate::report::{Diagnostic, counted, harmless};

/// Evaluate expressions and try out definitions at a prompt
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  soft repl sort.soft
  soft> sort [3, 1, 2]
  soft> :help")]
pub struct Repl {
    /// A .soft file to load first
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

const COMMANDS: [Command; 6] = [
    Command { name: "type", argument: "EXPR", help: "show its type", execute: Prompt::show_type },
    Command { name: "core", argument: "EXPR", help: "show its core term", execute: Prompt::show_core },
    Command { name: "load", argument: "FILE", help: "use the definitions of a file", execute: Prompt::load },
    Command { name: "reload", argument: "", help: "read that file again", execute: Prompt::reload },
    Command { name: "help", argument: "", help: "show this", execute: Prompt::help },
    Command { name: "quit", argument: "", help: "leave, as Ctrl-D does", execute: Prompt::quit },
];

struct Prompt {
    editor: Editor,
    session: Session,
    /// The file that was last asked for, even if it was refused: `:reload` tries it again.
    wanted_file: Option<PathBuf>,
    done: bool,
}

impl Repl {
    pub fn execute(self) -> Result<(), Failure> {
        let terminal_error = |error: &dyn std::error::Error| Diagnostic::error(format!("cannot read input: {error}"));
        interrupt::listen().map_err(|error| terminal_error(&error))?;
        let editor = Editor::new().map_err(|error| terminal_error(&error))?;
        if std::io::stdin().is_terminal() {
            console::print_line(concat!("Soft ", env!("CARGO_PKG_VERSION"), ". Type :help for help."))?;
        }
        let mut prompt = Prompt { editor, session: Session::default(), wanted_file: None, done: false };
        prompt.adopt(Session::default())?;
        if let Some(path) = self.file {
            carry_on(prompt.open(&path))?;
        }
        while !prompt.done
            && let Some(input) = prompt.editor.read().map_err(|error| terminal_error(&error))?
        {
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

    /// Takes definitions or an expression. A line that starts with `|` goes on with the input before it.
    fn enter(&mut self, input: &str) -> Result<(), Failure> {
        if input.trim().is_empty() {
            return Ok(());
        }
        let mut session = self.session.clone();
        match session.inputs.last_mut() {
            Some(last) if input.trim_start().starts_with('|') => *last += &format!("\n{input}"),
            _ => session.inputs.push(input.to_owned()),
        }
        let earlier = self.session.clone();
        let compiled = self.adopt(session)?;
        let program = &compiled.program;
        match compiled.expression() {
            Some(it) if !DataGroups::of(&program.checked.program.data).holds_function(&it.ty) => {
                // An expression with no value does not become `it`.
                evaluate(program, it).inspect_err(|_| self.session = earlier)
            }
            _ => console::print(|out| program.certificates().iter().try_for_each(|line| writeln!(out, "{line}"))),
        }
    }

    /// Goes on with `session`, if it is accepted.
    fn adopt(&mut self, mut session: Session) -> Result<Compiled, Failure> {
        let compiled = session.compile(true)?;
        compiled.warn();
        self.editor
            .set_names(COMMANDS.iter().map(|command| command.name).collect(), compiled.program.checked.names.clone());
        self.session = session;
        Ok(compiled)
    }

    fn show_type(&mut self, expression: &str) -> Result<(), Failure> {
        let compiled = self.session.with(expression).compile(false)?;
        let ty = show(&compiled.program.checked.program.data, &require_expression(&compiled)?.ty);
        console::print_line(format_args!("{expression} : {ty}"))
    }

    /// A definition shows itself, and any other expression shows as `it`.
    fn show_core(&mut self, expression: &str) -> Result<(), Failure> {
        let compiled = self.session.with(expression).compile(true)?;
        let program = &compiled.program;
        let named = program.definition(expression).or_else(|_| require_expression(&compiled))?;
        let module = program.library(std::slice::from_ref(named))?;
        console::print(|out| write!(out, "{module}"))
    }

    fn load(&mut self, path: &str) -> Result<(), Failure> {
        self.open(&editor::path_of(path))
    }

    fn reload(&mut self, _: &str) -> Result<(), Failure> {
        let path = self.wanted_file.clone();
        self.open(&path.ok_or_else(|| Diagnostic::error("no file is loaded").help("`:load FILE` loads one"))?)
    }

    /// Reads the file afresh, and puts what was typed back on top of it.
    fn open(&mut self, path: &Path) -> Result<(), Failure> {
        self.wanted_file = Some(path.to_owned());
        let typed = self.session.inputs.clone();
        let count = self.adopt(Session::of_file(path))?.program.certificates().len();
        for input in typed {
            if self.adopt(self.session.with(&input)).is_err() {
                console::remark(format_args!("forgotten, since it is no longer accepted: {}\n", harmless(&input)));
            }
        }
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
            writeln!(out, "Tab completes a name, and Ctrl-C stops a run.\n")?;
            let line = |Command { name, argument, help, .. }: &Command| format!("  :{name:<6} {argument:<4}  {help}");
            COMMANDS.iter().try_for_each(|command| writeln!(out, "{}", line(command)))
        })
    }

    fn quit(&mut self, _: &str) -> Result<(), Failure> {
        self.done = true;
        Ok(())
    }
}

fn require_expression(compiled: &Compiled) -> Result<&Definition, Diagnostic> {
    compiled.expression().ok_or_else(|| Diagnostic::error("expected an expression"))
}

fn evaluate(program: &Program, it: &Definition) -> Result<(), Failure> {
    let (entry, arguments) = (program.entry_for(it, &[])?, Arguments::default());
    let mut progress = Progress::start();
    let mut watch = |steps| if interrupt::is_pressed() { ControlFlow::Break(()) } else { progress.show(steps) };
    let outcome = entry.run_by(Method::watched(&mut watch), &arguments, &Limits::default());
    drop(progress);
    let outcome = outcome?;
    console::print_line(&outcome.value)?;
    let ty = show(&program.checked.program.data, &it.ty);
    console::remark(format_args!("  : {ty}  -- {}\n", outcome.summary()));
    Ok(())
}
