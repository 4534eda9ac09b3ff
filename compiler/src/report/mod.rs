//! What every other folder needs to point at the user's text and say something about it.

mod decode;
mod details;
mod diagnostic;
mod error;
mod excerpt;
mod library;
mod meter;
mod render;
mod sources;
mod span;
mod wording;

pub use decode::{decode, utf16_order};
pub use details::Place;
pub use diagnostic::{Diagnostic, Fix, Severity};
pub use error::{Error, ErrorKind};
pub use library::{LIBRARY, library_modules};
pub use meter::{Depth, Meter, Spent};
pub use render::{excerpt, render};
pub use sources::{Sources, identity, read, read_bytes, require_regular};
pub use span::{FileId, Span};
pub use wording::{SUPERSCRIPTS, amount, counted, grouped, harmless, order_of_growth, superscript};
