//! Ranges of text, and the files that they are in.

use std::ops::Range;

use super::library::LIBRARY;

/// A file of [`Sources`](super::Sources).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

impl FileId {
    /// The prelude, which is always the first file.
    pub const PRELUDE: FileId = FileId(0);

    /// The file of a module that needs no import.
    pub fn of_library(module: &str) -> Option<FileId> {
        LIBRARY.iter().skip(1).position(|&(name, _)| name == module).map(|at| FileId(at as u32 + 1))
    }

    /// Whether it is built in: the prelude, or a module of the library.
    pub fn is_library(self) -> bool {
        (self.0 as usize) < LIBRARY.len()
    }
}

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        let offset = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { file, start: offset(range.start), end: offset(range.end) }
    }

    /// Whether it is in the prelude or in another of the library's files.
    pub fn in_prelude(self) -> bool {
        self.file.is_library()
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The smallest span that holds both.
    pub fn cover(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
