//! First-order values: the arguments and results of a run.

mod sharing;

use std::fmt;
use std::hash::{Hash, Hasher};

pub(crate) use self::sharing::{Mark, Recorder};
use self::sharing::{Sharing, Stream};
use crate::calculus::word::Bits;

/// What each constructor of data adds to a weight, and equally to a size.
pub(crate) mod weight {
    /// `λx. x`.
    pub const UNIT: u64 = 2;
    /// `λl r. l …`.
    pub const INJECTION: u64 = 3;
    /// `λk. k … …`.
    pub const PAIR: u64 = 2;
    pub const BOOL: u64 = INJECTION + UNIT;
    pub const WORD: u64 = 64 * BOOL + 63 * PAIR;
}

/// One constructor of a [`Data`] value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// `λx. x`.
    Unit,
    /// `left` of the value that follows.
    Left,
    /// `right` of the value that follows.
    Right,
    /// The two values that follow, joined by `⊗`.
    Pair,
    /// A word. In a result, a word may also be spelled out as its Booleans: see [`Piece::split_word`].
    Word(i64),
}

impl Piece {
    /// How many values follow it as its parts.
    pub(crate) fn arity(self) -> usize {
        self.arity_and_weight().0
    }

    /// A table is several times quicker here than a jump for each piece.
    fn arity_and_weight(self) -> (usize, u64) {
        const ROWS: [(usize, u64); 5] =
            [(0, weight::UNIT), (1, weight::INJECTION), (1, weight::INJECTION), (2, weight::PAIR), (0, weight::WORD)];
        let row = match self {
            Piece::Unit => 0,
            Piece::Left => 1,
            Piece::Right => 2,
            Piece::Pair => 3,
            Piece::Word(_) => 4,
        };
        ROWS[row]
    }

    /// The word that `pieces` start with, whether whole or spelled out as 64 Booleans, and the pieces after it.
    pub fn split_word(pieces: &[Piece]) -> Option<(i64, &[Piece])> {
        match pieces {
            [Piece::Word(word), rest @ ..] => Some((*word, rest)),
            _ => split_bits(pieces, Bits::WORD_WIDTH).map(|(bits, rest)| (bits.word(), rest)),
        }
    }
}

/// The pieces of the value that `pieces` begin with.
pub(crate) fn first_value(pieces: &[Piece]) -> &[Piece] {
    let (mut length, mut missing) = (0, 1);
    while missing > 0 {
        missing = missing - 1 + pieces[length].arity();
        length += 1;
    }
    &pieces[..length]
}

fn split_bits(pieces: &[Piece], width: u32) -> Option<(Bits, &[Piece])> {
    match (width, pieces) {
        (1, [side @ (Piece::Left | Piece::Right), Piece::Unit, rest @ ..]) => {
            Some((Bits::one(*side == Piece::Right), rest))
        }
        (2.., [Piece::Pair, rest @ ..]) => {
            let (low, rest) = split_bits(rest, width / 2)?;
            let (high, rest) = split_bits(rest, width / 2)?;
            Some((Bits::join(low, high), rest))
        }
        _ => None,
    }
}

/// A closed, box-free normal form built from `1`, `⊗`, `⊕` and words.
///
/// It is stored flat, in prefix order, so a list of a million elements needs no recursion to walk or to drop. A part
/// that the machine shared is stored once.
#[derive(Clone)]
pub struct Data {
    stored: Vec<Piece>,
    weight: u64,
    sharing: Option<Box<Sharing>>,
}

impl Data {
    /// The value that `pieces` spell in prefix order, if they spell exactly one.
    pub fn new(pieces: Vec<Piece>) -> Option<Data> {
        let (mut missing, mut weight) = (1_usize, 0);
        for piece in &pieces {
            let (arity, own) = piece.arity_and_weight();
            (missing, weight) = (missing.checked_sub(1)? + arity, weight + own);
        }
        (missing == 0).then_some(Data { stored: pieces, weight, sharing: None })
    }

    /// The constructors in prefix order. This writes out the parts that are shared, which [`Data::stream`] does not.
    pub fn pieces(&self) -> &[Piece] {
        match &self.sharing {
            None => &self.stored,
            Some(sharing) => sharing.written_out.get_or_init(|| self.stream().collect()),
        }
    }

    /// The same constructors, one at a time.
    pub fn stream(&self) -> impl Iterator<Item = Piece> {
        Stream::new(&self.stored, self.sharing.as_ref().map_or(&[], |sharing| &sharing.repeats))
    }

    /// The weight of its term, which is also its size.
    pub(crate) fn weight(&self) -> u64 {
        self.weight
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Data) -> bool {
        self.stream().eq(other.stream())
    }
}

impl Eq for Data {}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.stream().for_each(|piece| piece.hash(state));
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.stream()).finish()
    }
}
