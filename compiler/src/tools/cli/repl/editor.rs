//! Reads inputs, which may go over several lines. At a terminal there is line editing, history and completion.

use std::fs;
use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};

use rustyline::completion::{Completer, FilenameCompleter, Pair, unescape};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

use super::interrupt;
use crate::front::syntax::{continues_name, keywords};
use crate::report::{Diagnostic, Sources};
use crate::tools::cli::console;
use crate::tools::ide::Document;

pub struct Editor {
    /// There is none unless a person is typing.
    lines: Option<rustyline::Editor<Names, FileHistory>>,
    history: Option<PathBuf>,
}

/// Completes the names that are in scope.
struct Names {
    commands: Vec<&'static str>,
    in_scope: Vec<String>,
}

impl Editor {
    pub fn new() -> Result<Editor, ReadlineError> {
        if !io::stdin().is_terminal() {
            return Ok(Editor { lines: None, history: None });
        }
        let mut lines =
            rustyline::Editor::with_config(Config::builder().completion_type(CompletionType::List).build())?;
        let history = std::env::home_dir().map(|home| home.join(".soft_history"));
        // A history that is missing or cannot be kept is no reason to stop.
        if let Some(path) = &history {
            mend(path).ok();
            lines.load_history(path).ok();
        }
        Ok(Editor { lines: Some(lines), history })
    }

    pub fn set_names(&mut self, commands: Vec<&'static str>, in_scope: Vec<String>) {
        if let Some(lines) = &mut self.lines {
            lines.set_helper(Some(Names { commands, in_scope }));
        }
    }

    /// The next input, or `None` at the end. Ctrl-C drops what has been typed, and so do bytes that are not text.
    pub fn read(
        &mut self,
        language: &str,
        is_unfinished: impl Fn(&str) -> bool,
    ) -> Result<Option<String>, ReadlineError> {
        let (mut input, prompt) = (String::new(), format!("{language}> "));
        loop {
            let line = match self.line(if input.is_empty() { &prompt } else { "  ... " }) {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
                Err(ReadlineError::Eof) => return Ok(Some(input).filter(|input| !input.is_empty())),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    let error = Diagnostic::error("this input is not UTF-8 text, so it was left out");
                    // rustyline drops its buffer on an error.
                    let also = self.lines.as_ref().map(|_| "so were any lines that reached the terminal with it");
                    console::report(&also.into_iter().fold(error, Diagnostic::note).into());
                    return Ok(Some(String::new()));
                }
                Err(error) => return Err(error),
            };
            input += &line;
            if line.trim().is_empty() || input.trim_start().starts_with(':') || !is_unfinished(&input) {
                self.remember(input.trim_end())?;
                return Ok(Some(input));
            }
            input.push('\n');
        }
    }

    fn line(&mut self, prompt: &str) -> Result<String, ReadlineError> {
        match &mut self.lines {
            Some(lines) => lines.readline(prompt),
            None => Ok(interrupt::fatal_during(|| io::stdin().lock().lines().next()).ok_or(ReadlineError::Eof)??),
        }
    }

    fn remember(&mut self, input: &str) -> Result<(), ReadlineError> {
        let Some(lines) = &mut self.lines else { return Ok(()) };
        lines.add_history_entry(input)?;
        if let Some(path) = &self.history {
            lines.append_history(path).ok();
        }
        Ok(())
    }
}

/// Replaces the bytes of a history that are not UTF-8, since rustyline would neither read it nor add to it.
fn mend(history: &Path) -> io::Result<()> {
    match String::from_utf8(fs::read(history)?) {
        Ok(_) => Ok(()),
        Err(damaged) => fs::write(history, String::from_utf8_lossy(damaged.as_bytes()).as_bytes()),
    }
}

/// The file that was meant. Completion spells a name as a shell would: in quotes, or with `\` before a space.
pub fn path_of(spelling: &str) -> PathBuf {
    let unquoted = |quote| spelling.strip_prefix(quote).map(|rest: &str| rest.strip_suffix(quote).unwrap_or(rest));
    match unquoted('\'') {
        _ if Path::new(spelling).exists() => spelling.into(),
        Some(literal) => literal.into(),
        None => unescape(unquoted('"').unwrap_or(spelling), cfg!(unix).then_some('\\')).as_ref().into(),
    }
}

impl Completer for Names {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":l") && line[..cursor].contains(' ') {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        let start = line[..cursor].trim_end_matches(continues_name).len();
        let known: Vec<String> = match &line[..start] {
            ":" => self.commands.iter().map(|name| name.to_string()).collect(),
            before if let Some(before) = before.strip_suffix('.') => {
                self.members(&before[before.trim_end_matches(continues_name).len()..])
            }
            _ => self.in_scope.iter().cloned().chain(keywords().map(str::to_owned)).collect(),
        };
        let matching = known.into_iter().filter(|name| name.starts_with(&line[start..cursor]));
        Ok((start, matching.map(|name| Pair { display: name.clone(), replacement: name }).collect()))
    }
}

impl Names {
    /// A module of the library is in scope only once it has been used, so an editor's answer stands in until then.
    fn members(&self, module: &str) -> Vec<String> {
        let members = self.in_scope.iter().filter_map(|name| name.strip_prefix(module)?.strip_prefix('.'));
        let members: Vec<_> = members.map(str::to_owned).collect();
        if !members.is_empty() {
            return members;
        }
        let (mut sources, text) = (Sources::default(), format!("def it = {module}."));
        let file = sources.add("input", &text);
        let offered = Document::new(sources, file).completions(text.len() as u32);
        offered.into_iter().flat_map(|(_, all)| all).map(|it| it.name).collect()
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl rustyline::Helper for Names {}
