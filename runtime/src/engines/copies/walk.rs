//! How a copy walks over its data: a graph that follows the data's type, and marks where clocks start and tick.

use std::ops::{Index, IndexMut};

use crate::engines::pattern::Count;

pub type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Unit,
    Word,
    Pair(NodeId, NodeId),
    Sum(NodeId, NodeId),
    /// Takes a round from the innermost clock, and goes on with the same value. Every cycle passes through one.
    Round(NodeId),
    /// Starts a clock, and goes on with the same value.
    Clock(Count, NodeId),
}

#[derive(Debug, Default)]
pub struct Walks(Vec<Node>);

/// What would come of really making a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Copied,
    ClockRunsOut,
    /// The value is not of the walk's type.
    Mismatch,
}

/// Up to two values, each with the node that it goes on to.
pub type Parts<Place> = [Option<(NodeId, Place)>; 2];

/// Where a tier keeps its values.
pub trait Heap {
    type Place: Copy;

    /// The parts of the value at `place` that a node for a unit, a word, a pair or a sum goes on to. `None` if the value
    /// has another form.
    fn parts(&mut self, node: NodeId, place: Self::Place) -> Option<Parts<Self::Place>>;

    /// The rounds that were remembered for this value. Without them, a walk takes exponential time on shared data.
    fn recall(&mut self, node: NodeId, place: Self::Place) -> Option<u64>;

    fn remember(&mut self, node: NodeId, place: Self::Place, rounds: u64);
}

enum Task<P> {
    Visit(NodeId, P),
    /// The value is done, and began when this many rounds were taken.
    Remember(NodeId, P, u64),
    /// Goes back to the clock around this one: its rounds so far, and its length.
    Resume(u64, u64),
}

impl Walks {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        self.0.len() - 1
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Counts the rounds that a copy of the value at `place` takes of each clock.
    pub fn follow<H: Heap>(&self, root: NodeId, place: H::Place, clock_length: u64, heap: &mut H) -> Verdict {
        let (mut rounds, mut length, mut tasks) = (0_u64, 0, vec![Task::Visit(root, place)]);
        // The rounds in a row that took nothing apart. More than there are nodes go round in a circle.
        let mut idle = 0;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Resume(outer_rounds, outer_length) => (rounds, length) = (outer_rounds, outer_length),
                Task::Remember(node, place, before) => heap.remember(node, place, rounds - before),
                Task::Visit(node, place) if let Some(known) = heap.recall(node, place) => {
                    (rounds, idle) = (rounds.saturating_add(known), 0);
                }
                Task::Visit(node, place) => match self[node] {
                    Node::Clock(count, next) => {
                        tasks.extend([Task::Resume(rounds, length), Task::Visit(next, place)]);
                        (rounds, length) = (0, count.at(clock_length).min(u64::MAX - 1));
                    }
                    Node::Round(next) => {
                        tasks.extend([Task::Remember(node, place, rounds), Task::Visit(next, place)]);
                        (rounds, idle) = (rounds + 1, idle + 1);
                    }
                    form => {
                        idle = 0;
                        let Some(parts) = heap.parts(node, place) else { return Verdict::Mismatch };
                        tasks.extend(matches!(form, Node::Pair(..)).then_some(Task::Remember(node, place, rounds)));
                        tasks.extend(parts.into_iter().flatten().map(|(node, place)| Task::Visit(node, place)));
                    }
                },
            }
            if rounds > length || idle > self.len() {
                return Verdict::ClockRunsOut;
            }
        }
        Verdict::Copied
    }
}

impl Index<NodeId> for Walks {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.0[node]
    }
}

impl IndexMut<NodeId> for Walks {
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.0[node]
    }
}
