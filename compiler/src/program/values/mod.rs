//! The arguments and results of runs: text, JSON or a Rust value to [`Value`] to core data, and back.
//!
//! A value is stored flat, in prefix order, so each conversion is one loop over it with a stack of what is expected
//! next. Time and memory are linear however deep the value is.

mod decode;
mod encode;
mod generate;
mod infer;
mod interface;
mod json;
mod measure;
mod node;
mod print;
mod read;
mod serde;
mod shapes;
mod shrink;
mod tokens;
mod value;

pub use generate::Order;
pub use infer::infer;
pub use interface::{Arguments, Interface, Signature};
pub use json::Malformed;
pub use value::Value;
