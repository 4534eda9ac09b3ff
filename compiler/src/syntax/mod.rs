//! From text to a syntax tree.

mod spelling;
mod token;

pub use spelling::{continues_name, is_space, normalise, starts_name, unescape};
pub use token::{KEYWORDS, Name, Operator, Token};

/// Whether more lines could complete `text`: it has no error but that it ends too soon.
pub fn is_unfinished(_text: &str) -> bool {
    todo!()
}
