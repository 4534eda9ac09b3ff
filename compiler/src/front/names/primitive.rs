//! What the prelude cannot write in Soft. Only the prelude can name these.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    /// The same word, at the other of `Int` and `Char`.
    Reinterpret,
    /// The number of recursive constructors in a value.
    Size,
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        match name {
            "reinterpret" => Some(Primitive::Reinterpret),
            "primitive_size" => Some(Primitive::Size),
            _ => None,
        }
    }
}
