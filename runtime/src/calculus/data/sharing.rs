//! Data that stores a shared part once. Each later use is a reference back to the first, as in LZ77.

use std::collections::TryReserveError;
use std::ops::Range;
use std::sync::OnceLock;

use super::{Data, Piece};

#[derive(Clone)]
pub(super) struct Sharing {
    pub repeats: Vec<Repeat>,
    pub written_out: OnceLock<Vec<Piece>>,
}

/// A use of an earlier part, which comes just before the stored piece at `before`.
#[derive(Clone)]
pub(super) struct Repeat {
    before: usize,
    part: Part,
}

/// A stretch of the stored pieces, with the repeats among them.
#[derive(Clone)]
struct Part {
    pieces: Range<usize>,
    repeats: Range<usize>,
}

/// A place in data that is being recorded.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pieces: usize,
    repeats: usize,
    length: u64,
    weight: u64,
}

/// Makes data from its pieces and its repeats, which must spell one value.
#[derive(Default)]
pub(crate) struct Recorder {
    stored: Vec<Piece>,
    repeats: Vec<Repeat>,
    length: u64,
    weight: u64,
}

impl Recorder {
    #[inline]
    pub fn push(&mut self, piece: Piece) -> Result<(), TryReserveError> {
        self.stored.try_reserve(1)?;
        self.stored.push(piece);
        self.count(1, piece.arity_and_weight().1);
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark { pieces: self.stored.len(), repeats: self.repeats.len(), length: self.length, weight: self.weight }
    }

    /// Uses again the value that was recorded between two marks.
    pub fn repeat(&mut self, Range { start, end }: &Range<Mark>) -> Result<(), TryReserveError> {
        let part = Part { pieces: start.pieces..end.pieces, repeats: start.repeats..end.repeats };
        self.repeats.try_reserve(1)?;
        self.repeats.push(Repeat { before: self.stored.len(), part });
        self.count(end.length - start.length, end.weight - start.weight);
        Ok(())
    }

    /// How many pieces it would have if it were written out. The count stops at `u64::MAX`.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The memory that it takes as it is.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.stored[..]) + size_of_val(&self.repeats[..])
    }

    pub fn finish(self) -> Data {
        let Recorder { stored, repeats, weight, .. } = self;
        let sharing = (!repeats.is_empty()).then(|| Box::new(Sharing { repeats, written_out: OnceLock::new() }));
        Data { stored, weight, sharing }
    }

    #[inline]
    fn count(&mut self, length: u64, weight: u64) {
        (self.length, self.weight) = (self.length.saturating_add(length), self.weight.saturating_add(weight));
    }
}

/// The pieces of data, with each repeat followed.
pub(super) struct Stream<'a> {
    stored: &'a [Piece],
    repeats: &'a [Repeat],
    /// The pieces up to the next repeat.
    ready: std::slice::Iter<'a, Piece>,
    /// What is left after those of the part being read, and of each part around it.
    rest: Part,
    outer: Vec<Part>,
}

impl<'a> Stream<'a> {
    #[inline]
    pub fn new(stored: &'a [Piece], repeats: &'a [Repeat]) -> Self {
        let rest = Part { pieces: 0..stored.len(), repeats: 0..repeats.len() };
        Stream { stored, repeats, ready: [].iter(), rest, outer: Vec::new() }
    }

    fn refill(&mut self) -> Option<Piece> {
        loop {
            let Part { pieces, repeats } = &mut self.rest;
            let repeat = self.repeats[repeats.clone()].first();
            let end = repeat.map_or(pieces.end, |repeat| repeat.before);
            if pieces.start < end {
                self.ready = self.stored[std::mem::replace(&mut pieces.start, end)..end].iter();
                return self.ready.next().copied();
            }
            let Some(repeat) = repeat else {
                self.rest = self.outer.pop()?;
                continue;
            };
            repeats.start += 1;
            self.outer.push(std::mem::replace(&mut self.rest, repeat.part.clone()));
        }
    }
}

impl Iterator for Stream<'_> {
    type Item = Piece;

    #[inline]
    fn next(&mut self) -> Option<Piece> {
        self.ready.next().copied().or_else(|| self.refill())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_doubled_value_is_stored_once_and_read_in_full() -> Result<(), TryReserveError> {
        const LEVELS: usize = 5;
        let (mut recorder, mut starts, mut expected) = (Recorder::default(), vec![], vec![Piece::Word(7)]);
        for _ in 0..LEVELS {
            recorder.push(Piece::Pair)?;
            starts.push(recorder.mark());
            expected = [&[Piece::Pair], &expected[..], &expected[..]].concat();
        }
        recorder.push(Piece::Word(7))?;
        while let Some(start) = starts.pop() {
            recorder.repeat(&(start..recorder.mark()))?;
        }
        assert_eq!((recorder.stored.len(), recorder.length()), (LEVELS + 1, expected.len() as u64));
        let (shared, flat) = (recorder.finish(), Data::new(expected).unwrap());
        assert_eq!((shared.pieces(), shared.weight()), (flat.pieces(), flat.weight()));
        Ok(())
    }
}
