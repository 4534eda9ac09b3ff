//! Bounds the cost of an activation, once its calls, arguments and results are bounded.
//!
//! `amortise` pays for as much as it can from a linear potential. `summation` adds up what is left, one product at a
//! time, by amortising one factor of each. `depth` finds the logarithm in a recursion that halves.

mod amortise;
mod depth;
mod facts;
mod summation;
