//! Checks a value against its type while turning it into core data.

mod collections;
mod explain;
mod json;
mod leaves;
mod literal;
mod mismatch;
mod records;
mod untagged;
mod wording;

use std::cell::OnceCell;

use smallvec::SmallVec;
use soft_runtime::{Data, Piece};

pub use self::explain::{Refusal, placed};
pub use self::leaves::AFTER_NEGATIVE;
use self::mismatch::{Fit, Mismatch, Problem};
pub use self::wording::too_large;
use super::memory::{Exhausted, Room};
use super::node::Node;
use super::shapes::{Form, ShapeId, Shapes};
use super::tape::{Ends, Tape};
use crate::bounds::sizes::LARGEST_ARGUMENT;

/// The most recursive constructors that the arguments of one run may have.
pub const MAX_SIZE: u64 = 25_000_000;
const _: () = assert!(MAX_SIZE <= LARGEST_ARGUMENT, "the analysis counts on this");

/// The most pieces that one task writes without asking for room: a few pairs, and the injections of a constructor.
const SLACK: usize = 64;

const NONE: [Piece; 2] = [Piece::Left, Piece::Unit];

/// What is to be written next. A value opens a `⊗` unless it is the last of its siblings.
#[derive(Clone, Copy)]
enum Task<'a> {
    /// The next nodes, at these shapes.
    Values(&'a [ShapeId]),
    /// What is left of a list in brackets.
    Elements { element: ShapeId, remaining: usize },
    /// A field of a record.
    Field { source: records::Source, record: ShapeId, position: usize },
    /// The search tree of the entries in this range.
    Tree { map: ShapeId, start: usize, end: usize, is_last: bool },
    /// The key and the value of this entry.
    Entry { map: ShapeId, entry: usize },
    /// Nothing, but the entries from this one on are done with.
    EndTree(usize),
    /// Nothing, but the next node is the one at this index.
    Seek(usize),
    /// Nothing, but the node at this index has turned out to fit this shape.
    Fits(usize, ShapeId),
}

/// What the pieces are written for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Keeping,
    /// To sort keys by. A collection is then the list of its entries, as the language compares it.
    Ordering,
    /// Only to learn whether the value fits. What is already known to fit is then left out.
    Checking,
}

pub struct Encoder<'a> {
    shapes: &'a Shapes,
    tape: &'a Tape,
    /// Only records, maps and sets are read out of order.
    ends: OnceCell<Ends>,
    next: usize,
    tasks: SmallVec<[Task<'a>; 16]>,
    pieces: Vec<Piece>,
    purpose: Purpose,
    room: Room,
    /// How much larger its `Nat`s may yet be in all. One is short to write, so it is refused before it is built.
    size_left: u64,
    /// How many pieces there is room for without another look at the limits.
    capacity: usize,
    collections: collections::Context,
    trials: untagged::Trials,
}

impl<'a> Encoder<'a> {
    /// The data for `tape` may take `room`, and its `Nat`s may add up to `size_left`.
    #[inline]
    pub fn new(shapes: &'a Shapes, tape: &'a Tape, room: Room, size_left: u64) -> Self {
        let (ends, next, tasks, pieces, capacity, collections, trials) = Default::default();
        let purpose = Purpose::Keeping;
        Encoder { shapes, tape, ends, next, tasks, pieces, purpose, room, size_left, capacity, collections, trials }
    }

    pub fn encode(&mut self, shape: ShapeId) -> Fit<Data> {
        self.value(0, shape)?;
        Ok(Data::new(std::mem::take(&mut self.pieces)).expect("every constructor was given its fields"))
    }

    /// Writes the whole value whose node is at `index`.
    fn value(&mut self, index: usize, shape: ShapeId) -> Fit {
        self.next = index;
        self.complete(|encoder| encoder.node(shape))
    }

    /// Does `start`, and all the tasks that it leads to. A failure leaves none of them behind.
    fn complete(&mut self, start: impl FnOnce(&mut Self) -> Fit) -> Fit {
        let (outer, entries) = (self.tasks.len(), self.collections.entries.len());
        let mut fit = start(self);
        while self.tasks.len() > outer
            && let Some(task) = self.tasks.pop()
        {
            match (task, fit) {
                (Task::Fits(index, shape), _) => fit = self.remember(index, shape, fit.map(|()| 0)).and(fit),
                (_, Ok(())) => fit = self.perform(task),
                (_, Err(_)) => {}
            }
        }
        self.collections.entries.truncate(entries);
        fit
    }

