//! Counts the recursive constructors of an argument, in each of the ways that a bound may ask for.

use smallvec::{SmallVec, smallvec};
use soft_runtime::{Data, Piece};

use super::shapes::{Form, ShapeId, Shapes};
use crate::bounds::formula::{Aggregate, MAX_STEPS, Step};

/// The measures of all the values that one path leads to.
#[derive(Default)]
pub struct Tally {
    /// What is in none of the tallies below.
    levels: SmallVec<[Level; 2]>,
    /// Those of their fields, if they are products whose fields are told apart.
    fields: Vec<Tally>,
    /// Likewise if they are lists.
    elements: Option<Box<Tally>>,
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

impl Level {
    fn with(self, other: Level) -> Level {
        Level { total: self.total + other.total, longest: self.longest.max(other.longest) }
    }
}

impl Tally {
    /// Measures `data`, and its parts down to `depth` steps.
    pub fn of(shapes: &Shapes, shape: ShapeId, data: &Data, depth: usize) -> Tally {
        let mut tally = Tally::default();
        if shapes[shape].has_size {
            Counter { shapes, pieces: data.pieces().iter() }.part(shape, depth.min(MAX_STEPS), &mut tally);
        }
        tally
    }

    pub fn measure(&self, path: &[Step], aggregate: Aggregate) -> u64 {
        let Some((step, rest)) = path.split_first() else {
            return match aggregate {
                Aggregate::Total(at) => self.level(at).total,
                Aggregate::Longest(at) => self.level(at).longest,
                Aggregate::Whole => self.size(),
            };
        };
        let inner = match *step {
            Step::Field(field) => self.fields.get(field),
            Step::Element => self.elements.as_deref(),
        };
        match inner {
            Some(inner) => inner.measure(rest, aggregate),
            None if path.contains(&Step::Element) => self.size(),
            None => self.measure(&[], aggregate),
        }
    }

    fn size(&self) -> u64 {
        let inner = self.fields.iter().chain(self.elements.as_deref()).map(Tally::size);
        self.levels.iter().map(|level| level.total).chain(inner).sum()
    }

    fn level(&self, at: usize) -> Level {
        let elements = self.elements.as_deref().zip(at.checked_sub(1)).map(|(elements, at)| elements.level(at));
        let inner = self.fields.iter().map(|field| field.level(at)).chain(elements);
        inner.fold(self.levels.get(at).copied().unwrap_or_default(), Level::with)
    }

    #[inline]
    fn note(&mut self, level: usize, found: Level) {
        while self.levels.len() <= level {
            self.levels.push(Level::default());
        }
        self.levels[level] = self.levels[level].with(found);
    }
}

impl Counter<'_> {
    /// Adds one value to `tally`.
    fn part(&mut self, mut id: ShapeId, depth: usize, tally: &mut Tally) {
        let shapes = self.shapes;
        while depth > 0 && matches!(shapes[id].form, Form::Option(_)) && !shapes[id].is_recursive {
            if self.next() == Some(Piece::Left) {
                return;
            }
            id = shapes[id].variants[1].fields[0];
        }
        let shape = &shapes[id];
        if let Some(length) = self.flat(id) {
            return tally.note(0, Level { total: length, longest: length });
        }
        match (&shape.form, &shape.variants[..]) {
            (&Form::List(element), _) if depth > 1 && shapes[element].family != shape.family => {
                let (elements, mut length) = (tally.elements.get_or_insert_default(), 0);
                while self.next() == Some(Piece::Right) {
                    self.part(element, depth - 1, elements);
                    length += 1;
                }
                tally.note(0, Level { total: length, longest: length });
            }
            (_, [product]) if depth > 0 && !shape.is_recursive => {
                tally.fields.resize_with(product.fields.len(), Tally::default);
                product.fields.iter().zip(&mut tally.fields).for_each(|(&field, it)| self.part(field, depth - 1, it));
            }
            _ => self.whole(id, tally),
        }
    }

    fn whole(&mut self, root: ShapeId, tally: &mut Tally) {
        let shapes = self.shapes;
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
