//! Counts the recursive constructors of an argument, in each of the ways that a bound may ask for.

use smallvec::{SmallVec, smallvec};
use soft_runtime::{Data, Piece};

use super::shapes::{Form, ShapeId, Shapes};
use crate::bounds::formula::Extent;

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

    pub fn measure(&self, fields: &[usize], extent: Extent) -> u64 {
        let mut part = self;
        for &field in fields {
            let Some(inner) = part.fields.get(field) else { break };
            part = inner;
        }
        let level = |level: usize| part.levels.get(level).copied().unwrap_or_default();
        match extent {
            Extent::Total(at) => level(at).total,
            Extent::Longest(at) => level(at).longest,
            Extent::Whole => part.levels.iter().map(|level| level.total).sum(),
        }
    }

    fn note(&mut self, level: usize, found: Level) {
        if self.levels.len() <= level {
            self.levels.resize(level + 1, Level::default());
        }
        let Level { total, longest } = &mut self.levels[level];
        (*total, *longest) = (*total + found.total, found.longest.max(*longest));
    }
}

impl Counter<'_> {
    fn part(&mut self, shape: ShapeId, depth: usize) -> Tally {
        let shapes = self.shapes;
        let [product] = &shapes[shape].variants[..] else { return self.whole(shape) };
        if depth == 0 || shapes[shape].is_recursive {
            return self.whole(shape);
        }
        let mut tally = Tally::default();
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
            let found = match shape.form {
                Form::Int | Form::Char => {
                    self.next();
                    continue;
                }
                Form::Nat | Form::String => self.cells(),
                Form::List(element) if shapes[element].variants.is_empty() => self.cells(),
                _ => {
                    let index = shapes.read_injections(shape.variants.len(), || self.next());
                    let variant = &shape.variants[index.expect("the data has its shape")];
                    for &field in variant.fields.iter().rev() {
                        let leaves = shapes[field].family != shape.family;
                        pending.push((field, level + usize::from(leaves && shape.is_recursive), leaves));
                    }
                    variant.recursive.into()
                }
            };
            if is_entered {
                running.truncate(level);
                running.resize(level + 1, 0);
            }
            running[level] += found;
            tally.note(level, Level { total: found, longest: running[level] });
        }
        tally
    }

    /// Reads a `Nat`, or a list of words.
    fn cells(&mut self) -> u64 {
        let inside = self.pieces.by_ref().take_while(|piece| !matches!(piece, Piece::Left));
        inside.filter(|piece| matches!(piece, Piece::Right)).count() as u64
    }

    fn next(&mut self) -> Option<Piece> {
        self.pieces.find(|piece| !matches!(piece, Piece::Pair | Piece::Unit)).copied()
    }
}
