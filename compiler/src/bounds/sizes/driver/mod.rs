//! Decides what is proved, and when. The rules themselves are in `paths` and `prove`.
//!
//! A group is analysed when a call of it is first met, as a query that is remembered by the group's content, in the
//! manner of salsa. `refine` starts at the precision that the group's `outline` suggests, and moves to another only as
//! that group's own failure calls for. So no answer depends on the order of the questions, or on any caller's needs.

mod cache;
mod counting;
mod outline;
mod refine;
#[cfg(test)]
mod tests;

pub use cache::Cache;
pub use outline::Outline;
pub use refine::Attempt;
