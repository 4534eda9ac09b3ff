//! How many subterms each definition would have if the definitions that it uses were written out in it.

use std::ops::Index;

use crate::calculus::formation::WellFormed;
use crate::calculus::stack::deep;
use crate::calculus::term::{DefId, Module, Term, TermId};

/// The counts stop at `u64::MAX`.
pub struct UnfoldedSizes {
    sizes: Vec<u64>,
    branches: fn(u64, u64) -> u64,
}

impl UnfoldedSizes {
    pub fn whole(checked: &WellFormed) -> Self {
        Self::of(checked.module, u64::saturating_add)
    }

    /// Only the smaller branch of each `case` counts.
    pub fn on_the_shortest_path(checked: &WellFormed) -> Self {
        Self::of(checked.module, u64::min)
    }

    fn of(module: &Module, branches: fn(u64, u64) -> u64) -> Self {
        let mut known = UnfoldedSizes { sizes: vec![], branches };
        for (_, definition) in module.definitions() {
            known.sizes.push(known.size(module, definition.body));
        }
        known
    }

    fn size(&self, module: &Module, term: TermId) -> u64 {
        let size = |inner| deep(|| self.size(module, inner));
        match module[term] {
            Term::Def(definition) => self[definition],
            Term::Case { value, left, right } => {
                size(value).saturating_add((self.branches)(size(left.body), size(right.body)))
            }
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
