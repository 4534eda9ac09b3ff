//! Answers to an editor's questions, as plain data over spans.
//!
//! Nothing here knows a protocol or counts UTF-16, so the language server and the playground share it. A [`Document`]
//! never changes: an edit makes a new one.

mod completion;
mod core_text;
mod document;
mod fields;
mod hover;
mod navigation;
mod outline;
mod problems;
mod rename;
#[cfg(test)]
mod tests;

pub use completion::Completion;
pub use core_text::CoreCheck;
pub use document::{Document, Edit};
pub use hover::{Hint, Hover};
pub use navigation::Declared;
pub use outline::{Kind, Symbol};
pub use problems::Problem;
pub use rename::rename;
