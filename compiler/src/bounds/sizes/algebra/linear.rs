//! Linear forms with integer coefficients.

use smallvec::{SmallVec, smallvec};

/// Most forms are this short, and there are millions of them.
type Terms<V> = SmallVec<[(V, i128); 2]>;

/// A constant plus multiples of variables.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Linear<V> {
    pub constant: i128,
    /// In ascending order of variable, and without zeros.
    terms: Terms<V>,
}

/// The derived one would copy the terms one by one.
impl<V: Copy> Clone for Linear<V> {
    fn clone(&self) -> Self {
        Linear { constant: self.constant, terms: SmallVec::from_slice(&self.terms) }
    }
}

impl<V: Copy + Ord> Linear<V> {
    pub const ZERO: Self = Self::constant(0);

    pub const fn constant(constant: i128) -> Self {
        Linear { constant, terms: SmallVec::new_const() }
    }

    pub fn variable(variable: V) -> Self {
        Linear { constant: 0, terms: smallvec![(variable, 1)] }
    }

    /// A variable may come several times, and in any order.
    pub fn new(constant: i128, terms: Terms<V>) -> Self {
        Self::combining(constant, terms, |one, other| one + other)
    }

    fn combining(constant: i128, mut terms: Terms<V>, combine: fn(i128, i128) -> i128) -> Self {
        terms.sort_unstable_by_key(|&(variable, _)| variable);
        terms.dedup_by(|later, kept| {
            let repeated = later.0 == kept.0;
            if repeated {
                kept.1 = combine(kept.1, later.1);
            }
            repeated
        });
        terms.retain(|&mut (_, coefficient)| coefficient != 0);
        Linear { constant, terms }
    }

    /// The sum of these multiples.
    pub fn sum<'a>(multiples: impl IntoIterator<Item = (i128, &'a Self)>) -> Self
    where
        V: 'a,
    {
        let (mut constant, mut terms) = (0, Terms::new());
        for (factor, form) in multiples {
            constant += factor * form.constant;
            terms.extend(form.terms.iter().map(|&(variable, coefficient)| (variable, factor * coefficient)));
        }
        Self::new(constant, terms)
    }

    /// The largest of each coefficient: a bound on all of `forms`, if none has a negative coefficient.
    pub fn envelope(forms: &[Self]) -> Self {
        let constant = forms.iter().map(|form| form.constant).max().unwrap_or(0);
        Self::combining(constant, forms.iter().flat_map(Self::terms).collect(), i128::max)
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::sum([(1, self), (1, other)])
    }

    pub fn times(&self, factor: i128) -> Self {
        Self::sum([(factor, self)])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::sum([(1, self), (-1, other)])
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (V, i128)> + '_ {
        self.terms.iter().copied()
    }

    pub fn variables(&self) -> impl Iterator<Item = V> + '_ {
        self.terms().map(|(variable, _)| variable)
    }

    /// Those of its variables, and its constant.
    pub fn coefficients(&self) -> impl Iterator<Item = i128> + '_ {
        self.terms().map(|(_, coefficient)| coefficient).chain([self.constant])
    }

    pub fn coefficient(&self, variable: V) -> i128 {
        self.terms.binary_search_by_key(&variable, |&(variable, _)| variable).map_or(0, |at| self.terms[at].1)
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// Whether it is at most zero, whatever natural numbers its variables stand for.
    pub fn is_never_positive(&self) -> bool {
        self.coefficients().all(|coefficient| coefficient <= 0)
    }

    /// Whether it is above zero, whatever natural numbers its variables stand for.
    pub fn is_always_positive(&self) -> bool {
        self.constant > 0 && self.coefficients().all(|coefficient| coefficient > 0)
    }

    /// The new names must be in the same order as the old.
    pub fn renamed<W>(&self, name: impl Fn(V) -> W) -> Linear<W> {
        Linear { constant: self.constant, terms: self.terms().map(|(variable, it)| (name(variable), it)).collect() }
    }

    pub fn map_coefficients(&self, change: impl Fn(i128) -> i128) -> Self {
        Self::new(change(self.constant), self.terms().map(|(variable, it)| (variable, change(it))).collect())
    }
}

/// The greatest divisor of all their coefficients, or 1 if those are all zero.
pub fn common_divisor<'a>(forms: impl IntoIterator<Item = &'a Linear<usize>>) -> i128 {
    forms.into_iter().flat_map(Linear::coefficients).fold(0, num_integer::gcd).max(1)
}

#[cfg(test)]
mod tests {
    use super::Linear;

    #[test]
    fn like_terms_are_collected_and_cancel() {
        let form = Linear::new(1, smallvec::smallvec![('y', 2), ('x', 1), ('y', 3)]);
        assert_eq!(form.terms().collect::<Vec<_>>(), [('x', 1), ('y', 5)]);
        assert!(form.minus(&form).is_zero());
    }

    #[test]
    fn the_envelope_takes_the_largest_of_each_coefficient() {
        let forms =
            [Linear::new(1, smallvec::smallvec![('x', 2)]), Linear::new(4, smallvec::smallvec![('x', 1), ('y', 1)])];
        assert_eq!(Linear::envelope(&forms), Linear::new(4, smallvec::smallvec![('x', 2), ('y', 1)]));
    }
}
