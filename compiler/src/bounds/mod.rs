//! What is proved about a program before it is lowered: [`specialise`] makes it first-order, and [`sizes`] bounds it.

mod capacity;
pub mod charges;
pub mod formula;
pub mod shares;
pub mod sizes;
pub mod specialise;

pub use capacity::Capacity;
