//! End-to-end tests, through the `soft` binary.

mod arguments;
mod bad_input;
mod built_files;
mod check;
mod core_files;
mod cost;
mod decimals;
mod declarations;
mod declared_cost;
mod embedding;
mod fmt;
#[cfg(target_os = "linux")]
mod host;
mod imports;
mod json;
mod json_documents;
mod json_shapes;
mod language;
mod library;
mod lsp;
mod manual;
mod memory;
mod outputs;
mod paper;
mod policies;
mod programs;
mod real_programs;
mod repl;
mod saved_files;
mod sizes;
mod small_stack;
mod strangers;
mod sugar;
mod support;
mod testing;
mod tools;
