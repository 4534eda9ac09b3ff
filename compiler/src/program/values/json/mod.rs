//! JSON text to values, and results to JSON text. What JSON means at a type is the encoder's business.

mod calls;
mod read;
mod scalars;
mod write;

pub use read::Unreadable;
pub(super) use scalars::number;
pub(super) use write::Writer;
