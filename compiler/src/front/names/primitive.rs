//! What the prelude cannot write in Soft. Only the prelude can name these.

use soft_runtime::WordOp;

use crate::ir::Claim;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    /// The same word, at the other of `Int` and `Char`.
    Reinterpret,
    /// The number of recursive constructors in a value.
    Size,
    /// An operation on two `Int`s.
    Word(WordOp),
    /// Ends the run, and so has any type.
    Trap(Claim),
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        match name {
            "reinterpret" => Some(Primitive::Reinterpret),
            "primitive_size" => Some(Primitive::Size),
            "primitive_overflow" => Some(Primitive::Trap(Claim::DecimalOverflow)),
            "primitive_division_by_zero" => Some(Primitive::Trap(Claim::DecimalDivisionByZero)),
            _ => WordOp::ALL
                .into_iter()
                .find(|op| name.strip_prefix("primitive_") == Some(op.name()))
                .map(Primitive::Word),
        }
    }
}
