//! Why a value does not fit its type. An `@untagged` type meets many of these, so they are put in words only at the end.

use crate::program::values::memory::Exhausted;
use crate::program::values::shapes::ShapeId;

pub type Fit<T = ()> = Result<T, Mismatch>;

#[derive(Clone, Copy)]
pub struct Mismatch {
    /// The node at fault, and the shape that it was read at.
    pub(super) node: usize,
    pub(super) shape: ShapeId,
    pub(super) problem: Problem,
}

/// A number in one is the position of a field or a constructor in its type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Problem {
    /// The node is no value of the shape.
    Unexpected,
    Missing(usize),
    GivenTwice,
    UnknownField,
    /// A constructor has too few fields or too many.
    FieldCount(usize),
    /// JSON has only the name of a constructor that has fields.
    BareName(usize),
    /// What JSON has for a constructor's fields is not as many.
    NotFields(usize),
    /// The node is, or holds, a name that no constructor has.
    UnknownTag,
    MissingTag,
    /// No constructor of an `@untagged` type fits.
    NoneFits,
    NotAPair,
    DuplicateKey,
    /// A built file has a default of the wrong type.
    BadDefault,
    KeysTooDeep,
    TooLarge,
    Exhausted(Exhausted),
}

impl Problem {
    #[inline]
    pub fn at<T>(self, node: usize, shape: ShapeId) -> Fit<T> {
        Err(Mismatch { node, shape, problem: self })
    }
}

impl Mismatch {
    /// Whether it is a limit, which must not decide what an `@untagged` value means.
    pub(super) fn is_fatal(&self) -> bool {
        matches!(self.problem, Problem::BadDefault | Problem::KeysTooDeep | Problem::TooLarge | Problem::Exhausted(_))
    }
}

impl From<Exhausted> for Mismatch {
    fn from(exhausted: Exhausted) -> Mismatch {
        Mismatch { node: 0, shape: ShapeId(0), problem: Problem::Exhausted(exhausted) }
    }
}
