//! Powers that may be far too large to write out.

use std::fmt;

use num_bigint::BigUint;
use num_traits::Pow;

/// `base` to the power of `exponent`. It prints as `12^3 = 1728`, or as `12^300` alone if the value is long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Power {
    /// The base.
    pub base: BigUint,
    /// The exponent.
    pub exponent: u64,
}

impl Power {
    /// About 40 digits.
    const SHORT_BITS: u64 = 128;
}

impl fmt::Display for Power {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}^{}", self.base, self.exponent)?;
        if self.base.bits().saturating_mul(self.exponent) <= Power::SHORT_BITS {
            write!(formatter, " = {}", Pow::pow(&self.base, self.exponent))?;
        }
        Ok(())
    }
}
