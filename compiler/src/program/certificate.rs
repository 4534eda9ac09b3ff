//! What is known about a definition before it runs.

use std::fmt;

use super::compile;

/// What the compiler has proved about one definition. It displays as a line of `soft check`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// The definition's name.
    pub name: String,
    /// Its type, as the language writes it.
    pub ty: String,
    /// The degree of its bound, as a polynomial in the size of its arguments. `None` if that depends on its function
    /// arguments.
    pub degree: Option<u32>,
    /// How deeply the boxes of its core term are nested.
    pub depth: u32,
    /// It takes functions, whose costs come on top of the degree.
    pub higher_order: bool,
}

impl Certificate {
    pub(crate) fn new(name: &str, ty: String, certified: &compile::Certified) -> Certificate {
        let &compile::Certified { degree, depth, higher_order, .. } = certified;
        Certificate { name: name.to_owned(), ty, degree, depth, higher_order }
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} : {}  -- ", self.name, self.ty)?;
        match self.degree {
            Some(degree) if self.higher_order => {
                write!(out, "degree {degree}; its function arguments' costs come on top")
            }
            Some(degree) => write!(out, "degree {degree}"),
            None => write!(out, "its degree depends on its function arguments, whose costs come on top"),
        }
    }
}
