//! Polynomials in one variable, with natural coefficients.

use std::fmt;

use num_bigint::BigUint;
use num_traits::{One, Pow, Zero};

/// A weight, as a polynomial in `n`. It prints as `3n^2 + n + 5`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<BigUint>);

impl Polynomial {
    /// The coefficients, from the constant up.
    pub fn coefficients(&self) -> &[BigUint] {
        &self.0
    }

    /// The value at `n`.
    pub fn at(&self, n: &BigUint) -> BigUint {
        evaluate(&self.0, n)
    }

    pub(super) fn coefficient(&mut self, power: usize) -> &mut BigUint {
        if self.0.len() <= power {
            self.0.resize(power + 1, BigUint::ZERO);
        }
        &mut self.0[power]
    }
}

/// A long polynomial is split in halves, since Horner's rule takes time quadratic in the degree.
fn evaluate(coefficients: &[BigUint], n: &BigUint) -> BigUint {
    const SHORT: usize = 64;
    if coefficients.len() <= SHORT {
        return coefficients.iter().rfold(BigUint::ZERO, |higher, coefficient| higher * n + coefficient);
    }
    let (low, high) = coefficients.split_at(coefficients.len() / 2);
    evaluate(low, n) + evaluate(high, n) * Pow::pow(n, low.len())
}

impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut separator = "";
        for (power, coefficient) in self.0.iter().enumerate().rev().filter(|(_, coefficient)| !coefficient.is_zero()) {
            formatter.write_str(std::mem::replace(&mut separator, " + "))?;
            if power == 0 || !coefficient.is_one() {
                write!(formatter, "{coefficient}")?;
            }
            match power {
                0 => {}
                1 => formatter.write_str("n")?,
                _ => write!(formatter, "n^{power}")?,
            }
        }
        if separator.is_empty() { formatter.write_str("0") } else { Ok(()) }
    }
}
