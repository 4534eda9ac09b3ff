//! Counts the recursive constructors of an argument, in each of the ways that a bound may ask for.

use smallvec::{SmallVec, smallvec};
use soft_runtime::{Data, Piece};

use super::shapes::{Form, ShapeId, Shapes};
use crate::bounds::formula::Aggregate;

/// Parts are told apart down to this many fields. Below that the whole, which is no smaller, stands for its parts.
const MAX_DEPTH: usize = 32;

/// The measures of a value.
#[derive(Default)]
pub struct Tally {
    levels: SmallVec<[Level; 2]>,
    /// Those of its fields, if it is a product whose fields are told apart.
    fields: Vec<Tally>,
}

#[derive(Clone, Copy, Default)]
struct Level {
    total: u64,
    longest: u64,
}

/// Reads data that is known to have its shape, so only the injections and the words tell it anything.
struct Counter<'a> {
    shapes: &'a Shapes,
    pieces: std::slice::Iter<'a, Piece>,
}

impl Tally {
    /// Measures `data`, and its parts down to `depth` fields.
    pub fn of(shapes: &Shapes, shape: ShapeId, data: &Data, depth: usize) -> Tally {
        if !shapes[shape].has_size {
            return Tally::default();
        }
        Counter { shapes, pieces: data.pieces().iter() }.part(shape, depth.min(MAX_DEPTH))
    }

    pub fn measure(&self, fields: &[usize], aggregate: Aggregate) -> u64 {
        let mut part = self;
        for &field in fields {
            let Some(inner) = part.fields.get(field) else { break };
            part = inner;
        }
        let level = |level: usize| part.levels.get(level).copied().unwrap_or_default();
        match aggregate {
            Aggregate::Total(at) => level(at).total,
            Aggregate::Longest(at) => level(at).longest,
            Aggregate::Whole => part.levels.iter().map(|level| level.total).sum(),
        }
    }

    #[inline]
    fn note(&mut self, level: usize, found: Level) {
        while self.levels.len() <= level {
            self.levels.push(Level::default());
        }
        let Level { total, longest } = &mut self.levels[level];
        (*total, *longest) = (*total + found.total, found.longest.max(*longest));
    }
}

impl Counter<'_> {
    fn part(&mut self, shape: ShapeId, depth: usize) -> Tally {
        let shapes = self.shapes;
        if let Some(length) = self.flat(shape) {
            let level = Level { total: length, longest: length };
            return Tally { levels: SmallVec::from_buf_and_len([level; 2], 1), fields: Vec::new() };
        }
        let [product] = &shapes[shape].variants[..] else { return self.whole(shape) };
        if depth == 0 || shapes[shape].is_recursive {
            return self.whole(shape);
        }
        let mut tally = Tally { levels: SmallVec::new(), fields: Vec::with_capacity(product.fields.len()) };
        for &field in &product.fields {
            let part = self.part(field, depth - 1);
            part.levels.iter().enumerate().for_each(|(level, found)| tally.note(level, *found));
            tally.fields.push(part);
        }
        tally
    }

    fn whole(&mut self, root: ShapeId) -> Tally {
        let shapes = self.shapes;
        let mut tally = Tally::default();
        // For each level, the constructors so far in the one value that is being read there.
        let mut running: SmallVec<[u64; 4]> = smallvec![];
        // Each shape to come, with its level and whether it is entered from outside its family.
        let mut pending: SmallVec<[(ShapeId, usize, bool); 8]> = smallvec![(root, 0, true)];
        while let Some((id, level, is_entered)) = pending.pop() {
            let shape = &shapes[id];
            let found = self.flat(id).unwrap_or_else(|| {
                let index = shapes.read_injections(shape.variants.len(), || self.next());
                let variant = &shape.variants[index.expect("the data has its shape")];
                for &field in variant.fields.iter().rev() {
                    let leaves = shapes[field].family != shape.family;
                    pending.push((field, level + usize::from(leaves && shape.is_recursive), leaves));
                }
                variant.recursive.into()
            });
            if !shape.has_size {
                continue;
            }
            if is_entered {
                running.truncate(level);
                running.push(0);
            }
            running[level] += found;
            tally.note(level, Level { total: found, longest: running[level] });
        }
        tally
    }

    /// Reads a word, a `Nat` or a list of words, and gives its size. Any other value is left unread.
    #[inline]
    fn flat(&mut self, shape: ShapeId) -> Option<u64> {
        let pieces_per_cell = match self.shapes[shape].form {
            Form::Int | Form::Char => return self.next().map(|_| 0),
            Form::Nat => 1,
            Form::String => 3,
            Form::List(element) if self.shapes[element].variants.is_empty() => 3,
            _ => return None,
        };
        if self.next() == Some(Piece::Left) {
            return Some(0);
        }
        let (pieces, mut cells) = (self.pieces.as_slice(), 1);
        while pieces[cells * pieces_per_cell - 1] == Piece::Right {
            cells += 1;
        }
        self.pieces = pieces[cells * pieces_per_cell..].iter();
        Some(cells as u64)
    }

    fn next(&mut self) -> Option<Piece> {
        self.pieces.find(|piece| !matches!(piece, Piece::Pair | Piece::Unit)).copied()
    }
}
