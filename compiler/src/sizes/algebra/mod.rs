//! The arithmetic under the analysis. All of it is exact.

mod linear;
mod polynomial;
mod simplex;

pub use linear::{Linear, common_divisor};
pub use polynomial::Polynomial;
pub use simplex::{LinearProgram, Solution, Solver, Weight};
