//! Type errors.

use std::ops::Range;

use crate::{DefId, Positions, TermId};

/// Why a module is not well typed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct TypeError {
    place: Place,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// By its index in the module.
    Abbreviation(usize),
    Signature(DefId),
    /// A term that was met while checking a definition.
    Term(DefId, TermId),
}

impl TypeError {
    pub(super) fn new(place: Place, message: String) -> TypeError {
        TypeError { place, message }
    }

    /// The definition that was being checked, unless the fault is in a `type` declaration.
    pub fn definition(&self) -> Option<DefId> {
        match self.place {
            Place::Abbreviation(_) => None,
            Place::Signature(definition) | Place::Term(definition, _) => Some(definition),
        }
    }

    /// The bytes at fault, in the text that the module was read from.
    pub fn range(&self, positions: &Positions) -> Range<usize> {
        match self.place {
            Place::Abbreviation(index) => positions.abbreviation(index),
            Place::Signature(definition) => positions.signature(definition),
            Place::Term(_, term) => positions.term(term),
        }
    }
}
