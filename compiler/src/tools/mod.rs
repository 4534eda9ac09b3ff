//! What a person uses: the command line and the language server. Nothing else in the crate imports them.

#[cfg(feature = "cli")]
pub mod cli;
mod explain;
#[cfg(feature = "cli")]
mod lsp;
