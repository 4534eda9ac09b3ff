//! The numbers that a path speaks of, and where each comes from.

use crate::bounds::sizes::algebra::Linear;
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::dimensions::Family;

/// A natural number. One that is made in a branch that is not taken is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size(pub usize);

pub type Form = Linear<Size>;

/// Whether a cap of `size` is the widest of several slots. No other cap is defined after what it caps.
pub fn is_widest(size: Size, cap: &Form) -> bool {
    cap.variables().any(|other| other > size)
}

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
    /// It is at most one of these, which one depending on the way that led here.
    OneOf(Vec<Form>),
    /// It is the largest of these. Unless a proof is about maxima of this family, it is enough that their sum is no smaller.
    Largest(Vec<Form>, Family),
    /// It is at most their product.
    Product([Form; 2]),
    /// A number too large for a linear program.
    Literal(usize),
    /// Only its caps are known.
    Capped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallId(pub usize);
