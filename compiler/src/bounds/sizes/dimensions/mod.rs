//! The dimensions of a type: the numbers by which its values are measured.
//!
//! A `List String` has three: its length, the total length of its strings, and the length of the longest. Each
//! dimension of a value follows from its constructor and the dimensions of its fields.

mod captures;
mod draft;
mod layout;
mod parts;
mod table;

#[cfg(test)]
pub use captures::CaptureWeights;
pub use layout::{Dimension, Family, Kind, Layout, LayoutId, Side};
pub use parts::{MeasuredPart, MeasuredParts};
pub use table::Layouts;
