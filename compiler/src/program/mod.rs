//! Joins the compiler to the runtime: from a file to an [`Entry`], and from an entry and values to an [`Outcome`].

mod certificate;
pub mod compile;
mod core_file;
mod entry;
mod header;
mod source_program;
pub mod values;

pub use certificate::Certificate;
pub use core_file::CoreFile;
pub use entry::{Entry, Limits, Outcome};
pub use header::Header;
pub use source_program::Program;
