//! The arguments and results of runs: text, JSON or a Rust value to [`Value`] to core data, and back.
//!
//! ```text
//! Soft's notation, JSON, serde ─▶ tape ─▶ encode ─▶ core data ─▶ decode ─▶ sink: print, json, tape ─▶ serde
//! ```
//!
//! Every reader writes a flat `tape` of nodes, which knows no type. `encode` is the one place that checks a value, and
//! `decode` the one that takes a result apart; both are directed by `shapes`. Each is a loop with a stack of what is
//! expected next, so time and memory are linear however deep the value is.

mod admit;
mod decode;
mod encode;
mod generate;
mod infer;
mod interface;
mod json;
mod largest;
mod measure;
mod members;
mod memory;
mod node;
mod notation;
mod result;
mod serde;
mod shapes;
mod shrink;
mod sink;
mod tape;
mod value;

pub use generate::Order;
pub use infer::infer;
pub use interface::{Arguments, Interface, Signature};
pub use json::Unreadable;
pub use memory::{Exhausted, Room};
pub use value::Value;
