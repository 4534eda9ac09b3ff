//! Which definitions refer to which, and so which are recursive together.

use std::collections::BTreeSet;

use la_arena::{ArenaMap, RawIdx};
use rustc_hash::FxHashSet;

use crate::front::syntax::tree::{DefId, Tree};
use crate::ir::Components;

#[derive(Default)]
pub struct CallGraph {
    references: ArenaMap<DefId, Vec<DefId>>,
    components: Components,
}

impl CallGraph {
    pub fn of(tree: &Tree, references: ArenaMap<DefId, Vec<DefId>>) -> CallGraph {
        let callees =
            tree.definitions.iter().map(|(id, _)| references.get(id).into_iter().flatten().copied().map(index));
        let components = Components::of(callees);
        CallGraph { references, components }
    }

    /// The recursive groups that `roots` reach and that have not been `reached` before, callees first.
    pub fn reach(&self, mut roots: Vec<DefId>, reached: &mut FxHashSet<DefId>) -> Vec<Vec<DefId>> {
        let mut found = BTreeSet::new();
        while let Some(id) = roots.pop() {
            if reached.insert(id) {
                roots.extend(&self.references[id]);
                found.insert(self.components.component_of[index(id)]);
            }
        }
        let id = |&at: &usize| DefId::from_raw(RawIdx::from_u32(at as u32));
        found.into_iter().map(|group| self.components.members[group].iter().map(id).collect()).collect()
    }
}

fn index(id: DefId) -> usize {
    id.into_raw().into_u32() as usize
}
