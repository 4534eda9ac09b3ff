//! Support for the tests, which is no part of the product.

mod properties;
pub mod snapshots;
