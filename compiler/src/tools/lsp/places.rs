//! Places as the protocol writes them: a file is a URI, and a column counts UTF-16 code units.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::report::{self, FileId, Sources, Span};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    // A URI has a slash before a drive letter.
    path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path).into()
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let path = report::identity(path).to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches(['/', '?']), ESCAPED)).parse().ok()
}

pub fn range(span: Span, sources: &Sources) -> Range {
    let position = |offset| {
        let (line, before) = sources.locate(span.file, offset);
        Position::new(line as u32, before.encode_utf16().count() as u32)
    };
    Range::new(position(span.start), position(span.end))
}

/// The byte at a position. A column past the end of its line means the end.
pub fn offset(position: Position, file: FileId, sources: &Sources) -> Option<u32> {
    let line = sources.line(file, position.line as usize)?;
    let mut units = 0;
    let is_before = |character: &char| {
        units += character.len_utf16();
        units <= position.character as usize
    };
    Some(line.start + sources.snippet(line).chars().take_while(is_before).map(char::len_utf8).sum::<usize>() as u32)
}
