//! Polynomials with natural coefficients, which grow with each of their variables.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use crate::bounds::sizes::limits::{self, Limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor {
    pub variable: usize,
    /// It stands for the number of binary digits of the variable. Only bounds on cost have these.
    pub is_log: bool,
}

impl Factor {
    pub fn plain(variable: usize) -> Self {
        Factor { variable, is_log: false }
    }
}

/// How fast a polynomial grows. The slower is the lesser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Growth {
    pub degree: usize,
    pub logs: usize,
}

impl Growth {
    pub const CONSTANT: Growth = Growth { degree: 0, logs: 0 };
    pub const LINEAR: Growth = Growth { degree: 1, logs: 0 };

    fn of(monomial: &[Factor]) -> Growth {
        let logs = monomial.iter().filter(|factor| factor.is_log).count();
        Growth { degree: monomial.len() - logs, logs }
    }

    /// That of a product.
    pub fn times(self, other: Growth) -> Growth {
        Growth { degree: self.degree + other.degree, logs: self.logs + other.logs }
    }
}

/// Factors in ascending order, each as often as its exponent.
pub type Monomial = Vec<Factor>;

/// Clones share their terms, since one bound often serves every member of a large group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Rc<BTreeMap<Monomial, BigUint>>);

impl Polynomial {
    pub fn constant(value: impl Into<BigUint>) -> Self {
        Self::term(vec![], value.into())
    }

    pub fn variable(variable: usize) -> Self {
        Self::term(vec![Factor::plain(variable)], 1u8.into())
    }

