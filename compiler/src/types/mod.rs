//! Type inference.

mod print;

pub use print::{Printer, show};
