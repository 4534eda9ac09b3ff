//! What a person uses: the command line, the language server and the playground. Nothing else in the crate imports them.

#[cfg(any(feature = "cli", feature = "playground"))]
mod built;
#[cfg(feature = "cli")]
pub mod cli;
mod explain;
#[cfg(any(feature = "cli", feature = "playground"))]
pub mod format;
#[cfg(any(feature = "cli", feature = "playground"))]
mod growth;
#[cfg(any(feature = "cli", feature = "playground"))]
mod ide;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(any(feature = "playground", all(test, feature = "cli")))]
pub mod playground;
#[cfg(feature = "cli")]
pub mod source_files;
#[cfg(any(feature = "cli", feature = "playground"))]
mod target;
#[cfg(feature = "cli")]
mod testing;
