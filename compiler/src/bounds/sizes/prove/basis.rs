//! What all the questions about one group share: its paths, and what follows from those alone.

use std::cell::{OnceCell, RefCell};
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::slice::Slice;
use crate::bounds::sizes::algebra::Solver;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::paths::Paths;
use crate::bounds::sizes::tuning::SMALL_GROUP;

/// One of the inputs, or one of the outputs, of a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port {
    pub member: usize,
    pub slot: usize,
}

pub type Facts = Rc<[Fact]>;

#[derive(Clone)]
pub struct Direct {
    pub facts: Facts,
    /// The outputs of the group whose facts the search would have used.
    pub wished_for: Rc<[Port]>,
}

pub struct Basis {
    pub paths: Paths,
    pub solver: Rc<Solver>,
    /// The slice of the sizes that the paths test, which is part of every other.
    pub tested: OnceCell<Slice>,
    pub sources: Memo<Port, Rc<[usize]>>,
    /// The facts about each output that rest on no other fact about the group.
    pub direct: Memo<Port, Direct>,
}

impl Basis {
    pub fn new(paths: Paths, solver: Rc<Solver>) -> Basis {
        Basis { paths, solver, tested: OnceCell::new(), sources: Memo::default(), direct: Memo::default() }
    }

    pub fn is_small(&self) -> bool {
        self.paths.members.len() <= SMALL_GROUP
    }
}

/// The calls hold their callees' summaries, in a chain that can be as long as the program.
impl Drop for Basis {
    fn drop(&mut self) {
        deep(|| self.paths.calls.clear());
    }
}

/// The answers to one kind of question. Finding one may ask others.
pub struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get_or(&self, question: K, find: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(&question) {
            return known.clone();
        }
        let answer = deep(find);
        self.0.borrow_mut().insert(question, answer.clone());
        answer
    }

    pub fn clear(&mut self) {
        self.0.get_mut().clear();
    }
}
