//! First-order values: the arguments and results of a run.

use crate::calculus::word::Bits;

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
        match self {
            Piece::Unit | Piece::Word(_) => 0,
            Piece::Left | Piece::Right => 1,
            Piece::Pair => 2,
        }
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
/// It is stored flat, in prefix order, so a list of a million elements needs no recursion to walk or to drop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data(Vec<Piece>);

impl Data {
    /// The value that `pieces` spell in prefix order, if they spell exactly one.
    pub fn new(pieces: Vec<Piece>) -> Option<Data> {
        let missing = pieces.iter().try_fold(1_usize, |missing, piece| Some(missing.checked_sub(1)? + piece.arity()));
        (missing == Some(0)).then_some(Data(pieces))
    }

    /// The constructors in prefix order.
    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }
}
