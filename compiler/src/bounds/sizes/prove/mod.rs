//! Bounds the calls, the arguments, the results and the cost of one recursive group, each with the help of the others.
//!
//! An *activation* is a call from outside the group, with all the calls within the group that it leads to. Every
//! polynomial here is in the inputs of that first call. Its variables are the `Size`s of the inputs of all the
//! members, of which those of the members that were not called first stand for zero.
//!
//! Nothing is proved until it is asked for. `summary` has the questions, `group` and `saturate` find what a question
//! needs, and `slice` keeps each proof to the sizes that bear on it. The other files are the rules.

mod arguments;
mod basis;
mod blame;
mod bounds;
mod calls;
mod capacity;
mod consumption;
mod cost;
mod declared;
mod group;
mod induction;
mod premises;
mod products;
mod proof;
mod results;
mod saturate;
mod slice;
mod steps;
mod summary;
mod template;
mod words;

pub use blame::Blame;
pub use induction::outputs_are_at_most_zero;
pub use summary::{GroupSummary, Summary};
