//! Reads the leaves of core data, which may not have the shape that is claimed for it.

use std::iter::Peekable;

use soft_runtime::Piece;

use crate::ir::decimal::Number;
use crate::program::values::encode::AFTER_NEGATIVE;
use crate::program::values::memory::Exhausted;
use crate::program::values::shapes::{ShapeId, Shapes};
use crate::program::values::sink::{Flow, Halt};

/// The pieces of a word that is spelled out: 64 Booleans of two pieces each, and the pairs that join them.
const SPELLED_WORD: usize = 64 * 2 + 63;

pub(super) struct Pieces<I: Iterator<Item = Piece>> {
    stream: Peekable<I>,
    /// How many values have been begun since the last piece was read.
    pub idle: usize,
}

impl<I: Iterator<Item = Piece>> Pieces<I> {
    pub fn new(stream: I) -> Self {
        Pieces { stream: stream.peekable(), idle: 0 }
    }

    #[inline]
    fn next(&mut self) -> Option<Piece> {
        self.idle = 0;
        self.stream.next()
    }

    #[inline]
    pub fn take(&mut self, piece: Piece) -> Flow {
        if self.next() == Some(piece) { Ok(()) } else { Err(Halt::WrongShape) }
    }

    /// Each field opens a `⊗`, unless it is the last.
    #[inline]
    pub fn field(&mut self, is_last: bool) -> Flow {
        if is_last { Ok(()) } else { self.take(Piece::Pair) }
    }

    /// Whether the `Option` that comes next is `None`. Only that is read.
    pub fn skip_none(&mut self) -> Flow<bool> {
        Ok(self.stream.peek() == Some(&Piece::Left) && !self.goes_on()?)
    }

    /// Which constructor comes. One without fields is read whole.
    #[inline]
    pub fn variant(&mut self, shapes: &Shapes, shape: ShapeId) -> Flow<usize> {
        let variants = &shapes[shape].variants;
        let index = shapes.read_injections(variants.len(), || self.next()).ok_or(Halt::WrongShape)?;
        if variants[index].fields.is_empty() {
            self.take(Piece::Unit)?;
        }
        Ok(index)
    }

    /// Whether a list, a `Nat` or a tree has one more cell. Its end is read whole.
    #[inline]
    pub fn goes_on(&mut self) -> Flow<bool> {
        match self.next() {
            Some(Piece::Right) => Ok(true),
            Some(Piece::Left) => self.take(Piece::Unit).map(|()| false),
            _ => Err(Halt::WrongShape),
        }
    }

    #[inline]
    pub fn word(&mut self) -> Flow<i64> {
        match self.next() {
            Some(Piece::Word(word)) => Ok(word),
            first => self.spelled_word(first),
        }
    }

    #[cold]
    fn spelled_word(&mut self, first: Option<Piece>) -> Flow<i64> {
        let pieces: Vec<_> = first.into_iter().chain(self.stream.by_ref().take(SPELLED_WORD - 1)).collect();
        Piece::split_word(&pieces).map(|(word, _)| word).ok_or(Halt::WrongShape)
    }

    /// A word that is not the last field.
    #[inline]
    pub fn first_word(&mut self) -> Flow<i64> {
        self.take(Piece::Pair).and_then(|()| self.word())
    }

    #[inline]
    pub fn character(&mut self) -> Flow<char> {
        self.word()?.try_into().ok().and_then(char::from_u32).ok_or(Halt::WrongShape)
    }

    pub fn nat(&mut self) -> Flow<u64> {
        let mut value = 0;
        while self.goes_on()? {
            value += 1;
        }
        Ok(value)
    }

    /// Puts a string in the place of `text`.
    pub fn string(&mut self, text: &mut String) -> Flow {
        text.clear();
        while self.goes_on()? {
            self.take(Piece::Pair)?;
            text.try_reserve(size_of::<char>()).map_err(Exhausted::from)?;
            text.push(self.character()?);
        }
        Ok(())
    }

    pub fn decimal(&mut self) -> Flow<Number> {
        Number::of_decimal([self.first_word()?, self.word()?]).ok_or(Halt::WrongShape)
    }

    pub fn json_number(&mut self) -> Flow<Number> {
        let (fields, mut rest) = ([self.first_word()?, self.first_word()?], String::new());
        while self.goes_on()? {
            match self.first_word()? {
                digit @ -9..=9 => rest.push(char::from(b'0' + digit.unsigned_abs() as u8)),
                AFTER_NEGATIVE => {}
                _ => return Err(Halt::WrongShape),
            }
        }
        Number::of_json(fields, &rest).ok_or(Halt::WrongShape)
    }
}
