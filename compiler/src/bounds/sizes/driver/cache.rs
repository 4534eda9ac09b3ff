//! What has been proved of each recursive group, by its content. It outlives any one program.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::refine::Setback;
use crate::bounds::sizes::algebra::Solver;
use crate::bounds::sizes::assumption::Assumption;
use crate::bounds::sizes::content::{Content, Contents};
use crate::bounds::sizes::precision::Precision;
use crate::bounds::sizes::prove::GroupSummary;
use crate::report::Meter;

/// All that the analysis of a group depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Question {
    pub group: Content,
    pub precision: Precision,
    /// The member that is called first and what it may assume, unless that makes no difference.
    pub entry: Option<(usize, Assumption)>,
}

pub type Answer = Result<Rc<GroupSummary>, Setback>;

/// A handle on the answers. Its clones share them.
#[derive(Clone, Default)]
pub struct Cache(Rc<Shared>);

#[derive(Default)]
struct Shared {
    contents: Rc<RefCell<Contents>>,
    solver: Rc<Solver>,
    answers: RefCell<FxHashMap<Question, Answer>>,
    analysed: Cell<usize>,
}

impl Cache {
    /// Starts on a program whose work `meter` counts, and drops what no recent program has used.
    pub fn start(&self, meter: Meter) {
        self.0.solver.restart(meter);
        let forgotten: FxHashSet<_> = self.0.contents.borrow_mut().next_generation().collect();
        if !forgotten.is_empty() {
            self.0.answers.borrow_mut().retain(|question, _| !forgotten.contains(&question.group));
        }
    }

    pub fn clear(&self) {
        self.0.answers.borrow_mut().clear();
    }

    /// How many times a group has been analysed.
    #[cfg(test)]
    pub fn analysed(&self) -> usize {
        self.0.analysed.get()
    }

    pub fn contents(&self) -> Rc<RefCell<Contents>> {
        self.0.contents.clone()
    }

    pub fn solver(&self) -> &Rc<Solver> {
        &self.0.solver
    }

    pub(super) fn get(&self, question: &Question) -> Option<Answer> {
        self.0.answers.borrow().get(question).cloned()
    }

    pub(super) fn insert(&self, question: Question, answer: Answer) {
        self.0.analysed.update(|count| count + 1);
        self.0.answers.borrow_mut().insert(question, answer);
    }
}
