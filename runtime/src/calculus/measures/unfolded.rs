//! How many subterms each definition would have if the definitions that it uses were written out in it.

use std::ops::Index;

use crate::calculus::formation::WellFormed;
use crate::calculus::stack::deep;
use crate::calculus::term::{DefId, Module, Term, TermId};

/// The counts stop at `u64::MAX`.
pub struct UnfoldedSizes {
    sizes: Vec<u64>,
}

impl UnfoldedSizes {
    /// Only the smaller branch of each `case` counts.
    pub fn on_the_shortest_path(checked: &WellFormed) -> Self {
        let (module, mut known) = (checked.module, UnfoldedSizes { sizes: vec![] });
        for (_, definition) in module.definitions() {
            known.sizes.push(known.size(module, definition.body));
        }
        known
    }

    fn size(&self, module: &Module, term: TermId) -> u64 {
        let size = |inner| deep(|| self.size(module, inner));
        match module[term] {
            Term::Def(definition) => self[definition],
            Term::Case { value, left, right } => size(value).saturating_add(size(left.body).min(size(right.body))),
            other => other.children().map(size).fold(1, u64::saturating_add),
        }
    }
}

impl Index<DefId> for UnfoldedSizes {
    type Output = u64;

    fn index(&self, definition: DefId) -> &u64 {
        &self.sizes[definition.index()]
    }
}