    #[inline]
    fn perform(&mut self, task: Task<'a>) -> Fit {
        self.make_room(0)?;
        match task {
            Task::Values([]) | Task::Fits(..) => {}
            Task::Values([last]) => self.node(*last)?,
            Task::Values([first, rest @ ..]) => {
                self.pieces.push(Piece::Pair);
                self.plan(Task::Values(rest))?;
                self.node(*first)?;
            }
            Task::Elements { element, remaining } => self.elements(element, remaining)?,
            Task::Field { source, record, position } => self.field(source, record, position)?,
            Task::Tree { map, start, end, is_last } => self.tree(map, start..end, is_last)?,
            Task::Entry { map, entry } => self.entry(map, entry)?,
            Task::EndTree(first) => self.collections.entries.truncate(first),
            Task::Seek(index) => self.next = index,
        }
        Ok(())
    }

    /// Writes the next node, and leaves tasks for its children.
    fn node(&mut self, shape: ShapeId) -> Fit {
        let index = self.next;
        self.next += 1;
        self.make_room(0)?;
        if self.purpose == Purpose::Checking && self.is_known_to_fit(index, shape)? {
            return Ok(());
        }
        match self.tape.get(index) {
            Node::Json(json) => self.json(index, json, shape),
            Node::Field(name) if self.collections.key == Some(index) => self.key_of_object(index, name, shape),
            literal => self.literal(index, literal, shape),
        }
    }

    fn elements(&mut self, element: ShapeId, mut remaining: usize) -> Fit {
        // Numbers are the commonest elements, and need no task each.
        if let Form::Int = self.shapes[element].form {
            let nodes = &self.tape.nodes[self.next..][..remaining];
            let numbers = &nodes[..nodes.iter().take_while(|node| node.int().is_some()).count()];
            self.make_room(3 * numbers.len())?;
            self.pieces.extend(numbers.iter().flat_map(|node| cell(Piece::Word(node.int().unwrap_or(0)))));
            (self.next, remaining) = (self.next + numbers.len(), remaining - numbers.len());
        }
        if remaining == 0 {
            self.pieces.extend(NONE);
            return Ok(());
        }
        self.pieces.extend([Piece::Right, Piece::Pair]);
        self.plan(Task::Elements { element, remaining: remaining - 1 })?;
        self.node(element)
    }

    /// A constructor, whose fields are the nodes that come next.
    #[inline]
    fn variant(&mut self, shape: ShapeId, position: usize) -> Fit {
        match self.inject(shape, position)? {
            [] => Ok(()),
            fields => self.plan(Task::Values(fields)),
        }
    }

    /// Writes all of a constructor but its fields, and gives their shapes.
    #[inline]
    fn inject(&mut self, shape: ShapeId, position: usize) -> Fit<&'a [ShapeId]> {
        let variants = &self.shapes[shape].variants;
        self.make_room(position)?;
        self.shapes.write_injections(position, variants.len(), &mut self.pieces);
        self.pieces.extend(variants[position].fields.is_empty().then_some(Piece::Unit));
        Ok(&variants[position].fields)
    }

    #[inline]
    fn plan(&mut self, task: Task<'a>) -> Fit {
        if self.tasks.len() == self.tasks.capacity() {
            self.room.less(size_of_val(&self.tasks[..]))?;
            self.tasks.try_reserve(1).map_err(Exhausted::from)?;
        }
        self.tasks.push(task);
        Ok(())
    }

    /// Sees to it that `more` pieces can be written, and a few after them.
    #[inline]
    fn make_room(&mut self, more: usize) -> Fit {
        let needed = self.pieces.len().saturating_add(more);
        if needed < self.capacity { Ok(()) } else { self.grow(needed) }
    }

    fn grow(&mut self, needed: usize) -> Fit {
        self.room.less(needed.saturating_mul(size_of::<Piece>()))?;
        // Most values need one allocation. Doubling blindly could ask for twice the limit.
        const MAX_GUESS: usize = 1 << 10;
        let guess = (3 * (self.tape.nodes.len() + self.tape.text.len())).min(MAX_GUESS);
        let most = self.room.bytes() / size_of::<Piece>();
        self.capacity = (2 * self.capacity).max(guess).min(most).max(needed + 1);
        self.pieces.try_reserve_exact(self.capacity + SLACK - self.pieces.len()).map_err(Exhausted::from)?;
        Ok(())
    }

    fn ends(&self) -> Fit<&Ends> {
        if let Some(ends) = self.ends.get() {
            return Ok(ends);
        }
        let ends = self.tape.try_ends()?;
        Ok(self.ends.get_or_init(|| ends))
    }
}

/// A cell of a list, without the rest.
fn cell(element: Piece) -> [Piece; 3] {
    [Piece::Right, Piece::Pair, element]
}
