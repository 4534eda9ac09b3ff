//! Source files, and positions in them.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Diagnostic, FileId, LIBRARY, Meter, Span, decode};

/// The most bytes that are read from one source file.
const LARGEST_SOURCE: u64 = 256 << 20;
/// Its text, its bytes before decoding, and the start of a line.
const KEPT_PER_BYTE: u64 = 16;

/// A place in a file. Both numbers start at 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Every text that a diagnostic can point into.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Vec<File>,
    unsaved: FxHashMap<PathBuf, String>,
    reads_only_regular_files: bool,
    forbids_imports: bool,
}

#[derive(Clone, Debug)]
struct File {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
    may_import: bool,
}

impl Default for Sources {
    fn default() -> Sources {
        let mut sources = Sources {
            files: vec![],
            unsaved: FxHashMap::default(),
            reads_only_regular_files: false,
            forbids_imports: false,
        };
        for (name, text) in LIBRARY {
            sources.add(name, text);
        }
        sources
    }
}

impl Sources {
    /// Adds a text that is already in memory. Diagnostics show `path`, and its imports are relative to it.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: impl Into<String>) -> FileId {
        let text = decode::tidy(text.into());
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.files.push(File { path: path.into(), text, line_starts, may_import: true });
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds a text that is not allowed to make the compiler read files.
    pub fn add_without_imports(&mut self, name: &str, text: impl Into<String>) -> FileId {
        let file = self.add(name, text);
        self.files[file.0 as usize].may_import = false;
        file
    }

    /// Makes every `import` an error.
    pub fn forbid_imports(&mut self) {
        self.forbids_imports = true;
    }

    pub fn forbids_imports(&self) -> bool {
        self.forbids_imports
    }

    pub fn may_import(&self, file: FileId) -> bool {
        self.file(file).may_import
    }

    /// Reads, decodes and adds a file.
    pub fn read(&mut self, path: &Path) -> Result<FileId, Diagnostic> {
        self.read_within(path, &Meter::default())
    }

    /// The same, but it reads no more than the meter can pay for, since a device may never end.
    pub fn read_within(&mut self, path: &Path, meter: &Meter) -> Result<FileId, Diagnostic> {
        if let Some(text) = self.unsaved.get(&identity(path)) {
            return Ok(self.add(path, text.clone()));
        }
        let (name, most) = (path.display().to_string(), LARGEST_SOURCE.min(meter.bytes_left() / KEPT_PER_BYTE));
        let bytes = read_at_most(if self.reads_only_regular_files { require_regular(path)? } else { path }, most + 1)?;
        if bytes.len() as u64 > LARGEST_SOURCE {
            return Err(Diagnostic::error(format!(
                "`{name}` is larger than the limit of {} MiB",
                LARGEST_SOURCE >> 20
            )));
        }
        let paid = meter.allocate(bytes.len() * KEPT_PER_BYTE as usize);
        paid.map_err(|_| meter.limit_reached().note(format!("it was reached while reading `{name}`")))?;
        let text = decode(bytes, &name)?;
        Ok(self.add(path, text))
    }

    /// Makes [`Sources::read`] refuse devices and pipes, which could keep it waiting for ever.
    pub fn read_only_regular_files(&mut self) {
        self.reads_only_regular_files = true;
    }

    /// A fresh start that finds the same texts at the same paths.
    pub fn without_files(&self) -> Sources {
        Sources { files: Sources::default().files, unsaved: self.unsaved.clone(), ..*self }
    }

    /// Makes [`Sources::read`] find `text` at `path`, whatever the disk holds.
    pub fn set_unsaved(&mut self, path: &Path, text: String) {
        self.unsaved.insert(identity(path), text);
    }

    /// Every file but the library's.
    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (LIBRARY.len() as u32..self.files.len() as u32).map(FileId)
    }

    pub fn path(&self, file: FileId) -> &Path {
        &self.file(file).path
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    pub fn snippet(&self, span: Span) -> &str {
        self.text(span.file).get(span.range()).unwrap_or_default()
    }

    /// Where `span` starts and ends.
    pub fn positions(&self, span: Span) -> (Position, Position) {
        let position = |offset| {
            let (line, before) = self.locate(span.file, offset);
            Position { line: line + 1, column: before.chars().count() + 1 }
        };
        (position(span.start), position(span.end))
    }

    /// The line that `offset` is on, counted from zero, and that line's text up to `offset`.
    pub fn locate(&self, file: FileId, offset: u32) -> (usize, &str) {
        let File { text, line_starts, .. } = self.file(file);
        let offset = text.floor_char_boundary(offset as usize);
        let line = line_starts.partition_point(|&start| start <= offset) - 1;
        (line, &text[line_starts[line]..offset])
    }

    /// A line without its line end, counted from zero.
    pub fn line(&self, file: FileId, line: usize) -> Option<Span> {
        let File { text, line_starts, .. } = self.file(file);
        let end = line_starts.get(line + 1).map_or(text.len(), |next| next - 1);
        Some(Span::new(file, *line_starts.get(line)?..end))
    }

    fn file(&self, file: FileId) -> &File {
        &self.files[file.0 as usize]
    }
}

/// What all the paths to one file have in common.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The decoded text of a file.
pub fn read(path: &Path) -> Result<String, Diagnostic> {
    decode(read_bytes(path)?, &path.display().to_string())
}

/// Refuses a device or a pipe.
pub fn require_regular(path: &Path) -> Result<&Path, Diagnostic> {
    match path.exists() && !path.is_file() && !path.is_dir() {
        true => Err(Diagnostic::error(format!("`{}` is not a regular file", path.display()))),
        false => Ok(path),
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    std::fs::read(path).map_err(|error| unreadable(path, &error))
}

fn read_at_most(path: &Path, most: u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = vec![];
    let outcome = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    outcome.map(|_| bytes).map_err(|error| unreadable(path, &error))
}

fn unreadable(path: &Path, error: &std::io::Error) -> Diagnostic {
    let name = path.display();
    Diagnostic::error(match error.kind() {
        _ if path.is_dir() => format!("`{name}` is a folder, not a file"),
        ErrorKind::NotFound => format!("there is no file `{name}`"),
        kind => format!("cannot read `{name}`: {kind}"),
    })
}
