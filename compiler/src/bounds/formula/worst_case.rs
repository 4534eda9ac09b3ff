//! The most that a formula can be, for arguments of a given size, or within given limits.
//!
//! Measures of parts that do not overlap share that size between them. So `3·|xs| + 6·sum|xs[]|` is at most 6 times it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::{Aggregate, Factor, Formula, Measure, Step};

/// With more measures than this in one share, the others start another, which keeps the search short.
const MAX_SHARE: usize = 64;

/// What a factor is, once the measures in one share are no longer told apart.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Unknown<'f> {
    Share(usize),
    Alone(&'f Factor),
}

impl Formula {
    /// `size` gives that of each argument.
    ///
    /// The terms over the same shares are different terms of the product of those shares, multiplied out. So together
    /// they are at most their largest coefficient times that product.
    pub fn at_most<'a>(&'a self, size: impl Fn(usize) -> u64) -> BigUint {
        let mut terms: BTreeMap<&[Factor], BigUint> = BTreeMap::new();
        self.terms.iter().for_each(|term| *terms.entry(&term.factors).or_default() += &term.coefficient);
        let (mut shares, mut share_of): (Vec<Vec<&Measure>>, BTreeMap<&Measure, usize>) = Default::default();
        let mut largest: BTreeMap<Vec<Unknown>, BigUint> = BTreeMap::new();
        for (factors, coefficient) in terms {
            let unknown = |factor: &'a Factor| match factor {
                Factor::Plain(measure) if !matches!(measure.aggregate, Aggregate::Longest(_)) => {
                    Unknown::Share(*share_of.entry(measure).or_insert_with(|| join(&mut shares, measure, false)))
                }
                _ => Unknown::Alone(factor),
            };
            let mut unknowns: Vec<_> = factors.iter().map(unknown).collect();
            unknowns.sort();
            let value = factors.iter().fold(coefficient, |product, it| product * it.of(size(it.measure().argument)));
            let known = largest.entry(unknowns).or_default();
            *known = value.max(std::mem::take(known));
        }
        largest.into_values().sum()
    }

    /// `most` gives the limit of each measure, and `total` that of all the arguments together.
    ///
    /// A term is at most its largest count times the other factors at their limits. That leaves a linear function of
    /// counts, which is largest when each share spends the total on its dearest counts first.
    pub fn within(&self, most: impl Fn(&Measure) -> u64, total: Option<u64>) -> BigUint {
        let Some(total) = total else { return self.at(most) };
        let (mut prices, mut sum) = (BTreeMap::<&Measure, BigUint>::new(), BigUint::ZERO);
        for term in &self.terms {
            let counts = term.factors.iter().enumerate().filter_map(|(at, factor)| match factor {
                Factor::Plain(it) if !matches!(it.aggregate, Aggregate::Longest(_)) => Some((at, it)),
                _ => None,
            });
            let largest = counts.max_by_key(|&(_, count)| most(count));
            let others = term.factors.iter().enumerate().filter(|&(at, _)| largest.is_none_or(|it| it.0 != at));
            let price = others.fold(term.coefficient.clone(), |price, (_, it)| price * it.of(most(it.measure())));
            *largest.map_or(&mut sum, |(_, count)| prices.entry(count).or_default()) += price;
        }
        let mut prices: Vec<_> = prices.into_iter().collect();
        prices.sort_by_key(|(_, price)| Reverse(price.clone()));
        let (mut shares, mut left) = (vec![], vec![]);
        for (count, price) in prices {
            let share = join(&mut shares, count, true);
            left.resize(shares.len(), total);
            let spent = most(count).min(left[share]);
            left[share] -= spent;
            sum += price * spent;
        }
        sum.min(self.at_most(|_| total))
    }
}

/// Puts `measure` in a share with which it has no constructor in common, and gives the place of that share. One
/// share holds measures of different arguments only if the size `is_joint`.
fn join<'m>(shares: &mut Vec<Vec<&'m Measure>>, measure: &'m Measure, is_joint: bool) -> usize {
    let is_apart =
        |other: &&Measure| if other.argument == measure.argument { are_apart(other, measure) } else { is_joint };
    let fits = |share: &Vec<&Measure>| share.len() < MAX_SHARE && share.iter().all(is_apart);
    let place = shares.iter().take(MAX_SHARE).position(fits).unwrap_or(shares.len());
    shares.resize_with(shares.len().max(place + 1), Vec::new);
    shares[place].push(measure);
    place
}

/// Both are of one argument.
fn are_apart(one: &Measure, other: &Measure) -> bool {
    let level = |measure: &Measure| match measure.aggregate {
        Aggregate::Total(level) => Some(level + measure.path.iter().filter(|&&step| step == Step::Element).count()),
        Aggregate::Longest(_) | Aggregate::Whole => None,
    };
    let part_ways = one.path.iter().zip(&other.path).any(|(one, other)| one != other);
    part_ways || level(one).zip(level(other)).is_some_and(|(one, other)| one != other)
}

#[cfg(test)]
mod tests {
    use crate::bounds::formula::read;

    #[test]
    fn only_parts_that_do_not_overlap_share_a_size() {
        let at_ten = |text: &str| read(text, 2).unwrap().at_most(|_| 10);
        assert_eq!(at_ten("3·|n1| + 6·sum|n1[]| + 1"), 61u8.into());
        assert_eq!(at_ten("2·sum|n1[].1| + 5·sum|n1[].2|"), 50u8.into());
        assert_eq!(at_ten("2·sum|n1[].1| + 5·sum|n1[]|"), 70u8.into());
        assert_eq!(at_ten("|n1| + |n2| + max|n1[]| + size(n1) + |n1|"), 50u8.into());
    }
}
