//! Soft: a small functional language in which every program runs in polynomial time.
//!
//! Compile a [`Program`], read the [`Certificate`] of a definition, and run it on [`Value`]s within [`Limits`]:
//!
//! ```
//! use soft::{ErrorKind, Limits, Program, Value};
//!
//! let program = Program::compile("def main (xs : List Int) = sum (map (fun x -> x * x) xs)")?;
//! assert_eq!(program.certificate("main").unwrap().degree, Some(1));
//!
//! let arguments = [Value::from(vec![1, 2, 3])];
//! let outcome = program.run("main", &arguments, &Limits::default().max_steps(10_000_000_u64))?;
//! assert_eq!(outcome.value.as_int(), Some(14));
//!
//! // The bound is known before the run, so one that might pass its budget never starts.
//! let refused = program.run("main", &arguments, &Limits::default().max_steps(100_u64));
//! assert_eq!(refused.unwrap_err().kind(), ErrorKind::OverBudget);
//! # Ok::<(), soft::Error>(())
//! ```

// Each pass has some parts that only the tools use. The build with the tools finds code that nothing uses.
#![cfg_attr(not(all(feature = "cli", feature = "playground")), allow(dead_code, unused_imports))]

mod bounds;
mod front;
mod ir;
mod lower;
mod program;
mod report;
#[cfg(test)]
mod testing;
mod tools;

pub use program::values::Value;
pub use program::{Certificate, Entry, Limits, Outcome, Program};
pub use report::{Error, ErrorKind, Place};
#[cfg(feature = "cli")]
pub use tools::cli::command_line;
#[cfg(feature = "playground")]
pub use tools::playground::Playground;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../spec/embedding.md")]
struct Embedding;
