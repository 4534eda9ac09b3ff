//! The one way in which making machine code fails.

use std::error::Error;

/// There is to be no machine code: the program is too large, or the system does not allow it. The interpreter runs.
#[derive(Debug)]
pub struct Refused;

impl<E: Error> From<E> for Refused {
    fn from(_: E) -> Refused {
        Refused
    }
}
