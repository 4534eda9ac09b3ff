//! Words, and the operations on them.
//!
//! An operation is defined by its term in `operations.core`. What is here is the native short cut, which the tests
//! compare with that term.

mod bits;

use std::cmp::Ordering;
use std::sync::LazyLock;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub(crate) use bits::{Bits, Split};

use crate::calculus::measures::weight;
use crate::{DefId, Module, WellFormed, WordOp, read};

/// The definitions behind the operations.
pub(crate) static LIBRARY: LazyLock<Module> =
    LazyLock::new(|| read(include_str!("operations.core")).expect("the word library is core text").0);

/// The weight of each definition of the library, at `n = 1`.
static WEIGHTS: LazyLock<Vec<u64>> = LazyLock::new(|| {
    let library = WellFormed::check(&LIBRARY).expect("the word library is well-formed");
    let measures = library.measures().expect("the word library is small");
    let at_one = measures.iter().map(|measures| measures.weight.at(&BigUint::from(1_u8)).to_u64());
    at_one.collect::<Option<_>>().expect("the word library is light")
});

/// The result of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Word(i64),
    Bool(bool),
    /// `left 1`, `right (left 1)` or `right (right 1)`.
    Order(Ordering),
    /// `word ⊗ word`.
    Copies(i64),
    /// `!word`.
    Boxed(i64),
}

impl WordOp {
    /// How many words it takes.
    pub(crate) fn arity(self) -> usize {
        if matches!(self, WordOp::Copy | WordOp::Box) { 1 } else { 2 }
    }

    /// Computes it natively. An operation on one word ignores `b`.
    #[inline]
    pub(crate) fn apply(self, a: i64, b: i64) -> Answer {
        match self {
            WordOp::Add => Answer::Word(a.wrapping_add(b)),
            WordOp::Subtract => Answer::Word(a.wrapping_sub(b)),
            WordOp::Multiply => Answer::Word(a.wrapping_mul(b)),
            WordOp::Divide => Answer::Word(if b == 0 { 0 } else { a.wrapping_div(b) }),
            WordOp::Remainder => Answer::Word(if b == 0 { a } else { a.wrapping_rem(b) }),
            WordOp::Equal => Answer::Bool(a == b),
            WordOp::NotEqual => Answer::Bool(a != b),
            WordOp::Less => Answer::Bool(a < b),
            WordOp::LessOrEqual => Answer::Bool(a <= b),
            WordOp::Greater => Answer::Bool(a > b),
            WordOp::GreaterOrEqual => Answer::Bool(a >= b),
            WordOp::Compare => Answer::Order(a.cmp(&b)),
            WordOp::Copy => Answer::Copies(a),
            WordOp::Box => Answer::Boxed(a),
        }
    }

    /// The steps that one native use counts for: the least weight that it removes, whatever its operands and `n` are.
    pub(crate) fn charge(self) -> u64 {
        static CHARGES: LazyLock<Vec<u64>> = LazyLock::new(|| {
            let mut charges = vec![0; WordOp::ALL.len()];
            for operation in WordOp::ALL {
                let before = WEIGHTS[operation.definition().index()] + operation.arity() as u64 * weight::WORD;
                charges[operation as usize] = before - operation.apply(0, 0).heaviest_of_its_kind();
            }
            charges
        });
        CHARGES[self as usize]
    }

    /// Its definition in [`LIBRARY`].
    pub(crate) fn definition(self) -> DefId {
        LIBRARY.find(&format!("word_{}", self.name())).expect("the word library defines every operation")
    }
}

impl Answer {
    fn heaviest_of_its_kind(self) -> u64 {
        match self {
            Answer::Word(_) => weight::WORD,
            Answer::Bool(_) => weight::BOOL,
            Answer::Order(_) => weight::INJECTION + weight::BOOL,
            Answer::Copies(_) => weight::PAIR + 2 * weight::WORD,
            Answer::Boxed(_) => weight::WORD + 1,
        }
    }
}
