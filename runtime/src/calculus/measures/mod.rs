//! Size, depth, rank and weight, as in sections 2 and 3 of the paper.
//!
//! Each definition is measured once, and a use of it adds its totals. Nothing is expanded to be weighed.

mod clocked;
mod polynomial;
mod power;
mod unfolded;

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::One;

pub(crate) use clocked::{ClockLength, ClockedMeasures};
pub use polynomial::Polynomial;
pub use power::Power;
pub(crate) use unfolded::UnfoldedSizes;

use crate::calculus::data::{Data, weight};
use crate::calculus::formation::WellFormed;
use crate::calculus::limits::{BOUND_BITS, MEASURING_WORDS, MEASURING_WORDS_PER_SUBTERM, TooLarge};
use crate::calculus::plain::{GlobalId, Node, NodeId, Plain};
use crate::calculus::stack::deep;
use crate::calculus::term::DefId;

/// The measures of a term, with its definitions and derived forms expanded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// `|t|`.
    pub size: BigUint,
    /// How deeply boxes nest.
    pub depth: u32,
    /// The most copies that one `let` makes.
    pub rank: BigUint,
    /// `W(t, n)`, as a polynomial in `n`.
    pub weight: Polynomial,
    /// `W(t, n)` at `n = max(1, rank)`. Every reduction has fewer β and bang steps.
    pub bound: BigUint,
}

impl Measures {
    /// `W³`, which bounds the length of every reduction, commutations included.
    pub fn cubic_bound(&self) -> Power {
        Power { base: self.bound.clone(), exponent: 3 }
    }

    /// `|t|^(3(d+1))`, the paper's bound in terms of size and depth alone.
    pub fn size_bound(&self) -> Power {
        Power { base: self.size.clone(), exponent: 3 * (u64::from(self.depth) + 1) }
    }

    /// The `n` at which weights are taken.
    pub(crate) fn multiplicity(&self) -> BigUint {
        self.rank.clone().max(BigUint::one())
    }

    fn bits_of_highest_power(&self) -> u64 {
        (self.multiplicity() - 1_u8).bits().saturating_mul(self.depth.into())
    }
}

impl WellFormed<'_> {
    /// The measures of every definition, in order.
    pub fn measures(&self) -> Result<Vec<Measures>, TooLarge> {
        let mut scales = Scales::new(&self.plain);
        self.module.definitions().map(|(id, _)| scales.measures(self.global(id), 0)).collect()
    }

    /// The measures of `entry` applied to `arguments`.
    pub(crate) fn measures_of_call(&self, entry: DefId, arguments: &[Data]) -> Result<Measures, TooLarge> {
        Scales::new(&self.plain).measures(self.global(entry), weight_of(arguments))
    }
}

fn weight_of(arguments: &[Data]) -> u64 {
    arguments.iter().map(Data::weight).sum()
}

#[derive(Clone, Debug, Default)]
struct Tally {
    size: BigUint,
    rank: BigUint,
    weight: Polynomial,
}

impl Tally {
    /// Counts symbols that stand under `boxes` boxes.
    fn count(&mut self, symbols: u64, boxes: usize) {
        self.size += symbols;
        *self.weight.coefficient(boxes) += symbols;
    }

    /// `λs x. let s be !f in f (… (f x))` has two λs, `s`, `x`, a `let` and the copies of `f`.
    fn count_numeral(&mut self, value: &BigUint, boxes: usize) {
        self.count(4, boxes);
        self.size += value + 1_u8;
        *self.weight.coefficient(boxes) += value;
        self.raise_rank(value);
    }

    /// The measures of the definition `name`, if this is its tally.
    fn finish(self, name: &str, depth: u32) -> Result<Measures, TooLarge> {
        let Tally { size, rank, weight } = self;
        let mut measures = Measures { size, depth, rank, weight, bound: BigUint::ZERO };
        if measures.bits_of_highest_power() > BOUND_BITS {
            return Err(TooLarge::Bound(name.into()));
        }
        measures.bound = measures.weight.at(&measures.multiplicity());
        Ok(measures)
    }

