//! The capacity as a header writes it: `2 n1^2 n2 + 1`.

use num_bigint::BigUint;

use crate::bounds::Capacity;
use crate::bounds::formula::{MAX_DEGREE, MAX_TERMS, read_coefficient};

pub fn write(capacity: &Capacity) -> String {
    let monomials = capacity.monomials.iter().map(|(coefficient, exponents)| {
        let powers = (1..).zip(exponents).map(|(argument, exponent)| match exponent {
            0 => String::new(),
            1 => format!(" n{argument}"),
            _ => format!(" n{argument}^{exponent}"),
        });
        coefficient.to_string() + &powers.collect::<String>()
    });
    monomials.reduce(|sum, monomial| sum + " + " + &monomial).unwrap_or_else(|| "0".into())
}

pub fn read(text: &str, params: usize) -> Result<Capacity, String> {
    if text.split('+').nth(MAX_TERMS).is_some() {
        return Err(format!("its capacity has more than {MAX_TERMS} terms"));
    }
    let monomials = text.split('+').map(|text| monomial(text, params)).collect::<Option<_>>();
    monomials.map(|monomials| Capacity { monomials }).ok_or_else(|| {
        format!("its capacity is not a polynomial in the sizes of the arguments, of degree at most {MAX_DEGREE}")
    })
}

fn monomial(text: &str, params: usize) -> Option<(BigUint, Vec<u32>)> {
    let mut factors = text.split_whitespace();
    let coefficient = read_coefficient(factors.next()?)?;
    let (mut exponents, mut degree) = (vec![0; params], 0);
    for power in factors {
        let (size, exponent) = power.split_once('^').unwrap_or((power, "1"));
        let (argument, exponent) = (size.strip_prefix('n')?.parse::<usize>().ok()?, exponent.parse::<u16>().ok()?);
        *exponents.get_mut(argument.checked_sub(1)?)? += u32::from(exponent);
        degree += usize::from(exponent);
        (degree <= MAX_DEGREE).then_some(())?;
    }
    Some((coefficient, exponents))
}
