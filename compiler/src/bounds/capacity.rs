//! The capacity: how long the clocks of a run must be.

use std::cmp::Reverse;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

/// A polynomial with natural coefficients in the sizes of an entry's arguments.
///
/// The size of an argument is the number of its recursive constructors, at any depth: those with a field whose type
/// leads back to their own, like `S`, `::` and `Node`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Capacity {
    /// Each monomial's coefficient, and its exponent for each argument.
    pub monomials: Vec<(BigUint, Vec<u32>)>,
}

impl Capacity {
    pub fn degree(&self) -> u32 {
        self.monomials.iter().map(|(_, exponents)| exponents.iter().sum()).max().unwrap_or(0)
    }

    /// The length of the clocks for arguments of these sizes.
    pub fn at(&self, sizes: &[u64]) -> BigUint {
        let power = |(size, exponent): (&u64, &u32)| BigUint::from(*size).pow(*exponent);
        let monomial = |(coefficient, exponents): &(BigUint, Vec<u32>)| {
            coefficient * sizes.iter().zip(exponents).map(power).product::<BigUint>()
        };
        self.monomials.iter().map(monomial).sum()
    }

    /// The same with no big integer, if it fits.
    pub fn short_at(&self, sizes: &[u64]) -> Option<u64> {
        self.monomials.iter().try_fold(0_u64, |sum, (coefficient, exponents)| {
            let times =
                |product: u64, (size, exponent): (&u64, &u32)| product.checked_mul(size.checked_pow(*exponent)?);
            sum.checked_add(sizes.iter().zip(exponents).try_fold(coefficient.to_u64()?, times)?)
        })
    }

    /// The polynomial as a reader would write it, where `|xs|` is the size of the parameter `xs`.
    pub fn show(&self, params: &[&str]) -> String {
        let factor = |(name, exponent): (&&str, &u32)| match exponent {
            0 => None,
            1 => Some(format!("|{name}|")),
            _ => Some(format!("|{name}|^{exponent}")),
        };
        let monomial = |(coefficient, exponents): &(BigUint, Vec<u32>)| {
            let factors = params.iter().zip(exponents).filter_map(factor).collect::<Vec<_>>().join("·");
            if coefficient.is_one() && !factors.is_empty() { factors } else { format!("{coefficient}{factors}") }
        };
        let mut monomials: Vec<_> = self.monomials.iter().collect();
        monomials.sort_by_key(|(_, exponents)| Reverse((exponents.iter().sum::<u32>(), exponents)));
        if monomials.is_empty() {
            "0".to_owned()
        } else {
            monomials.into_iter().map(monomial).collect::<Vec<_>>().join(" + ")
        }
    }
}
