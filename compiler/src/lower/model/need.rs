//! What code can ask of its caller.

use super::draft::DraftId;
use super::local::Local;
use crate::ir::TypeVar;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Derivation {
    /// `A ⊸ A ⊗ A`
    Copy,
    /// `A ⊸ !A`
    Box,
    /// `A ⊸ A ⊸ Ordering`
    Compare,
}

impl Derivation {
    pub fn name(self) -> &'static str {
        match self {
            Derivation::Copy => "copy",
            Derivation::Box => "box",
            Derivation::Compare => "compare",
        }
    }

    pub fn operands(self) -> &'static [&'static str] {
        if self == Derivation::Compare { &["x", "y"] } else { &["x"] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Clock,
    /// A tensor of clocks and of other bundles, by the definition that makes it.
    Bundle(DraftId),
    Derived(Derivation, TypeVar),
    /// The function that a parameter stands for.
    Function(Local),
}

impl Need {
    pub fn is_clocks(self) -> bool {
        matches!(self, Need::Clock | Need::Bundle(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BoxedNeed {
    pub need: Need,
    pub boxes: u32,
}
