//! The size analysis: proves that a polynomial bounds every loop of a specialised program.
//!
//! Recursive groups are summarised one at a time, callees first. `paths` reduces a group to relations between sizes,
//! and `prove` finds linear ranking functions and potentials for it by Farkas' lemma (Podelski and Rybalchenko, 2004).
//! Bounds on calls and on sizes feed each other, as in KoAT (Brockschmidt and others, 2016). `spec/sizes.md` gives the
//! rules, and why they are sound.

mod algebra;
mod assumption;
mod borrow;
mod context;
mod crude;
mod dimensions;
mod effort;
mod fault;
mod in_arguments;
mod limits;
mod pairing;
mod paths;
mod prove;
mod prover;
mod refusal;
mod signature;
mod summarise;
mod summary;

#[cfg(test)]
pub use self::dimensions::CaptureWeights;
pub use self::limits::LARGEST_ARGUMENT;
pub use self::prover::Prover;
pub use self::refusal::counting_entry;
