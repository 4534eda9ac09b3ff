//! A bound on the cost of a call, as a formula in measures of its arguments.

mod notation;
mod read;
mod worst_case;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub use notation::Notation;
pub use read::{MAX_DEGREE, MAX_TERMS, read, read_coefficient};

/// Parts are told apart down to this many steps. Below that the whole, which is no smaller, stands for its parts.
pub const MAX_STEPS: usize = 32;

/// A sum of terms. It grows with each measure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub coefficient: BigUint,
    /// In ascending order, each as often as its exponent.
    pub factors: Vec<Factor>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Factor {
    Plain(Measure),
    /// The number of binary digits of the measure, which is 0 for 0.
    Log(Measure),
}

/// A number of recursive constructors in one argument.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Measure {
    pub argument: usize,
    /// The way to the parts that are measured. It passes through an `Option` without a step.
    pub path: Vec<Step>,
    pub aggregate: Aggregate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// A field of a tuple, or of a type that has one constructor and is not recursive.
    Field(usize),
    /// Every element of a list, if those do not lead back to the list. A field comes after it, sooner or later.
    Element,
}

/// Which recursive constructors of a value count.
///
/// A *family* is a set of types that lead to each other once their parameters are filled in, like `Rose` and
/// `List Rose`. A constructor's *level* is the number of other recursive families around it, so the `::`s of a
/// `List String` are at level 0, and those of its strings at level 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Aggregate {
    /// All those at this level.
    Total(usize),
    /// The most at this level in any one value that is entered from outside its family, such as the longest string.
    Longest(usize),
    /// Those at every level, which is the size of the value.
    Whole,
}

impl Formula {
    /// In the total size of the arguments. Logarithms do not count.
    pub fn degree(&self) -> u32 {
        self.terms.iter().map(Term::degree).max().unwrap_or(0)
    }

    pub fn is_constant(&self) -> bool {
        self.terms.iter().all(|term| term.factors.is_empty())
    }

    /// The most steps on the way to a part that it measures.
    pub fn reach(&self) -> usize {
        self.terms.iter().flat_map(|term| &term.factors).map(|factor| factor.measure().path.len()).max().unwrap_or(0)
    }

    /// Its value, given that of each measure.
    pub fn at(&self, measure: impl Fn(&Measure) -> u64) -> BigUint {
        let short = self.terms.iter().try_fold(0_u64, |sum, term| {
            let mut factors = term.factors.iter().map(|factor| factor.of(measure(factor.measure())));
            sum.checked_add(factors.try_fold(term.coefficient.to_u64()?, u64::checked_mul)?)
        });
        if let Some(short) = short {
            return short.into();
        }
        let power =
            |(factor, exponent): (&Factor, u32)| BigUint::from(factor.of(measure(factor.measure()))).pow(exponent);
        self.terms.iter().map(|term| &term.coefficient * term.powers().map(power).product::<BigUint>()).sum()
    }
}

impl Factor {
    pub fn measure(&self) -> &Measure {
        let (Factor::Plain(measure) | Factor::Log(measure)) = self;
        measure
    }

    /// Its value, given that of its measure.
    pub fn of(&self, measured: u64) -> u64 {
        match self {
            Factor::Plain(_) => measured,
            Factor::Log(_) => (u64::BITS - measured.leading_zeros()).into(),
        }
    }
}

impl Term {
    pub fn degree(&self) -> u32 {
        self.factors.iter().filter(|factor| matches!(factor, Factor::Plain(_))).count() as u32
    }

    /// Each different factor, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (&Factor, u32)> {
        self.factors.chunk_by(Factor::eq).map(|equal| (&equal[0], equal.len() as u32))
    }
}
