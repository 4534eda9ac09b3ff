//! Places as the protocol writes them: a file is a URI, and a column counts UTF-16 code units.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::uri::Uri;
use super::workspace::Workspace;
use crate::report::{FileId, Sources, Span};
use crate::tools::ide::Edit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

/// Converts between the spans of one document and the editor's places.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub workspace: &'a Workspace,
    pub sources: &'a Sources,
    pub file: FileId,
    /// The document's own name, if it is open.
    pub uri: Option<&'a Uri>,
}

impl Range {
    pub fn touches(self, other: Range) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

impl Places<'_> {
    pub fn uri_of(&self, file: FileId) -> Option<Uri> {
        let own = self.uri.filter(|_| file == self.file).cloned();
        own.or_else(|| self.workspace.uri_of(self.sources, file))
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        Some(Location { uri: self.uri_of(span.file)?, range: self.range(span) })
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |offset| {
            let (line, before) = self.sources.locate(span.file, offset);
            let character = before.encode_utf16().count() as u32 + self.hidden_columns(span.file, line);
            Position { line: line as u32, character }
        };
        Range { start: position(span.start), end: position(span.end) }
    }

    pub fn text_edit(&self, edit: &Edit) -> Json {
        json!({ "range": self.range(edit.span), "newText": edit.replacement })
    }

    /// The byte at a position in the document. A column past the end of its line means the end.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let (Places { sources, file, .. }, number) = (self, position.line as usize);
        let line = sources.line(*file, number)?;
        let mut units = self.hidden_columns(*file, number);
        let is_before = |character: &char| {
            units += character.len_utf16() as u32;
            units <= position.character
        };
        Some(line.start + sources.snippet(line).chars().take_while(is_before).map(char::len_utf8).sum::<usize>() as u32)
    }

    /// The compiler drops a byte-order mark, and an editor that sent one counts it.
    fn hidden_columns(&self, file: FileId, line: usize) -> u32 {
        let text = || Some(&self.workspace.get(&self.uri_of(file)?)?.text);
        u32::from(line == 0 && text().is_some_and(|text| text.starts_with('\u{FEFF}')))
    }
}
