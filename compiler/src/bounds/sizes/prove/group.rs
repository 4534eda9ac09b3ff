//! What has been proved so far about one recursive group.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bounds::sizes::algebra::Polynomial;
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::effort::Effort;
use crate::bounds::sizes::fault::Fault;
use crate::bounds::sizes::limits::{self, Limit};
use crate::bounds::sizes::paths::{CallId, Form, Member, Origin, Paths, Size};
use crate::bounds::sizes::summary::Fact;

/// In a larger group, what is found on the way to a bound for one member is kept for all, although it might be improved.
pub const SMALL_GROUP: usize = 8;

pub struct Group<'a, 'c> {
    pub context: &'c Context<'a>,
    pub paths: &'c Paths<'a>,
    /// For each member. An excess here covers all the calls of the activation.
    pub facts: Vec<Vec<Fact>>,
    /// For each input of each member, a bound on it at every call of the activation.
    pub invariants: Vec<Vec<Option<Polynomial>>>,
    /// Each bounds the calls that go on to make one of certain calls first.
    pub stages: Vec<Polynomial>,
    /// For each member, the stage that bounds all its calls because a declaration says so.
    pub declared: Vec<Option<usize>>,
    /// The members whose declared size has been put to use.
    pub sized: FxHashSet<usize>,
    pub stage_of: FxHashMap<CallId, usize>,
    /// What follows from the above, for each size.
    pub estimates: RefCell<FxHashMap<Size, Estimate<'a>>>,
    /// The inequalities that further proofs may have between them.
    pub rows_left: Cell<usize>,
}

pub type Estimate<'a> = Result<Polynomial, Unbounded<'a>>;

/// What an estimate is waiting for.
#[derive(Clone)]
pub enum Unbounded<'a> {
    Argument {
        member: usize,
        slot: usize,
    },
    Result {
        member: usize,
        slot: usize,
    },
    Callee(Rc<Fault<'a>>),
    /// An `Int` that only the width of a word bounds.
    Word,
    Limit(Limit),
}

impl<'a, 'c> Group<'a, 'c> {
    pub fn new(context: &'c Context<'a>, paths: &'c Paths<'a>) -> Self {
        Group {
            context,
            paths,
            facts: vec![vec![]; paths.members.len()],
            invariants: paths.members.iter().map(|member| vec![None; member.inputs.len()]).collect(),
            stages: vec![],
            declared: vec![None; paths.members.len()],
            sized: FxHashSet::default(),
            stage_of: FxHashMap::default(),
            estimates: RefCell::default(),
            rows_left: Cell::new(limits::rows_for(paths.expressions)),
        }
    }

    pub fn is_thorough(&self) -> bool {
        self.context.effort >= Effort::Thorough
    }

    /// Whether a bound may be stated in this input of a member.
    pub fn may_weigh(&self, member: &Member, slot: usize) -> bool {
        self.paths.class(&member.inputs[slot]) == Class::Bounded
    }

    /// Each input takes a proof of about the same size, so a large group can tell early that it will have to give up.
    pub fn would_run_out(&self, rows: usize) -> bool {
        let inputs = self.paths.members.iter().map(|member| member.inputs.len()).max().unwrap_or(0);
        self.is_thorough()
            && self.paths.members.len() > SMALL_GROUP
            && rows * inputs > limits::rows_for(self.paths.expressions)
    }

    /// Whether a proof was too large to try. What was found until then still holds.
    pub fn has_given_up(&self) -> bool {
        self.rows_left.get() == 0
    }

    /// A form in the inputs of members, as it is at the start of the activation.
    pub fn variables_of(&self, form: &Form) -> Polynomial {
        let mut sum = Polynomial::default();
        sum.add_multiple(form.constant, &Polynomial::constant(1u8));
        form.terms().for_each(|(size, factor)| sum.add_multiple(factor, &Polynomial::variable(size.0)));
        sum
    }

    /// A bound for the activations that start at `member`, in the slots of its inputs.
    pub fn entering_at(&self, member: usize, bound: &Polynomial) -> Polynomial {
        bound.rename(|size| match self.paths[Size(size)].origin {
            Origin::Input { member: owner, slot } if owner == member => Some(slot),
            _ => None,
        })
    }
}
