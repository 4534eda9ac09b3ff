//! Joins the compiler to the runtime: from a file to an [`Entry`], and from an entry and values to an [`Outcome`].

pub(crate) mod budget;
mod cancel;
mod certificate;
pub(crate) mod certified;
pub mod compile;
mod core_file;
mod entry;
mod header;
mod hints;
mod limits;
mod missing;
mod outcome;
mod source_program;
mod traps;
pub(crate) mod trials;
pub mod values;
mod verdicts;

pub use certificate::Certificate;
pub use core_file::CoreFile;
pub use entry::{Entry, Method};
pub use header::Header;
pub use limits::Limits;
pub use outcome::Outcome;
pub use source_program::Program;
