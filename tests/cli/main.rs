//! End-to-end tests, through the `soft` binary.

mod arguments;
mod bad_input;
mod built_files;
mod check;
mod core_files;
mod cost;
mod declarations;
mod embedding;
mod fmt;
mod imports;
mod json;
mod language;
mod library;
mod lsp;
mod manual;
mod outputs;
mod paper;
mod programs;
mod repl;
mod saved_files;
mod sizes;
mod small_stack;
mod strangers;
mod support;
mod testing;
mod tools;
