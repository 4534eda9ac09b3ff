//! Line editing: history, completion, and input over several lines.

use std::io::IsTerminal;
use std::path::PathBuf;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

use crate::front::syntax::{continues_name, is_unfinished, keywords};

pub struct Editor {
    lines: rustyline::Editor<Names, FileHistory>,
    /// Where the history is kept, when a person is typing.
    history: Option<PathBuf>,
}

/// Completes the names that are in scope.
struct Names {
    commands: Vec<&'static str>,
    in_scope: Vec<String>,
}

impl Editor {
    pub fn new() -> Result<Editor, ReadlineError> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let lines = rustyline::Editor::with_config(config)?;
        let home = std::env::home_dir().filter(|_| std::io::stdin().is_terminal());
        let mut editor = Editor { lines, history: home.map(|home| home.join(".soft_history")) };
        // A history that is missing or cannot be kept is no reason to stop.
        editor.history.as_ref().map(|path| editor.lines.load_history(path));
        Ok(editor)
    }

    pub fn set_names(&mut self, commands: Vec<&'static str>, in_scope: Vec<String>) {
        self.lines.set_helper(Some(Names { commands, in_scope }));
    }

    /// The next input, or `None` at the end. Ctrl-C drops what has been typed.
    pub fn read(&mut self) -> Result<Option<String>, ReadlineError> {
        let mut input = String::new();
        loop {
            let line = match self.lines.readline(if input.is_empty() { "soft> " } else { "  ... " }) {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
                Err(ReadlineError::Eof) => return Ok(Some(input).filter(|input| !input.is_empty())),
                Err(error) => return Err(error),
            };
            input += &line;
            if line.trim().is_empty() || input.trim_start().starts_with(':') || !is_unfinished(&input) {
                self.lines.add_history_entry(input.trim_end())?;
                self.history.as_ref().map(|path| self.lines.append_history(path));
                return Ok(Some(input));
            }
            input.push('\n');
        }
    }
}

impl Completer for Names {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":l") && line[..cursor].contains(' ') {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        let start = line[..cursor].trim_end_matches(continues_name).len();
        let known: Vec<&str> = match &line[..start] {
            ":" => self.commands.clone(),
            _ => self.in_scope.iter().map(String::as_str).chain(keywords().map(|word| word as &str)).collect(),
        };
        let matching = known.into_iter().filter(|name| name.starts_with(&line[start..cursor]));
        Ok((start, matching.map(|name| Pair { display: name.into(), replacement: name.into() }).collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl rustyline::Helper for Names {}
