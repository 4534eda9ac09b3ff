//! Builds a map or a set from its entries, so that none from outside can be out of order or out of balance.

use std::cmp::Ordering;
use std::ops::Range;

use soft_runtime::{Piece, deep};

use super::{Encoder, Fit, NONE, literal, mismatch};
use crate::program::values::node::{Json, Node};
use crate::program::values::shapes::{Form, ShapeId};

/// Each map or set copies all that is inside it, so their nesting multiplies the time.
const MAX_NESTING: usize = 128;

/// What the maps and sets around a value ask of it.
#[derive(Default)]
pub(super) struct Context {
    nesting: usize,
    /// It is written only to be compared. A collection is then the list of its entries, as the language compares it.
    is_for_order: bool,
    /// The pieces that have been written so.
    compared: usize,
}

struct Entry {
    node: usize,
    /// Where its pieces are.
    key: Range<usize>,
    value: Range<usize>,
    /// Those to sort it by. They are its key's, unless the key holds a collection.
    order: Range<usize>,
}

impl Encoder<'_> {
    /// The collection whose entries are the children of the node at `index`.
    pub(super) fn collection(&mut self, index: usize, shape: ShapeId) -> Fit {
        let (key, value) = match self.shapes[shape].form {
            Form::Map { key, value } => (key, Some(value)),
            Form::Set(element) => (element, None),
            _ => unreachable!("only a map or a set has entries"),
        };
        if self.collections.nesting == MAX_NESTING {
            return mismatch(index, format!("maps and sets may be nested {MAX_NESTING} deep"));
        }
        let start = self.pieces.len();
        let children: Vec<_> = self.children(index).collect();
        self.collections.nesting += 1;
        let entries = deep(|| children.into_iter().map(|child| self.entry(child, key, value)).collect::<Fit<Vec<_>>>());
        self.collections.nesting -= 1;

        let (mut entries, written) = (entries?, self.pieces.split_off(start));
        let pieces = |range: &Range<usize>| &written[range.start - start..range.end - start];
        // Of equal keys the last comes first, and is kept, as in `from_list`.
        entries.reverse();
        entries.sort_by(|one, other| compare(pieces(&one.order), pieces(&other.order)));
        let mut repeated = None;
        entries.dedup_by(|earlier, kept| {
            let is_equal = pieces(&earlier.order) == pieces(&kept.order);
            repeated = repeated.or(is_equal.then_some(kept.node));
            is_equal
        });
        if let (Some(node), Some(_), Node::Json(_)) = (repeated, value, &self.nodes[index]) {
            return mismatch(node, "a duplicate key: an earlier entry has it too".into());
        }

        let entries: Vec<_> = entries.iter().map(|entry| [pieces(&entry.key), pieces(&entry.value)]).collect();
        if self.collections.is_for_order {
            self.pieces.extend(entries.iter().flat_map(|[key, value]| [&[Piece::Right], *key, *value]).flatten());
            self.pieces.push(Piece::Left);
        } else {
            write_tree(&entries, &mut self.pieces);
        }
        self.next = self.ends()[index];
        self.make_room(index, 0)
    }

    fn entry(&mut self, node: usize, key_shape: ShapeId, value_shape: Option<ShapeId>) -> Fit<Entry> {
        let (key_node, value_node) = match (&self.nodes[node], value_shape) {
            (Node::Field(_), Some(_)) => (node, node + 1),
            (Node::Tuple(2) | Node::Json(Json::Array(2)), Some(_)) => (node + 1, self.ends()[node + 1]),
            (other, Some(_)) => {
                return mismatch(node, format!("expected a key and a value, found {}", literal::found(other)));
            }
            (_, None) => (node, node),
        };
        let key = self.key(key_node, key_shape)?;
        match value_shape {
            Some(shape) => self.value(value_node, shape)?,
            None => self.pieces.push(Piece::Unit),
        }
        let value = key.end..self.pieces.len();
        let mut order = key.clone();
        if self.shapes[key_shape].holds_collection && !self.collections.is_for_order {
            self.collections.is_for_order = true;
            order = self.key(key_node, key_shape)?;
            self.collections.is_for_order = false;
            self.collections.compared += order.len();
            self.make_room(node, self.collections.compared)?;
        }
        Ok(Entry { node, key, value, order })
    }

    fn key(&mut self, index: usize, shape: ShapeId) -> Fit<Range<usize>> {
        let start = self.pieces.len();
        match (&self.nodes[index], &self.shapes[shape].form) {
            // Many programs write the numbers that key a map as the keys of an object.
            (Node::Field(name), Form::Int | Form::Nat) if let Ok(number) = name.parse() => {
                self.json(index, &Json::Int(number), shape)?;
            }
            (Node::Field(name), _) => self.json(index, &Json::String(name.clone()), shape)?,
            _ => self.value(index, shape)?,
        }
        Ok(start..self.pieces.len())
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

/// `Tip`, or `Node height smaller key value larger`.
fn write_tree(entries: &[[&[Piece]; 2]], pieces: &mut Vec<Piece>) {
    let (smaller, [[key, value], larger @ ..]) = entries.split_at(entries.len() / 2) else {
        return pieces.extend(NONE);
    };
    let height = entries.len().ilog2() + 1;
    pieces.extend([Piece::Right, Piece::Pair, Piece::Word(height.into()), Piece::Pair]);
    write_tree(smaller, pieces);
    for field in [key, value] {
        pieces.push(Piece::Pair);
        pieces.extend_from_slice(field);
    }
    write_tree(larger, pieces);
}
