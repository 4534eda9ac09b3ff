//! Builds a map or a set from its entries, so that none from outside can be out of order or out of balance.
//!
//! The keys are sorted first, and the tree is then written in order. So a value is written once, however deep it lies.

use std::cmp::Ordering;
use std::ops::Range;

use soft_runtime::{Piece, deep};

use super::{Encoder, Fit, NONE, Problem, Purpose, Task};
use crate::program::values::memory::{Exhausted, try_push};
use crate::program::values::node::{Json, Node};
use crate::program::values::shapes::{Form, ShapeId};

/// A key is copied for each map or set that it is a key of, so that nesting multiplies the time.
pub(super) const MAX_KEY_NESTING: usize = 128;

#[derive(Default)]
pub(super) struct Context {
    /// Those of each tree that is being written, in order.
    pub entries: Vec<Entry>,
    /// The node that is being read as a key. A field then stands for its name.
    pub key: Option<usize>,
    /// How many keys that node is inside.
    key_nesting: usize,
    /// The pieces that keys with collections in them have taken, to be sorted by.
    compared: usize,
}

pub(super) struct Entry {
    node: usize,
    key: usize,
    value: usize,
    /// What it is sorted by: a stretch of the tape's text, or of the pieces of the keys.
    order: Range<usize>,
}

