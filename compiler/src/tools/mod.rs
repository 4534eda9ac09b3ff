//! What a person uses: the command line and the language server. Nothing else in the crate imports them.

pub mod cli;
mod explain;
mod lsp;
