//! `soft fmt`

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::input::is_core;
use super::{Failure, console, output_file};
use crate::report::{self, Diagnostic, Error, Sources};
use crate::tools::format::format;
use crate::tools::source_files;

/// Rewrite source files in the one style
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  soft fmt sort.soft\n  soft fmt --check")]
pub struct Fmt {
    /// Files, or folders to search for .soft files. `-` formats standard input to standard output
    #[arg(value_name = "FILE", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    /// A file that is refused does not stop the others.
    pub fn execute(self) -> Result<(), Failure> {
        let files = self
            .paths
            .iter()
            .flat_map(|path| if path.is_dir() { source_files::below(path) } else { vec![path.clone()] });
        let mut outcome = Ok(());
        for file in files {
            match self.format_file(file.strip_prefix(".").unwrap_or(&file)) {
                Ok(()) => continue,
                Err(Failure::Error(error)) => console::report(&error),
                Err(Failure::Reported) => {}
                Err(failure) => return Err(failure),
            }
            outcome = Err(Failure::Reported);
        }
        outcome
    }

    fn format_file(&self, path: &Path) -> Result<(), Failure> {
        let is_input = path == Path::new("-");
        let name = if is_input { "standard input".to_owned() } else { path.display().to_string() };
        if is_core(path) {
            return Err(Diagnostic::error(format!("`{name}` is core text, and only sources are formatted")).into());
        }
        let old = if is_input { read_input()? } else { report::read_bytes(report::require_regular(path)?)? };
        let mut sources = Sources::default();
        let file = sources.add(&name, report::decode(old.clone(), &name)?);
        let formatted = format(&sources, file).map_err(|errors| Error::refused(errors, &sources.clone().into()))?;
        let new = Saving::of(sources.text(file), &old).encode(&formatted);
        match (self.check, is_input) {
            (false, true) => console::print(|out| out.write_all(&new)),
            _ if new == old => Ok(()),
            (true, _) => console::print_verdict(report::harmless(&name)).and(Err(Failure::Reported)),
            (false, false) => Ok(output_file::rewrite(path, &new)?),
        }
    }
}

fn read_input() -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = vec![];
    let read = io::stdin().read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| Diagnostic::error(format!("cannot read standard input: {error}")))
}

/// How an editor saved a text. That is no matter of style, so it is kept.
#[derive(Clone, Copy)]
struct Saving {
    mark: &'static str,
    line_end: &'static str,
    utf16: Option<fn(u16) -> [u8; 2]>,
}

impl Saving {
    /// Mixed line ends are taken for plain UTF-8.
    fn of(text: &str, bytes: &[u8]) -> Saving {
        let units = [None, Some(u16::to_le_bytes as fn(_) -> _), Some(u16::to_be_bytes)];
        let marks = units.into_iter().flat_map(|utf16| ["", "\u{FEFF}"].map(|mark| (mark, utf16)));
        let mut all = marks.flat_map(|(mark, utf16)| ["\n", "\r\n"].map(|line_end| Saving { mark, line_end, utf16 }));
        all.find(|saving| saving.encode(text) == bytes).unwrap_or(Saving { mark: "", line_end: "\n", utf16: None })
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let text = self.mark.to_owned() + &text.replace('\n', self.line_end);
        match self.utf16 {
            Some(unit) => text.encode_utf16().flat_map(unit).collect(),
            None => text.into_bytes(),
        }
    }
}
