//! Support for the tests, which is no part of the product.

mod large_programs;
mod properties;
pub mod snapshots;
