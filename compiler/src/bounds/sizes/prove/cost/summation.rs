//! Adds up, over an activation, the products of sizes that no linear potential pays for.
//!
//! The sum of `x · y` over all calls is at most the sum of `x` times the largest `y`, and the sum of `x` is a linear
//! question again. That gives what the mixed potentials of Hoffmann, Aehlig and Hofmann (2011) give for a table of
//! strings or a list of rules, with no linear program that is larger than those for sizes.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::amortise::Amortised;
use crate::bounds::sizes::algebra::{Growth, Monomial, Polynomial};
use crate::bounds::sizes::paths::{CallId, Form};
use crate::bounds::sizes::prove::group::Group;
use crate::bounds::sizes::prove::premises::FactId;
use crate::bounds::sizes::prove::proof::Atom;
use crate::bounds::sizes::signature::Signature;
use crate::bounds::sizes::tuning::SUMS;

/// Larger multiples are rounded up to a coarser unit.
const MAX_MULTIPLE: u32 = 1 << 10;

/// For each monomial that stays the same throughout the activation, what multiplies it on each exit.
type Sums = BTreeMap<Monomial, Vec<Vec<(BigUint, Form)>>>;

pub struct Summation<'g> {
    group: &'g Group<'g>,
    depth: Option<&'g Polynomial>,
    left_over: &'g [BTreeMap<Atom, i128>],
    /// How fast the sum of one input of one call grows.
    totals: FxHashMap<(CallId, *const Signature, usize), Option<Growth>>,
    sums: Sums,
}

impl<'g> Summation<'g> {
    /// A bound on all that `paid` has left over.
    pub fn of(group: &'g Group<'g>, paid: &'g Amortised, depth: Option<&'g Polynomial>) -> Polynomial {
        let it =
            Summation { group, depth, left_over: &paid.left_over, totals: FxHashMap::default(), sums: Sums::new() };
        let finer = (!group.paths.edges.is_empty()).then(|| it.finish()).flatten();
        finer.filter(|finer| finer.growth() <= paid.remainder.growth()).unwrap_or_else(|| paid.remainder.clone())
    }

    fn finish(mut self) -> Option<Polynomial> {
        for (exit, atoms) in self.left_over.iter().enumerate() {
            for (&atom, amount) in atoms {
                let amount = Polynomial::constant(amount.unsigned_abs());
                match atom {
                    Atom::One => self.add(exit, &amount, Form::constant(1)),
                    Atom::Size(size) => {
                        self.add(exit, &self.group.estimate_size(size).ok()?.times(&amount).ok()?, Form::constant(1));
                    }
                    Atom::Excess(FactId { call, slot, index }) => {
                        self.add_excess(
                            exit,
                            call,
                            &self.group.facts_at(call, slot)[index].excess.times(&amount).ok()?,
                        )?;
                    }
                }
            }
        }
        if self.sums.len() > SUMS {
            return None;
        }
        let sum = |(monomial, multiples): (&Monomial, &Vec<_>)| {
            let (unit, charges) = in_small_units(multiples);
            self.group.total(&charges, self.depth)?.times(&Polynomial::term(monomial.clone(), unit)).ok()
        };
        self.sums.iter().map(sum).sum()
    }

    fn add(&mut self, exit: usize, largest: &Polynomial, summed: Form) {
        for (monomial, coefficient) in largest.terms() {
            let multiples = self.sums.entry(monomial.to_vec()).or_insert_with(|| vec![vec![]; self.left_over.len()]);
            multiples[exit].push((coefficient.clone(), summed.clone()));
        }
    }

    /// Of each product it sums the factor that makes the whole grow slowest, or else just counts the calls.
    fn add_excess(&mut self, exit: usize, call: CallId, excess: &Polynomial) -> Option<()> {
        let (group, (_, path, _)) = (self.group, self.group.exits().nth(exit)?);
        if group.paths[call].target.is_some() {
            self.add(exit, excess, Form::constant(1));
            return Some(());
        }
        for (monomial, coefficient) in excess.terms() {
            let largest = |factors: Monomial| group.at_call(&Polynomial::term(factors, coefficient.clone()), call).ok();
            let whole = largest(monomial.to_vec())?;
            let mut best =
                (whole.growth().times(group.repeats(group.times_to(path))?.growth()), whole, Form::constant(1));
            for (at, factor) in monomial.iter().enumerate().filter(|(_, factor)| !factor.is_log) {
                let others = largest([&monomial[..at], &monomial[at + 1..]].concat())?;
                let growth = self.total(call, factor.variable).map(|total| total.times(others.growth()));
                if let Some(growth) = growth.filter(|&growth| growth < best.0) {
                    best = (growth, others, group.paths[call].inputs[factor.variable].clone());
                }
            }
            self.add(exit, &best.1, best.2);
        }
        Some(())
    }

    /// One call in the source is met on many paths, and its inputs are summed over all of them at once.
    fn total(&mut self, call: CallId, slot: usize) -> Option<Growth> {
        let (paths, written) = (self.group.paths, &self.group.paths[call]);
        let input = |atom: &Atom| match *atom {
            Atom::Excess(FactId { call: it, .. })
                if paths[it].first == written.first && Rc::ptr_eq(&paths[it].signature, &written.signature) =>
            {
                Some((1, &paths[it].inputs[slot]))
            }
            _ => None,
        };
        *self.totals.entry((written.first, Rc::as_ptr(&written.signature), slot)).or_insert_with(|| {
            let charges: Vec<_> =
                self.left_over.iter().map(|atoms| Form::sum(atoms.keys().filter_map(input))).collect();
            Some(self.group.total(&charges, self.depth)?.growth())
        })
    }
}

/// A unit, and for each exit a form with small coefficients that many units of which cover its multiples.
fn in_small_units(multiples: &[Vec<(BigUint, Form)>]) -> (BigUint, Vec<Form>) {
    let all = || multiples.iter().flatten().map(|(times, _)| times);
    let common = all().fold(BigUint::zero(), |common, times| common.gcd(times));
    let unit = all().map(|times| times.div_ceil(&MAX_MULTIPLE.into())).fold(common, BigUint::max);
    let small = |times: &BigUint| times.div_ceil(&unit).to_i128().expect("the unit makes each multiple small");
    let charges = multiples.iter().map(|it| Form::sum(it.iter().map(|(times, form)| (small(times), form)))).collect();
    (unit, charges)
}
