//! Everything that a piece of code leaves open.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem::swap;

use soft_runtime::TermId;

use super::draft::DraftId;
use super::local::Local;
use super::need::BoxedNeed;
use super::nest::{NestId, Site};

/// The places where one value goes. No path reaches more than one of them.
pub type Holes = Vec<TermId>;

/// One use of something that the caller must supply.
pub struct Slot {
    pub holes: Holes,
    /// The loops and calls around the use, innermost first.
    pub path: Vec<Site>,
}

#[derive(Default)]
pub struct Uses {
    pub locals: BTreeMap<Local, Holes>,
    pub slots: BTreeMap<BoxedNeed, Vec<Slot>>,
    /// The holes for the names of other definitions.
    pub references: Vec<(DraftId, TermId)>,
    pub nests: Vec<NestId>,
    /// How many leaves the code has, with the polymorphic definitions that it names written out.
    pub leaves: usize,
    /// See [`Lowering::blocked`](crate::lower::Lowering::blocked).
    pub blocked: bool,
}

impl Uses {
    /// Adds the uses of code that runs as well. Of a variable that both use, the earlier holes are handed back.
    pub fn followed_by(&mut self, later: Uses) -> Vec<(Local, Holes)> {
        let mut shared = vec![];
        self.merge(later, |local, earlier, later| shared.push((local, std::mem::replace(earlier, later))), append);
        shared
    }

    /// Adds the uses of code that runs instead, and so can be given the same values.
    pub fn or(&mut self, other: Uses) {
        let share = |slots: &mut Vec<Slot>, mut others: Vec<Slot>| {
            if slots.len() < others.len() {
                swap(slots, &mut others);
            }
            slots.iter_mut().zip(others).for_each(|(slot, other)| append(&mut slot.holes, other.holes));
        };
        self.merge(other, |_, holes, others| append(holes, others), share);
    }

    fn merge(
        &mut self,
        other: Uses,
        on_local: impl FnMut(Local, &mut Holes, Holes),
        on_slots: impl Fn(&mut Vec<Slot>, Vec<Slot>),
    ) {
        union(&mut self.locals, other.locals, on_local);
        union(&mut self.slots, other.slots, |_, slots, others| on_slots(slots, others));
        append(&mut self.references, other.references);
        append(&mut self.nests, other.nests);
        self.leaves = self.leaves.saturating_add(other.leaves);
        self.blocked |= other.blocked;
    }
}

// Both of these move the smaller collection into the larger, which keeps a long chain of merges cheap.

fn append<T>(items: &mut Vec<T>, mut others: Vec<T>) {
    if items.len() < others.len() {
        swap(items, &mut others);
    }
    items.append(&mut others);
}

fn union<K: Ord + Copy, V>(map: &mut BTreeMap<K, V>, mut other: BTreeMap<K, V>, mut on_both: impl FnMut(K, &mut V, V)) {
    let swapped = map.len() < other.len();
    if swapped {
        swap(map, &mut other);
    }
    for (key, mut value) in other {
        match map.entry(key) {
            Entry::Vacant(entry) => drop(entry.insert(value)),
            Entry::Occupied(mut entry) => {
                if swapped {
                    swap(entry.get_mut(), &mut value);
                }
                on_both(key, entry.get_mut(), value);
            }
        }
    }
}
