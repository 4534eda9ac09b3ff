//! Lowering: from the typed program to core terms, with every box and copy written out.
//!
//! A source function is lowered as it is written where it can be: generic in its types, with its function arguments in
//! boxes. Where that would copy a closure, or put a recursive call inside one, its specialised copy is lowered
//! instead. `spec/lowering.md` gives the rules.

mod body;
mod call;
mod code;
mod data;
mod definition;
mod derive;
mod expr;
mod for_loop;
mod function;
mod limits;
mod link;
mod metering;
mod model;
mod names;
mod needs;
mod recursion;
mod roots;
mod rounds;
mod state;
mod steps;
mod support;
#[cfg(test)]
mod tests;
mod types;

pub use self::link::Linked;
pub use self::model::{Cause, NestId, Nests, Site, Start};
pub use self::state::Lowering;
