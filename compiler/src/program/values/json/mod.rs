//! JSON text to values, and results to JSON text. What JSON means at a type is the encoder's business.

mod number;
mod read;
mod write;

pub(super) use number::of_float;
pub use read::Malformed;