impl<'a> Encoder<'a> {
    /// The collection whose entries are the `wanted` children of the node at `index`.
    pub(super) fn collection(&mut self, index: usize, map: ShapeId, wanted: impl Fn(Node<&'a str>) -> bool) -> Fit {
        let (tape, first, mut child) = (self.tape, self.collections.entries.len(), index + 1);
        for _ in 0..tape.nodes[index].children() {
            if wanted(tape.get(child)) {
                let entry = self.locate(child, map)?;
                try_push(&mut self.collections.entries, entry)?;
            }
            child = self.ends()?.of(child);
        }
        let keys = self.order_keys(first, map)?;
        self.sort(index, first, map, keys.as_deref())?;
        let end = self.collections.entries.len();
        self.plan(Task::Seek(child))?;
        self.plan(Task::EndTree(first))?;
        match self.purpose {
            Purpose::Ordering => self.list(map, first..end, keys.as_deref()),
            _ => self.plan(Task::Tree { map, start: first, end, is_last: true }),
        }
    }

    fn locate(&self, node: usize, map: ShapeId) -> Fit<Entry> {
        let (key, value) = match (&self.tape.nodes[node], self.shapes.entry(map)) {
            (_, (_, None)) => (node, node),
            (Node::Field(_) | Node::Json(Json::BrokenKey(_)), _) => (node, node + 1),
            (Node::Tuple(2) | Node::Json(Json::Array(2)), _) => (node + 1, self.ends()?.of(node + 1)),
            _ => return Problem::NotAPair.at(node, map),
        };
        Ok(Entry { node, key, value, order: 0..0 })
    }

    /// Finds what each entry from `first` on is sorted by, and gives the pieces of the keys. Strings need none, as the
    /// order of their bytes is that of their characters.
    fn order_keys(&mut self, first: usize, map: ShapeId) -> Fit<Option<Vec<Piece>>> {
        let (tape, (shape, _)) = (self.tape, self.shapes.entry(map));
        let take_text = |entry: &mut Entry| match tape.nodes[entry.key] {
            Node::Field(text) | Node::String(text) | Node::Json(Json::String(text) | Json::IntegerKey(text)) => {
                entry.order = text.start..text.end;
                true
            }
            _ => false,
        };
        if matches!(self.shapes[shape].form, Form::String)
            && self.collections.entries[first..].iter_mut().all(take_text)
        {
            return Ok(None);
        }
        let (start, purpose) = (self.pieces.len(), std::mem::replace(&mut self.purpose, Purpose::Ordering));
        let written = (first..self.collections.entries.len()).try_for_each(|entry| {
            let before = self.pieces.len() - start;
            self.key(self.collections.entries[entry].key, shape)?;
            self.collections.entries[entry].order = before..self.pieces.len() - start;
            Fit::Ok(())
        });
        self.purpose = purpose;
        written?;
        let mut keys = Vec::new();
        keys.try_reserve_exact(self.pieces.len() - start).map_err(Exhausted::from)?;
        keys.extend(self.pieces.drain(start..));
        if self.shapes[shape].holds_collection && purpose != Purpose::Ordering {
            self.collections.compared += keys.len();
            self.room.less(self.collections.compared.saturating_mul(size_of::<Piece>()))?;
        }
        Ok(Some(keys))
    }

    /// Sorts the entries from `first` on. Of equal keys the last is kept, as in `from_list`, but JSON may not have any.
    fn sort(&mut self, index: usize, first: usize, map: ShapeId, keys: Option<&[Piece]>) -> Fit {
        let text = self.tape.text.as_bytes();
        let order = |one: &Entry, other: &Entry| match keys {
            Some(keys) => compare(&keys[one.order.clone()], &keys[other.order.clone()]),
            None => text[one.order.clone()].cmp(&text[other.order.clone()]),
        };
        self.collections.entries[first..]
            .sort_unstable_by(|one, other| order(one, other).then(one.node.cmp(&other.node)));
        let mut kept = first;
        for at in first..self.collections.entries.len() {
            let entries = &mut self.collections.entries;
            let later = entries.get(at + 1).filter(|later| order(&entries[at], later).is_eq()).map(|later| later.node);
            match (later, self.shapes.entry(map).1) {
                (None, _) => {
                    entries.swap(kept, at);
                    kept += 1;
                }
                (Some(node), Some(_)) if matches!(self.tape.nodes[index], Node::Json(_)) => {
                    return Problem::DuplicateKey.at(node, map);
                }
                (Some(_), Some(shape)) => {
                    let dropped = entries[at].value;
                    self.check(|encoder| encoder.value(dropped, shape))?;
                }
                (Some(_), None) => {}
            }
        }
        self.collections.entries.truncate(kept);
        Ok(())
    }

    fn key(&mut self, index: usize, shape: ShapeId) -> Fit {
        if self.collections.key_nesting == MAX_KEY_NESTING {
            return Problem::KeysTooDeep.at(index, shape);
        }
        let outer = self.collections.key.replace(index);
        self.collections.key_nesting += 1;
        let fit = deep(|| self.value(index, shape));
        self.collections.key_nesting -= 1;
        self.collections.key = outer;
        fit
    }

    /// `Tip`, or `Node height smaller key value larger`.
    pub(super) fn tree(&mut self, map: ShapeId, entries: Range<usize>, is_last: bool) -> Fit {
        self.pieces.extend((!is_last).then_some(Piece::Pair));
        let Some(levels) = entries.len().checked_ilog2() else {
            self.pieces.extend(NONE);
            return Ok(());
        };
        self.pieces.extend([Piece::Right, Piece::Pair, Piece::Word((levels + 1).into())]);
        let entry = entries.start + entries.len() / 2;
        self.plan(Task::Tree { map, start: entry + 1, end: entries.end, is_last: true })?;
        self.plan(Task::Entry { map, entry })?;
        self.plan(Task::Tree { map, start: entries.start, end: entry, is_last: false })
    }

    pub(super) fn entry(&mut self, map: ShapeId, entry: usize) -> Fit {
        let Entry { key, value, .. } = self.collections.entries[entry];
        let (key_shape, value_shape) = self.shapes.entry(map);
        self.pieces.push(Piece::Pair);
        self.key(key, key_shape)?;
        self.pieces.push(Piece::Pair);
        let Some(shape) = value_shape else {
            self.pieces.push(Piece::Unit);
            return Ok(());
        };
        self.next = value;
        self.node(shape)
    }

    /// The entries one after another, to be compared as the language compares collections.
    fn list(&mut self, map: ShapeId, entries: Range<usize>, keys: Option<&[Piece]>) -> Fit {
        let (key_shape, value_shape) = self.shapes.entry(map);
        for entry in entries {
            let Entry { key, value, ref order, .. } = self.collections.entries[entry];
            let pieces = keys.map(|keys| &keys[order.clone()]);
            self.make_room(pieces.map_or(0, <[Piece]>::len))?;
            self.pieces.push(Piece::Right);
            match pieces {
                Some(pieces) => self.pieces.extend_from_slice(pieces),
                None => self.key(key, key_shape)?,
            }
            // It is part of a key too.
            value_shape.map_or(Ok(()), |shape| self.key(value, shape))?;
        }
        self.pieces.push(Piece::Left);
        Ok(())
    }
}

/// The language's order on two values of one type: by constructor, and then field by field.
fn compare(one: &[Piece], other: &[Piece]) -> Ordering {
    match one.iter().zip(other).find(|(one, other)| one != other) {
        None => Ordering::Equal,
        Some((Piece::Word(one), Piece::Word(other))) => one.cmp(other),
        Some((Piece::Left, _)) => Ordering::Less,
        Some(_) => Ordering::Greater,
    }
}