    pub fn term(mut monomial: Monomial, coefficient: BigUint) -> Self {
        monomial.sort_unstable();
        Polynomial(Rc::new((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect()))
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[Factor], &BigUint)> {
        self.0.iter().map(|(monomial, coefficient)| (monomial.as_slice(), coefficient))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether an `Int` that is no further from zero than this cannot wrap, for the arguments of any run.
    pub fn fits_a_word(&self) -> bool {
        self.fits_a_word_up_to(limits::LARGEST_ARGUMENT)
    }

    /// The same for arguments of at most this size.
    pub fn fits_a_word_up_to(&self, size: u64) -> bool {
        let factor = |it: &Factor| BigUint::from(if it.is_log { u64::BITS.into() } else { size });
        let terms = self.0.iter().map(|(monomial, times)| times * monomial.iter().map(factor).product::<BigUint>());
        terms.sum::<BigUint>() <= i64::MAX.unsigned_abs().into()
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.keys().flatten().map(|factor| factor.variable)
    }

    /// How many terms have its degree, if those that differ only in their logarithms count as one.
    pub fn leading_terms(&self) -> usize {
        let (degree, plain) =
            (self.growth().degree, |it: &Monomial| it.iter().copied().filter(|it| !it.is_log).collect());
        self.0.keys().map(plain).filter(|it: &Monomial| it.len() == degree).collect::<BTreeSet<_>>().len()
    }

    pub fn growth(&self) -> Growth {
        self.0.keys().map(|monomial| Growth::of(monomial)).max().unwrap_or_default()
    }

    /// A bound on its number of binary digits. It is at most its coefficients' sum times the highest power of each
    /// variable that is not zero, and the digits of a product are at most those of its factors together.
    pub fn log(&self) -> Self {
        let mut exponents: BTreeMap<usize, usize> = BTreeMap::new();
        for powers in self.0.keys().flat_map(|it| it.chunk_by(|one, other| one.variable == other.variable)) {
            let highest = exponents.entry(powers[0].variable).or_default();
            *highest = powers.len().max(*highest);
        }
        let doublings = (self.0.values().sum::<BigUint>().max(1u8.into()) - 1u8).bits();
        let constant = Self::constant(doublings.max(self.0.get(&[][..]).map_or(0, BigUint::bits)));
        let digits =
            |(variable, times): (usize, usize)| Self::term(vec![Factor { variable, is_log: true }], times.into());
        exponents.into_iter().map(digits).chain([constant]).sum()
    }

    pub fn add(&mut self, other: &Self) {
        self.add_multiple(1, other);
    }

    /// A negative multiple is bounded by zero, and adds nothing.
    pub fn add_multiple(&mut self, factor: i128, other: &Self) {
        if factor == 1 && self.is_zero() {
            self.clone_from(other);
        } else if factor > 0 {
            for (monomial, coefficient) in other.0.iter() {
                *Rc::make_mut(&mut self.0).entry(monomial.clone()).or_default() += coefficient * factor.unsigned_abs();
            }
        }
    }

    /// Makes it a bound on `other` too.
    pub fn cover(&mut self, other: &Self) {
        if self.is_zero() || Rc::ptr_eq(&self.0, &other.0) {
            return self.clone_from(other);
        }
        for (monomial, coefficient) in other.0.iter() {
            let known = Rc::make_mut(&mut self.0).entry(monomial.clone()).or_default();
            if *known < *coefficient {
                known.clone_from(coefficient);
            }
        }
    }

    /// Rounds each coefficient up.
    pub fn divided_by(mut self, divisor: i128) -> Self {
        assert!(divisor > 0, "a bound is divided by a positive weight");
        if divisor > 1 {
            let divisor = BigUint::from(divisor.unsigned_abs());
            Rc::make_mut(&mut self.0)
                .values_mut()
                .for_each(|coefficient| *coefficient = coefficient.div_ceil(&divisor));
        }
        self
    }

    pub fn times(&self, other: &Self) -> Result<Self, Limit> {
        let mut product = Self::default();
        for (left, factor) in self.0.iter() {
            for (right, coefficient) in other.0.iter() {
                let mut monomial = [left.as_slice(), right].concat();
                monomial.sort_unstable();
                *Rc::make_mut(&mut product.0).entry(monomial).or_default() += factor * coefficient;
            }
            if product.0.len() > limits::TERMS {
                return Err(Limit::Terms);
            }
        }
        product.within_limits()
    }

    pub fn within_limits(self) -> Result<Self, Limit> {
        if self.0.keys().any(|monomial| monomial.len() > limits::DEGREE) {
            Err(Limit::Degree)
        } else if self.0.len() > limits::TERMS {
            Err(Limit::Terms)
        } else if self.0.values().any(|coefficient| coefficient.bits() > limits::COEFFICIENT_BITS) {
            Err(Limit::Coefficient)
        } else {
            Ok(self)
        }
    }

    /// Replaces each variable that occurs by a polynomial.
    pub fn substitute<E>(
        &self,
        mut value_of: impl FnMut(usize) -> Result<Self, E>,
        on_limit: impl Fn(Limit) -> E,
    ) -> Result<Self, E> {
        let mut sum = Self::default();
        for (monomial, coefficient) in self.0.iter() {
            let mut product = Self::constant(coefficient.clone());
            for factor in monomial {
                let value = value_of(factor.variable)?;
                product = product.times(&if factor.is_log { value.log() } else { value }).map_err(&on_limit)?;
            }
            sum.add(&product);
        }
        sum.within_limits().map_err(on_limit)
    }

    /// Gives each variable a new name. One that gets none stands for zero.
    pub fn rename(&self, name: impl Fn(usize) -> Option<usize>) -> Self {
        let factor = |it: &Factor| Some(Factor { variable: name(it.variable)?, ..*it });
        let renamed = |(monomial, coefficient): (&Monomial, &BigUint)| {
            Some(Self::term(monomial.iter().map(factor).collect::<Option<_>>()?, coefficient.clone()))
        };
        self.0.iter().filter_map(renamed).sum()
    }
}

impl std::iter::Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.for_each(|term| sum.add(&term));
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::{Factor, Limit, Polynomial};

    #[test]
    fn substitution_multiplies_out() {
        let square = Polynomial::term(vec![Factor::plain(0); 2], 1u8.into());
        let mut successor = Polynomial::variable(1);
        successor.add(&Polynomial::constant(1u8));
        let result = square.substitute(|_| Ok(successor.clone()), |limit| limit).unwrap();
        let terms: Vec<_> = result.terms().map(|(monomial, it)| (monomial.len(), it.to_string())).collect();
        assert_eq!(terms, [(0, "1".to_owned()), (1, "2".to_owned()), (2, "1".to_owned())]);
    }

    #[test]
    fn a_logarithm_is_never_below_the_number_of_digits() {
        let at = |polynomial: &Polynomial, values: [u64; 2]| {
            let constant = polynomial.substitute(|it| Ok(Polynomial::constant(values[it])), |limit| limit).unwrap();
            constant.terms().map(|(_, value)| u64::try_from(value).unwrap()).sum::<u64>()
        };
        let [x, y] = [0, 1].map(Polynomial::variable);
        let sum: Polynomial = [x.clone(), y, Polynomial::constant(4u8)].into_iter().sum();
        for polynomial in [x.times(&sum).unwrap(), x, sum] {
            for values in (0..400).map(|it| [it / 20, it % 20]) {
                let digits = u64::BITS - at(&polynomial, values).leading_zeros();
                assert!(at(&polynomial.log(), values) >= digits.into(), "{polynomial:?} at {values:?}");
            }
        }
    }

    #[test]
    fn repeated_squaring_stops_at_the_limits() {
        let square_often = |start: Polynomial| (0..60).try_fold(start, |it, _| it.times(&it));
        assert_eq!(square_often(Polynomial::variable(0)), Err(Limit::Degree));
        assert_eq!(square_often(Polynomial::constant(2u8)), Err(Limit::Coefficient));
    }
}
