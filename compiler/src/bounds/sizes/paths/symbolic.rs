//! A symbolic value: a form for each dimension, and as much of the value itself as is known.

use std::ops::RangeInclusive;

use soft_runtime::WordOp;

use super::size::Form;
use crate::bounds::sizes::dimensions::LayoutId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(pub usize);

pub struct Symbolic {
    pub layout: LayoutId,
    pub sizes: Vec<Form>,
    pub known: Known,
    /// Some test on some path has narrowed it.
    pub is_tested: bool,
}

#[derive(Clone)]
pub enum Known {
    /// Each of its counts is a single variable. `matched`: some path has found its constructor.
    Nothing {
        matched: bool,
    },
    Word(i64),
    Number(Number),
    Constructor(usize, Vec<Value>),
}

/// What is known of an `Int`.
#[derive(Clone)]
pub struct Number {
    /// What it equals, on the paths where it is in scope.
    pub exact: Form,
    pub range: RangeInclusive<i128>,
    /// The value that it was before any test narrowed it.
    pub identity: Value,
    pub made_by: Option<(WordOp, [Value; 2])>,
}
