//! Places as the page counts them: in UTF-16 code units from the start of a text.

use std::ops::Range;

use serde_json::Value as Json;

/// The byte at which each code unit starts, and then the end.
pub struct Units(Vec<u32>);

impl Units {
    /// The compiler's text lacks a byte-order mark. The editor has made every line end `\n` already.
    pub fn of(written: &str) -> Units {
        let text = written.strip_prefix('\u{FEFF}').unwrap_or(written);
        let mark = (text.len() < written.len()).then_some(0);
        let starts = text.char_indices().flat_map(|(at, it)| std::iter::repeat_n(at as u32, it.len_utf16()));
        Units(mark.into_iter().chain(starts).chain([text.len() as u32]).collect())
    }

    pub fn before(&self, byte: usize) -> usize {
        self.0.partition_point(|&start| (start as usize) < byte)
    }

    pub fn byte(&self, unit: usize) -> Option<u32> {
        self.0.get(unit).copied()
    }

    /// `fields`, with the `from` and `to` of some bytes.
    pub fn placed(&self, bytes: Range<usize>, mut fields: Json) -> Json {
        (fields["from"], fields["to"]) = (self.before(bytes.start).into(), self.before(bytes.end).into());
        fields
    }
}
