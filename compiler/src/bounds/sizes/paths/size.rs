//! The numbers that a path speaks of, and where each comes from.

use crate::bounds::sizes::algebra::Linear;
use crate::bounds::sizes::assumption::Class;

/// A natural number. One that is made in a branch that is not taken is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size(pub usize);

pub type Form = Linear<Size>;

pub struct Definition {
    pub origin: Origin,
    /// Each is at least this size, on any path, so none has a negative term. Those that tend to be smaller come first.
    pub caps: Vec<Form>,
    /// It is some work that a path is charged, and measures no value.
    pub is_cost: bool,
    pub class: Class,
}

pub enum Origin {
    Input {
        member: usize,
        slot: usize,
    },
    Output {
        call: CallId,
        slot: usize,
    },
    /// It is at most one of these.
    OneOf(Vec<Form>),
    /// It is at most their product.
    Product([Form; 2]),
    /// A number too large for a linear program.
    Literal(usize),
    /// Only its caps are known.
    Capped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallId(pub usize);