    fn raise_rank(&mut self, copies: &BigUint) {
        if *copies > self.rank {
            self.rank.clone_from(copies);
        }
    }

    /// The machine words that it takes up.
    fn words(&self) -> u64 {
        const HEADER: u64 = 4;
        let numbers = self.weight.coefficients().iter().chain([&self.size, &self.rank]);
        numbers.map(|number| HEADER + number.bits() / 64).sum()
    }
}

struct Scales<'a> {
    plain: &'a Plain<'a>,
    tallies: Vec<Option<Rc<Tally>>>,
    words_left: u64,
}

/// The limit on measuring was reached.
struct Exhausted;

impl<'a> Scales<'a> {
    fn new(plain: &'a Plain<'a>) -> Self {
        let words_left = MEASURING_WORDS + MEASURING_WORDS_PER_SUBTERM * plain.nodes.len() as u64;
        Scales { plain, tallies: vec![None; plain.globals.len()], words_left }
    }

    fn measures(&mut self, id: GlobalId, data: u64) -> Result<Measures, TooLarge> {
        let global = &self.plain[id];
        let exhausted = |Exhausted| TooLarge::Weights(global.name.into());
        let mut tally = Tally::clone(&*self.global(id).map_err(exhausted)?);
        tally.count(data, 0);
        let measures = tally.finish(global.name, global.depth)?;
        // Multiplying and printing long numbers costs far more than their length.
        self.spend(measures.bits_of_highest_power()).map_err(exhausted)?;
        Ok(measures)
    }

    fn global(&mut self, id: GlobalId) -> Result<Rc<Tally>, Exhausted> {
        if let Some(tally) = &self.tallies[id.index()] {
            return Ok(Rc::clone(tally));
        }
        let mut tally = Tally::default();
        self.add(self.plain[id].body, 0, &mut tally)?;
        Ok(Rc::clone(self.tallies[id.index()].insert(Rc::new(tally))))
    }

    /// Adds a subterm that stands under `boxes` boxes, each of which multiplies its weight by `n`.
    fn add(&mut self, id: NodeId, boxes: usize, tally: &mut Tally) -> Result<(), Exhausted> {
        deep(|| {
            match self.plain[id] {
                Node::Var(_) | Node::Stuck => tally.count(1, boxes),
                Node::Lambda(_, body) => {
                    tally.count(1, boxes);
                    self.add(body, boxes, tally)?;
                }
                Node::Apply(function, argument) => {
                    self.add(function, boxes, tally)?;
                    self.add(argument, boxes, tally)?;
                }
                Node::Bang(contents) => {
                    tally.count(1, boxes);
                    self.add(contents, boxes + 1, tally)?;
                }
                Node::Let(value, binder, body) => {
                    tally.size += 1_u8;
                    if !self.plain[binder].is_temporary {
                        tally.raise_rank(&self.plain[binder].uses.into());
                    }
                    self.add(value, boxes, tally)?;
                    self.add(body, boxes, tally)?;
                }
                Node::Global(global) | Node::Operation(_, global) => self.add_global(global, boxes, tally)?,
                Node::Numeral(value) => tally.count_numeral(value, boxes),
                Node::Word(_) => tally.count(weight::WORD, boxes),
            }
            Ok(())
        })
    }

    fn add_global(&mut self, id: GlobalId, boxes: usize, tally: &mut Tally) -> Result<(), Exhausted> {
        let used = self.global(id)?;
        self.spend(used.words())?;
        tally.size += &used.size;
        tally.raise_rank(&used.rank);
        for (power, coefficient) in used.weight.coefficients().iter().enumerate() {
            *tally.weight.coefficient(boxes + power) += coefficient;
        }
        Ok(())
    }

    fn spend(&mut self, words: u64) -> Result<(), Exhausted> {
        self.words_left = self.words_left.checked_sub(words).ok_or(Exhausted)?;
        Ok(())
    }
}
