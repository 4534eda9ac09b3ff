//! End-to-end tests, through the `soft` binary.

mod arguments;
mod bad_input;
mod built_files;
mod check;
mod core_files;
mod embedding;
mod fmt;
mod imports;
mod language;
mod lsp;
mod manual;
mod outputs;
mod paper;
mod programs;
mod repl;
mod saved_files;
mod sizes;
mod support;
mod tools;
