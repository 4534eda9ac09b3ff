//! A core file, written by hand or built from source.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use soft_runtime::{DefId, FormationError, Module, Positions, WellFormed, roomy};

use super::header::damaged;
use super::{Entry, Header};
use crate::report::{Diagnostic, Error, FileId, Sources, Span};

/// A core file that has been read. Its terms have not been checked yet.
pub struct CoreFile {
    pub sources: Arc<Sources>,
    pub module: Module,
    /// Present if the file was built from source.
    pub header: Option<Header>,
    file: FileId,
    positions: Positions,
}

impl Entry {
    /// The entry of a file that `soft build` wrote.
    pub fn load(path: impl AsRef<Path>) -> Result<Entry, Error> {
        roomy(|| CoreFile::load(path.as_ref())?.into_entry())
    }

    /// The same from the text of such a file.
    pub fn from_built(text: &str) -> Result<Entry, Error> {
        let mut sources = Sources::default();
        let file = sources.add_without_imports("built file", text);
        roomy(|| CoreFile::of_file(sources, file)?.into_entry())
    }
}

impl CoreFile {
    pub fn load(path: &Path) -> Result<CoreFile, Error> {
        let mut sources = Sources::default();
        let file = sources.read(path)?;
        CoreFile::of_file(sources, file)
    }

    pub fn of_file(sources: Sources, file: FileId) -> Result<CoreFile, Error> {
        let sources = Arc::new(sources);
        let header = Header::read(&sources.path(file).display().to_string(), sources.text(file))?;
        let (module, positions) = soft_runtime::read(sources.text(file)).map_err(|error| {
            Error::refused([Diagnostic::error(error.message).label(Span::new(file, error.range), "here")], &sources)
        })?;
        Ok(CoreFile { sources, module, header, file, positions })
    }

    /// Checks the rules of term formation.
    pub fn well_formed(&self) -> Result<WellFormed<'_>, Error> {
        WellFormed::check(&self.module).map_err(|FormationError { fault, at, other, definition, .. }| {
            let diagnostic =
                Diagnostic::error(format!("`{}` is not a soft term: {fault}", self.module[definition].name))
                    .label(self.span(self.positions.term(at)), "here");
            let earlier = other.map(|other| self.span(self.positions.term(other)));
            let diagnostic = earlier.into_iter().fold(diagnostic, |error, span| error.label(span, "also used here"));
            Error::refused([diagnostic], &self.sources)
        })
    }

    pub fn definition(&self, name: &str) -> Result<DefId, Error> {
        let names = self.module.definitions().map(|(_, definition)| definition.name.as_str());
        self.module.find(name).ok_or_else(|| super::missing::missing(self.path(), name, names).into())
    }

    /// Checks the definitions that have signatures.
    pub fn check_types(&self) -> Result<(), Error> {
        soft_runtime::check_types(&self.module).map_err(|error| {
            let diagnostic =
                Diagnostic::error(error.to_string()).label(self.span(error.range(&self.positions)), "here");
            Error::refused([diagnostic], &self.sources)
        })
    }

    pub fn entry_name(&self) -> Option<&str> {
        self.header.as_ref()?.entry_name()
    }

    /// The entry that the file was built with.
    pub fn into_entry(self) -> Result<Entry, Error> {
        self.well_formed()?;
        let path = self.path().display().to_string();
        let Some(header) = self.header.filter(|header| header.entry_name().is_some()) else {
            return Err(Diagnostic::error(format!("`{path}` has no entry that can be run on values"))
                .help("build it from a source whose `main` takes and returns data, and has no type variables")
                .into());
        };
        let (executable, interface) = header.entry(self.module).map_err(|problem| damaged(&path, &problem))?;
        Entry::new(executable, interface)
    }

    pub fn name_of(&self, definition: DefId) -> Span {
        self.span(self.positions.definition(definition))
    }

    pub fn path(&self) -> &Path {
        self.sources.path(self.file)
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range)
    }
}
