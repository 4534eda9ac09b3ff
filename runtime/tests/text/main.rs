//! Core text and core types, through the public interface.

mod printing;
mod reading;
mod round_trip;
mod type_errors;
mod typing;

use std::ops::Range;

use soft_runtime::{Module, read};

const ENCODINGS: &str = include_str!("../encodings.core");

fn module(text: &str) -> Module {
    read(text).unwrap_or_else(|error| panic!("{}", report(text, error.range.clone(), &error.message))).0
}

/// The source with the range underlined, and then the message.
fn report(source: &str, range: Range<usize>, message: &str) -> String {
    let line_start = source[..range.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = source[range.start..].find('\n').map_or(source.len(), |at| range.start + at);
    let indent = " ".repeat(source[line_start..range.start].chars().count());
    let carets = "^".repeat(source[range.start..range.end.min(line_end)].chars().count().max(1));
    format!("{}\n{indent}{carets}{}\nerror: {message}\n", &source[..line_end], &source[line_end..])
}

/// One snapshot of what `outcome` makes of each source.
fn gallery(sources: &[&str], outcome: impl Fn(&str) -> String) -> String {
    sources.iter().map(|source| outcome(source)).collect::<Vec<_>>().join("\n")
}
