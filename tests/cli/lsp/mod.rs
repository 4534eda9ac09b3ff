//! `soft lsp`, driven as an editor would drive it. The frames are read and written by rust-analyzer's own crate.

mod documents;
mod editor;
mod features;
mod protocol;
mod records;
