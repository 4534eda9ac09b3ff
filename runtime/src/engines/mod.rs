//! The fast machine. Each tier takes what the one before it gives up on.

pub(crate) mod compiled;
pub(crate) mod general;
#[cfg(test)]
mod tests;
