//! What the prelude cannot write in Soft. Only the prelude can name these.

use soft_runtime::WordOp;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    /// The same word, at the other of `Int` and `Char`.
    Reinterpret,
    /// The number of recursive constructors in a value.
    Size,
    /// An operation on two `Int`s.
    Word(WordOp),
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        match name {
            "reinterpret" => Some(Primitive::Reinterpret),
            "primitive_size" => Some(Primitive::Size),
            _ => WordOp::ALL
                .into_iter()
                .find(|op| name.strip_prefix("primitive_") == Some(op.name()))
                .map(Primitive::Word),
        }
    }
}
