//! How a word is laid out as a balanced tensor of Booleans.

/// A word, or one of the halves that it splits into again and again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bits {
    pub value: u64,
    /// A power of two, up to 64.
    pub width: u32,
}

/// The outermost constructor of some [`Bits`].
pub(crate) enum Split {
    Bool(bool),
    /// `low ⊗ high`.
    Pair(Bits, Bits),
}

impl Bits {
    pub const WORD_WIDTH: u32 = 64;

    pub fn of_word(word: i64) -> Bits {
        Bits { value: word.cast_unsigned(), width: Bits::WORD_WIDTH }
    }

    pub fn one(bit: bool) -> Bits {
        Bits { value: bit.into(), width: 1 }
    }

    pub fn join(low: Bits, high: Bits) -> Bits {
        Bits { value: low.value | high.value << low.width, width: low.width + high.width }
    }

    pub fn word(self) -> i64 {
        self.value.cast_signed()
    }

    pub fn split(self) -> Split {
        if self.width == 1 {
            return Split::Bool(self.value == 1);
        }
        let width = self.width / 2;
        Split::Pair(Bits { value: self.value & ((1 << width) - 1), width }, Bits { value: self.value >> width, width })
    }
}
