//! What an interactive session remembers: one file, and the inputs that were accepted after it.

use std::path::{Path, PathBuf};

use crate::front::{self, Definition};
use crate::program::{Limits, Program};
use crate::report::{Error, FileId, Sources};

#[derive(Clone, Default)]
pub struct Session {
    file: Option<PathBuf>,
    pub inputs: Vec<String>,
    /// The files as they were when they were read, so that editing one changes nothing until it is loaded again.
    snapshot: Vec<(PathBuf, String)>,
}

/// A session that has been compiled. Its last input, or its file if it has none, is the newest.
pub struct Compiled {
    pub program: Program,
    newest: Option<FileId>,
}

impl Session {
    pub fn of_file(path: &Path) -> Session {
        Session { file: Some(path.to_owned()), ..Session::default() }
    }

    pub fn with(&self, input: &str) -> Session {
        let mut longer = self.clone();
        longer.inputs.push(input.to_owned());
        longer
    }

    /// Checks everything. If `bounded`, what the newest input adds must have a polynomial bound too.
    pub fn compile(&mut self, bounded: bool) -> Result<Compiled, Error> {
        let mut sources = Sources::default();
        self.snapshot.iter().for_each(|(path, text)| sources.set_unsaved(path, text.clone()));
        let mut files = Vec::from_iter(self.file.as_deref().map(|path| sources.read(path)).transpose()?);
        let typed_from = files.len();
        files.extend(self.inputs.iter().zip(1..).map(|(text, number)| sources.add(format!("input {number}"), text)));
        let checked = front::check_session(&mut sources, &files);

        let on_disk = sources.files().filter(|file| !files[typed_from..].contains(file));
        let snapshot: Vec<_> = on_disk.map(|id| (sources.path(id).to_owned(), sources.text(id).to_owned())).collect();
        let known = |file: FileId| self.snapshot.iter().any(|(path, _)| path == sources.path(file));
        let newest = files.last().copied();
        let is_new = |file: FileId| Some(file) == newest || !(files.contains(&file) || known(file));
        let new_files: Vec<_> = sources.files().filter(|&file| bounded && is_new(file)).collect();
        let program = Program::certify(sources, checked, &Limits::default(), |definition| {
            new_files.contains(&definition.span.file)
        })?;
        self.snapshot = snapshot;
        Ok(Compiled { program, newest })
    }
}

impl Compiled {
    /// The value of the newest input, if that is an expression.
    pub fn expression(&self) -> Option<&Definition> {
        let is_it = |definition: &&Definition| definition.name == "it" && Some(definition.span.file) == self.newest;
        self.program.checked.definitions.iter().find(is_it)
    }

    pub fn warn(&self) {
        let warnings = self.program.checked.warnings.iter();
        let new = warnings.filter(|warning| warning.span().map(|span| span.file) == self.newest);
        crate::tools::cli::console::warn(&new.cloned().collect::<Vec<_>>(), &self.program.sources);
    }
}
