//! One function's body, while it is being lowered.

use rustc_hash::FxHashMap;

use super::model::{Local, Version};
use super::recursion::Recursion;
use super::state::Lowering;
use crate::ir::{Function, Label, VarId};

pub struct Body<'l, 'a> {
    pub lowering: &'l mut Lowering<'a>,
    pub version: Version,
    pub function: &'l Function,
    /// One for each variable of the function.
    pub locals: &'l [Local],
    /// The parameters that are passed once for each use.
    pub per_use: &'l [VarId],
    pub recursion: Option<&'l Recursion<'a>>,
    pub joins: FxHashMap<Label, Join>,
    /// How many times a `fun` has been written out again, for a second use.
    pub repeats: usize,
}

/// A shared arm is a λ. It takes every variable that it uses, so that the paths to it need no copies.
pub struct Join {
    pub arm: Local,
    pub free: Vec<Local>,
    pub threaded: bool,
}
