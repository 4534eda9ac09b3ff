//! What every other folder needs to point at the user's text and say something about it.

mod decode;
mod diagnostic;
mod error;
mod excerpt;
mod render;
mod sources;
mod span;
mod wording;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Severity};
pub use error::{Error, ErrorKind};
pub use render::{excerpt, render};
pub use sources::{Sources, identity, read};
pub use span::{FileId, Span};
pub use wording::{counted, harmless};
