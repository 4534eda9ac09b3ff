//! A symbolic value: a form for each dimension, and as much of the value itself as is known.

use super::size::Form;
use crate::bounds::sizes::dimensions::LayoutId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(pub usize);

pub struct Symbolic {
    pub layout: LayoutId,
    pub sizes: Vec<Form>,
    pub known: Known,
}

#[derive(Clone)]
pub enum Known {
    /// Each of its sizes is a single variable. `matched`: some path has found its constructor.
    Nothing {
        matched: bool,
    },
    Word(i64),
    Constructor(usize, Vec<Value>),
}
