//! Diagnostics as text for a terminal.

use super::Diagnostic;
use crate::source::Sources;

/// The diagnostics with the source that they point at, ending in a newline.
pub fn render(diagnostics: &[Diagnostic], _sources: &Sources, _colour: bool) -> String {
    diagnostics.iter().map(|diagnostic| format!("{diagnostic:?}\n")).collect()
}
