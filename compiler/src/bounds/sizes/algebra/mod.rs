//! The arithmetic under the analysis. All of it is exact.

mod linear;
mod linear_program;
mod polynomial;
mod presolve;

pub use linear::{Linear, common_divisor};
pub use linear_program::{LinearProgram, Solution, Solver, Weight};
pub use polynomial::{Factor, Growth, Monomial, Polynomial};
