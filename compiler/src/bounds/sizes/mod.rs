//! The size analysis: proves that a polynomial bounds every loop of a specialised program.
//!
//! `paths` reduces a recursive group to relations between sizes, and `prove` finds linear ranking functions and
//! potentials for it by Farkas' lemma (Podelski and Rybalchenko, 2004). Bounds on calls and on sizes feed each other,
//! as in KoAT (Brockschmidt and others, 2016). The `driver` decides which group is looked at, and how closely.
//! `spec/sizes.md` gives the rules, and why they are sound.

mod algebra;
mod assumption;
mod content;
mod context;
mod crude;
mod dimensions;
mod driver;
mod fact;
mod fault;
mod in_arguments;
mod limits;
mod pairing;
mod paths;
mod precision;
mod prove;
mod prover;
mod refusal;
mod signature;
mod tuning;

#[cfg(test)]
pub use self::dimensions::CaptureWeights;
pub use self::driver::Cache;
pub use self::limits::LARGEST_ARGUMENT;
pub use self::prover::Prover;
pub use self::refusal::{Refusal, Suspect, counting_entry};
