//! The part of a file that a diagnostic shows: the labelled lines, with the long ones shortened.

use std::ops::Range;

use super::wording::printable;
use crate::report::{Sources, Span};

/// A line of more characters than this is shortened.
const MAX_LINE: usize = 160;
/// How many characters a shortened line keeps on each side of a label's start and end.
const CONTEXT: usize = 30;

pub struct Excerpt {
    /// The diagnostic's first label in this file.
    pub first: Span,
    /// The lines keep their numbers, because those without a label are there too, empty.
    pub text: String,
    /// Each label's place in the diagnostic, and the characters of `text` that it marks, in the order of the text.
    pub labels: Vec<(usize, Range<usize>)>,
}

impl Excerpt {
    /// One for each file that has a label.
    pub fn all(labels: &[(Span, String)], sources: &Sources) -> Vec<Excerpt> {
        let mut excerpts: Vec<Excerpt> = vec![];
        for &(first, _) in labels {
            if excerpts.iter().all(|excerpt| excerpt.first.file != first.file) {
                let spans = labels.iter().map(|(span, _)| *span).enumerate();
                excerpts.push(Excerpt::new(
                    first,
                    spans.filter(|(_, span)| span.file == first.file).collect(),
                    sources,
                ));
            }
        }
        excerpts
    }

    fn new(first: Span, mut spans: Vec<(usize, Span)>, sources: &Sources) -> Excerpt {
        let line_of = |span: Span| sources.locate(span.file, span.start).0;
        spans.sort_by_key(|&(_, span)| (line_of(span), std::cmp::Reverse(span.start / 2 + span.end / 2)));
        let mut excerpt = Excerpt { first, text: String::new(), labels: vec![] };
        let mut lines = 0;
        for together in spans.chunk_by(|one, other| line_of(one.1) == line_of(other.1)) {
            let number = line_of(together[0].1);
            excerpt.text += &"\n".repeat(number - lines);
            lines = number;
            let line = sources.line(first.file, number).map_or("", |line| sources.snippet(line));
            excerpt
                .add_line(line, together.iter().map(|&(index, span)| (index, columns(span, line, sources))).collect());
        }
        excerpt
    }

    fn add_line(&mut self, line: &str, labels: Vec<(usize, Range<usize>)>) {
        // The space gives a label at the end of the line something to point at.
        let characters: Vec<char> = line.chars().chain([' ']).collect();
        let near_label = |column: usize| {
            labels.iter().any(|(_, range)| column.abs_diff(range.start).min(column.abs_diff(range.end)) <= CONTEXT)
        };
        let is_kept = |column| characters.len() <= MAX_LINE || near_label(column);
        let mut length = self.text.chars().count();
        let mut moved_to = vec![];
        for (column, &character) in characters.iter().enumerate() {
            moved_to.push(length);
            if is_kept(column) || column == 0 || is_kept(column - 1) {
                self.text.push(if is_kept(column) { printable(character) } else { '…' });
                length += 1;
            }
        }
        moved_to.push(length);
        self.labels.extend(labels.iter().map(|(index, range)| (*index, moved_to[range.start]..moved_to[range.end])));
    }
}

/// The characters of its first line that a span covers, and at least one.
fn columns(span: Span, line: &str, sources: &Sources) -> Range<usize> {
    let (start, end) = sources.positions(span);
    let end = if end.line == start.line { end.column - 1 } else { line.trim_end().chars().count() };
    start.column - 1..end.max(start.column)
}
