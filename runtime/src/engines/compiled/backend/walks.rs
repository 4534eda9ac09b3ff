//! Counts the rounds of a copy exactly, for data whose extent does not show that the clocks last.

use rustc_hash::FxHashMap;

use super::heap::{self, SCRATCH, Words};
use crate::engines::compiled::ir::flat::{KindId, address_of, kind_of};
use crate::engines::compiled::optimiser::storage::Layouts;
use crate::engines::copies::{Heap, Node, NodeId, Verdict, Walks};

/// Where the parts of a pair or a sum are.
#[derive(Clone, Copy)]
enum Step {
    /// The second part starts `offset` words after the first.
    Pair {
        offset: usize,
        is_in_cell: bool,
    },
    Sum {
        left: KindId,
        right_is_in_cell: bool,
    },
}

pub struct WalkTable {
    walks: Walks,
    /// For each node whose data has slots.
    steps: Vec<Option<Step>>,
}

impl WalkTable {
    pub fn new(walks: Walks, layouts: &Layouts) -> WalkTable {
        let (mut steps, types) = (vec![None; walks.len()], &layouts.types.walked);
        for (&node, &ty) in types {
            steps[node] = match walks[node] {
                Node::Pair(first, _) => Some(Step::Pair {
                    offset: layouts.slots(types[&first]).len(),
                    is_in_cell: layouts.cell(ty).is_some(),
                }),
                Node::Sum(..) => {
                    let sides = layouts.sides(ty);
                    Some(Step::Sum { left: sides.left, right_is_in_cell: sides.right.is_some() })
                }
                _ => None,
            };
        }
        WalkTable { walks, steps }
    }

    /// Whether the clocks last for a copy of `value`, or of its fields if it `is_in_cell`, and the work that this took.
    pub fn lasts(
        &self,
        heap: &mut heap::Heap<impl Words>,
        (node, is_in_cell): (NodeId, bool),
        value: u64,
        clock: u64,
    ) -> (bool, u64) {
        heap.words[SCRATCH] = value;
        let start = if is_in_cell { address_of(value) + 1 } else { SCRATCH };
        let mut cells = Cells { table: self, words: &heap.words, known: FxHashMap::default(), visits: 0 };
        (self.walks.follow(node, start, clock, &mut cells) == Verdict::Copied, cells.visits)
    }
}

/// The heap, in which a place is the address of a value's first slot.
struct Cells<'a> {
    table: &'a WalkTable,
    words: &'a [u64],
    known: FxHashMap<(NodeId, usize), u64>,
    visits: u64,
}

impl Heap for Cells<'_> {
    type Place = usize;

    fn parts(&mut self, node: NodeId, place: usize) -> Option<[Option<(NodeId, usize)>; 2]> {
        self.visits += 1;
        let fields = |is_in_cell| if is_in_cell { address_of(self.words[place]) + 1 } else { place };
        Some(match (self.table.walks[node], self.table.steps[node]) {
            (Node::Pair(first, second), Some(Step::Pair { offset, is_in_cell })) => {
                [Some((first, fields(is_in_cell))), Some((second, fields(is_in_cell) + offset))]
            }
            (Node::Sum(side, _), Some(Step::Sum { left, .. })) if kind_of(self.words[place]) == left => {
                [Some((side, fields(true))), None]
            }
            (Node::Sum(_, side), Some(Step::Sum { right_is_in_cell, .. })) => {
                [Some((side, fields(right_is_in_cell))), None]
            }
            _ => [None, None],
        })
    }

    fn recall(&mut self, node: NodeId, place: usize) -> Option<u64> {
        self.known.get(&(node, place)).copied()
    }

    fn remember(&mut self, node: NodeId, place: usize, rounds: u64) {
        self.known.insert((node, place), rounds);
    }
}
