//! Messages for the page, which has none of the flags and subcommands that the compiler's advice may name.

use crate::report::{Diagnostic, Error};

/// The text without the clauses that name a flag or a subcommand.
fn without_flags(text: &str) -> String {
    let is_kept = |clause: &&str| !["`--", "`soft "].iter().any(|start| names(clause, start));
    text.split("; ").filter(is_kept).collect::<Vec<_>>().join("; ")
}

/// `--` alone is Soft's comment, and no flag.
fn names(clause: &str, start: &str) -> bool {
    clause.split(start).skip(1).any(|rest| rest.starts_with(|first: char| first.is_ascii_lowercase()))
}

pub fn for_page(mut diagnostic: Diagnostic) -> Diagnostic {
    let kept = |text: &String| Some(without_flags(text)).filter(|text| !text.is_empty());
    diagnostic.message = kept(&diagnostic.message).unwrap_or(diagnostic.message);
    diagnostic.notes = diagnostic.notes.iter().filter_map(kept).collect();
    diagnostic.help = diagnostic.help.as_ref().and_then(kept);
    diagnostic
}

pub fn message(mut error: Error) -> String {
    error.diagnostics = std::mem::take(&mut error.diagnostics).into_iter().map(for_page).collect();
    error.to_string()
}
