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

mod capacity;
mod cli;
mod compile;
mod diagnostic;
mod driver;
mod error;
mod explain;
mod front;
mod ir;
mod lift;
mod lower;
mod lsp;
mod names;
mod patterns;
#[cfg(test)]
mod properties;
mod sizes;
#[cfg(test)]
mod snapshots;
mod source;
mod specialise;
mod syntax;
mod types;
mod values;
mod wording;

pub use cli::command_line;
pub use driver::{Certificate, Limits, Outcome, Program};
pub use error::{Error, ErrorKind};
pub use values::Value;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
