//! What each kind of cell adds to an *extent*, so that the extent of a value covers the rounds that copying it takes.
//!
//! Say that a copy takes `r` rounds of the clock that it arrives with, from the form of a value on. The value's extent
//! is more than `r`, and at least the rounds that are taken of any clock that starts inside it. The heap computes it
//! from a cell's [`Contents`]. Where several walks go over one type, the cell has the most that any of them needs.

use rustc_hash::FxHashMap;

use super::storage::Layouts;
use super::types::TypeId;
use crate::deep;
use crate::engines::compiled::ir::flat::Field;
use crate::engines::copies::{Node, NodeId, Walks};

/// The fields of a cell, and the rounds that are taken before a copy goes on into those that are summed.
#[derive(Clone, Default)]
pub struct Contents {
    pub fields: Vec<Field>,
    pub rounds: u32,
}

/// Which clocks a walk takes rounds of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Draws {
    Nothing,
    OnlyNewClocks,
    TheClockAround,
}

#[derive(Default)]
pub struct Extents {
    draws: FxHashMap<NodeId, Draws>,
    /// By the type, and for a sum the side.
    cells: FxHashMap<(TypeId, usize), Contents>,
}

impl Extents {
    pub fn of(layouts: &Layouts, walks: &Walks) -> Extents {
        let mut extents = Extents::default();
        layouts.types.walked.keys().for_each(|node| _ = extents.find_draws(walks, *node));
        for (&node, &ty) in &layouts.types.walked {
            let cells = match walks[node] {
                Node::Sum(left, _) if layouts.shares_its_right_side(ty) => vec![vec![left]],
                Node::Sum(left, right) => vec![vec![left], vec![right]],
                Node::Pair(first, second) if layouts.cell(ty).is_some() => vec![vec![first, second]],
                _ => vec![],
            };
            for (side, parts) in cells.iter().enumerate() {
                let contents = extents.contents(layouts, walks, parts);
                let key = (layouts.types.root(ty), side);
                extents.cells.entry(key).and_modify(|known| known.cover(&contents)).or_insert(contents);
            }
        }
        extents
    }

    pub fn of_cell(&self, owner: (TypeId, usize)) -> Option<&Contents> {
        self.cells.get(&owner)
    }

    fn find_draws(&mut self, walks: &Walks, node: NodeId) -> Draws {
        let draws = self.draws.get(&node).copied().unwrap_or_else(|| match walks[node] {
            Node::Unit | Node::Word => Draws::Nothing,
            Node::Clock(..) => Draws::OnlyNewClocks,
            Node::Round(_) => Draws::TheClockAround,
            Node::Pair(a, b) | Node::Sum(a, b) => deep(|| self.find_draws(walks, a).max(self.find_draws(walks, b))),
        });
        *self.draws.entry(node).or_insert(draws)
    }

    /// The contents of a cell that holds the data of these nodes.
    pub fn contents(&self, layouts: &Layouts, walks: &Walks, nodes: &[NodeId]) -> Contents {
        let mut visit = Visit { extents: self, layouts, walks, fields: Vec::new() };
        let rounds = nodes.iter().map(|node| visit.rounds(*node)).fold(0, u32::saturating_add);
        Contents { fields: visit.fields, rounds }
    }
}

impl Contents {
    fn cover(&mut self, other: &Contents) {
        self.rounds = self.rounds.max(other.rounds);
        for (ours, theirs) in self.fields.iter_mut().zip(&other.fields) {
            if let (Field::Pointer { is_summed, detour }, &Field::Pointer { is_summed: also, detour: other }) =
                (ours, theirs)
            {
                (*is_summed, *detour) = (*is_summed || also, other.max(*detour));
            }
        }
    }
}

/// Goes over the slots of some data, from the left.
struct Visit<'a> {
    extents: &'a Extents,
    layouts: &'a Layouts,
    walks: &'a Walks,
    fields: Vec<Field>,
}

impl Visit<'_> {
    /// Adds a field for each slot, and gives the rounds that are left for the cell to count.
    fn rounds(&mut self, node: NodeId) -> u32 {
        let ty = self.layouts.types.walked[&node];
        if self.layouts.slots(ty).is_empty() {
            return self.rounds_without_a_cell(node);
        }
        deep(|| match self.walks[node] {
            Node::Round(next) => self.rounds(next).saturating_add(1),
            Node::Clock(_, next) => {
                let first = self.fields.len();
                let rounds = self.rounds(next);
                let is_summed = |field: &&mut Field| matches!(field, Field::Pointer { is_summed: true, .. });
                // A clock that is spent on one field need not add to the clock around it.
                let [only] = &mut self.fields[first..].iter_mut().filter(is_summed).collect::<Vec<_>>()[..] else {
                    return rounds;
                };
                **only = Field::Pointer { is_summed: false, detour: rounds.saturating_sub(1) };
                0
            }
            Node::Pair(first, second) if self.layouts.cell(ty).is_none() => {
                self.rounds(first).saturating_add(self.rounds(second))
            }
            _ => self.slot(node, ty),
        })
    }

    fn slot(&mut self, node: NodeId, ty: TypeId) -> u32 {
        let rounds = self.rounds_on_the_spine(node);
        let (field, rounds) = match self.extents.draws[&node] {
            _ if !self.layouts.is_pointer(ty) => (Field::Plain, rounds),
            Draws::TheClockAround => (Field::Pointer { is_summed: true, detour: 0 }, rounds),
            _ => (Field::Pointer { is_summed: false, detour: rounds.saturating_sub(1) }, 0),
        };
        self.fields.push(field);
        rounds
    }

    /// The most rounds that are taken of any clock between the start of a slot and the cell that it refers to.
    fn rounds_on_the_spine(&self, mut node: NodeId) -> u32 {
        let mut rounds = 0_u32;
        loop {
            match self.walks[node] {
                Node::Clock(_, next) => node = next,
                Node::Round(next) => (rounds, node) = (rounds.saturating_add(1), next),
                Node::Sum(left, right) => {
                    rounds = rounds.saturating_add(self.rounds_without_a_cell(left));
                    if !self.layouts.shares_its_right_side(self.layouts.types.walked[&node]) {
                        return rounds.saturating_add(self.rounds_without_a_cell(right));
                    }
                    node = right;
                }
                Node::Unit | Node::Word | Node::Pair(..) => return rounds,
            }
        }
    }

    /// Data with no slots has nowhere to keep an extent. If copying it takes rounds, no extent covers them.
    fn rounds_without_a_cell(&self, node: NodeId) -> u32 {
        let has_no_slots = self.layouts.slots(self.layouts.types.walked[&node]).is_empty();
        if has_no_slots && self.extents.draws[&node] != Draws::Nothing { u32::MAX } else { 0 }
    }
}
