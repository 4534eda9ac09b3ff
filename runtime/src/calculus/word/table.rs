//! The one list of the word operations.

use std::cmp::Ordering;

/// The result of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Word(i64),
    Bool(bool),
    /// `left 1`, `right (left 1)` or `right (right 1)`.
    Order(Ordering),
    /// `word ⊗ word`.
    Copies(i64),
    /// `!word`.
    Boxed(i64),
}

macro_rules! operations {
    ($(
        $(#[$doc:meta])*
        $variant:ident $name:literal, steps $steps:literal, cost $cost:literal: |$($operand:ident),+| $answer:expr;
    )*) => {
        /// An operation on words. The binary ones are curried, and `Bool` is `1 ⊕ 1` with `false` on the left.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum WordOp {
            $($(#[$doc])* $variant,)*
        }

        impl WordOp {
            /// Every operation.
            pub const ALL: [WordOp; [$($name),*].len()] = [$(WordOp::$variant),*];

            /// How it is written after `#`.
            pub fn name(self) -> &'static str {
                match self { $(WordOp::$variant => $name,)* }
            }

            /// What one use adds to the cost of a run.
            pub fn cost(self) -> u64 {
                match self { $(WordOp::$variant => $cost,)* }
            }

            /// How many words it takes.
            pub fn arity(self) -> usize {
                match self { $(WordOp::$variant => [$(stringify!($operand)),+].len(),)* }
            }

            /// The steps that one native use counts for: the least weight that it removes, whatever its operands are.
            pub(crate) fn steps(self) -> u64 {
                match self { $(WordOp::$variant => $steps,)* }
            }

            /// Computes it natively. An operation on one word ignores `second`.
            #[inline]
            pub(crate) fn apply(self, first: i64, second: i64) -> Answer {
                use Answer::*;
                match self {
                    $(WordOp::$variant => {
                        let [$($operand,)+ ..] = [first, second];
                        $answer
                    })*
                }
            }
        }
    };
}

operations! {
    /// `#add`, which wraps.
    Add "add", steps 6_958, cost 1: |a, b| Word(a.wrapping_add(b));
    /// `#sub`, which wraps.
    Subtract "sub", steps 6_958, cost 1: |a, b| Word(a.wrapping_sub(b));
    /// `#mul`, which wraps.
    Multiply "mul", steps 753_799, cost 1: |a, b| Word(a.wrapping_mul(b));
    /// `#div`, which truncates and wraps. Division by zero gives zero.
    Divide "div", steps 1_005_553, cost 1: |a, b| Word(if b == 0 { 0 } else { a.wrapping_div(b) });
    /// `#rem`, the remainder of `#div`. Division by zero leaves the dividend.
    Remainder "rem", steps 1_001_343, cost 1: |a, b| Word(if b == 0 { a } else { a.wrapping_rem(b) });
    /// `#eq`.
    Equal "eq", steps 4_179, cost 1: |a, b| Bool(a == b);
    /// `#ne`.
    NotEqual "ne", steps 4_179, cost 1: |a, b| Bool(a != b);
    /// `#lt`. Like the other orderings, it is signed.
    Less "lt", steps 4_179, cost 1: |a, b| Bool(a < b);
    /// `#le`.
    LessOrEqual "le", steps 4_179, cost 1: |a, b| Bool(a <= b);
    /// `#gt`.
    Greater "gt", steps 4_179, cost 1: |a, b| Bool(a > b);
    /// `#ge`.
    GreaterOrEqual "ge", steps 4_179, cost 1: |a, b| Bool(a >= b);
    /// `#compare : Int ⊸ Int ⊸ 1 ⊕ 1 ⊕ 1`, for less, equal and greater.
    Compare "compare", steps 4_146, cost 1: |a, b| Order(a.cmp(&b));
    /// `#copy : Int ⊸ Int ⊗ Int`.
    Copy "copy", steps 2_856, cost 0: |a| Copies(a);
    /// `#box : Int ⊸ !Int`.
    Box "box", steps 1_968, cost 0: |a| Boxed(a);
    /// `#and`, bit by bit.
    And "and", steps 2_284, cost 1: |a, b| Word(a & b);
    /// `#or`, bit by bit.
    Or "or", steps 2_284, cost 1: |a, b| Word(a | b);
    /// `#xor`, bit by bit.
    Xor "xor", steps 3_116, cost 1: |a, b| Word(a ^ b);
    /// `#not : Int ⊸ Int`, which flips every bit.
    Not "not", steps 3_118, cost 1: |a| Word(!a);
    /// `#shl word n`. With `n` outside 0 to 63, every bit is shifted out.
    ShiftLeft "shl", steps 132_143, cost 1: |a, n| Word(if (0..64).contains(&n) { a << n } else { 0 });
    /// `#shr word n`, which keeps the sign. With `n` outside 0 to 63, only the sign is left.
    ShiftRight "shr", steps 137_653, cost 1: |a, n| Word(a >> n.cast_unsigned().min(63));
}

impl WordOp {
    /// The name of its term in `operations.core`.
    pub(crate) fn definition(self) -> String {
        format!("word_{}", self.name())
    }
}
