//! What has been proved about one recursive group on the way to one answer.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::{Basis, Facts, Memo, Port};
use crate::bounds::sizes::algebra::Polynomial;
use crate::bounds::sizes::assumption::Class;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::limits::{self, Limit};
use crate::bounds::sizes::paths::{CallId, Form, Member, Origin, Paths, Size};
use crate::bounds::sizes::signature::Slot;

pub struct Group<'b> {
    pub basis: &'b Basis,
    pub paths: &'b Paths,
    pub found: Findings,
    /// It is finding [`Basis::direct`], so it knows no fact about the group, and seeks none that it misses.
    pub is_direct: bool,
    /// The bounds that were looked up and are missing, but have not been searched for yet.
    pub missed: RefCell<BTreeSet<Goal>>,
    /// What follows from the findings, for each size.
    pub estimates: Memo<Size, Estimate>,
    /// Likewise for the sum of a charge on each exit over an activation, with or without a bound on its levels.
    pub totals: Memo<(Vec<Form>, bool), Option<Polynomial>>,
    /// The inequalities that further proofs may have between them.
    pub rows_left: Cell<usize>,
    /// Some proof was too large to try. What was found without it still holds.
    pub has_given_up: Cell<bool>,
}

#[derive(Clone, Default)]
pub struct Findings {
    /// An excess here covers all the calls of the activation.
    pub facts: FxHashMap<Port, Facts>,
    /// Bounds on inputs at every call of the activation.
    pub invariants: FxHashMap<Port, Polynomial>,
    /// Each bounds the calls that go on to make one of certain calls first.
    pub stages: Vec<Polynomial>,
    pub stage_of: FxHashMap<CallId, usize>,
    /// The one stage is in halves of a call.
    pub counts_halves: bool,
    /// For some members, the stage that bounds all their calls because a declaration says so.
    pub declared: FxHashMap<usize, usize>,
    /// The members whose declared size has been put to use.
    pub sized: FxHashSet<usize>,
    /// All that the rules search for.
    pub goals: BTreeSet<Goal>,
    /// How many linear facts have been found, and how many findings of any kind.
    pub progress: Progress,
    /// The searches that failed, and the progress at that time. Without more, they would fail again.
    pub failures: RefCell<FxHashMap<Search, usize>>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub linear: usize,
    pub any: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    Input(Port),
    Output(Port),
}

impl Goal {
    pub fn input(self) -> Option<Port> {
        if let Goal::Input(port) = self { Some(port) } else { None }
    }

    pub fn output(self) -> Option<Port> {
        if let Goal::Output(port) = self { Some(port) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Search {
    LinearResult(Port),
    PolynomialResult(Port),
    FallingArgument(Port),
    RisingArgument(Port),
    AllCalls,
    SomeCalls,
}

pub type Estimate = Result<Polynomial, Unbounded>;

/// What an estimate is waiting for.
#[derive(Clone, Copy)]
pub enum Unbounded {
    Argument(Port),
    Result(Port),
    /// This output of a call out of the group.
    Callee(CallId, usize),
    /// An `Int` that only the width of a word bounds.
    Word,
    Limit(Limit),
}

impl<'b> Group<'b> {
    pub fn new(basis: &'b Basis, found: Findings) -> Self {
        Group {
            basis,
            paths: &basis.paths,
            found,
            is_direct: false,
            missed: RefCell::default(),
            estimates: Memo::default(),
            totals: Memo::default(),
            rows_left: Cell::new(limits::rows_for(basis.paths.expressions)),
            has_given_up: Cell::new(false),
        }
    }

    pub fn is_detailed(&self) -> bool {
        self.paths.precision.is_detailed
    }

    pub fn input(&self, Port { member, slot }: Port) -> &'b Slot {
        &self.paths.members[member].signature.inputs.slots[slot]
    }

    pub fn outputs(&self, member: usize) -> &'b [Slot] {
        &self.paths.members[member].signature.outputs.slots
    }

    /// Whether a bound may be stated in this input of a member.
    pub fn may_weigh(&self, member: &Member, slot: usize) -> bool {
        self.paths.class(&member.inputs[slot]) == Class::Bounded
    }

    /// Notes that a bound is missing, if any rule could find it.
    pub fn miss(&self, goal: Goal) {
        let (slot, is_bounded) = match goal {
            Goal::Input(port) => (self.input(port), self.may_weigh(&self.paths.members[port.member], port.slot)),
            Goal::Output(Port { member, slot }) => {
                (&self.outputs(member)[slot], self.paths.members[member].classes[slot] == Class::Bounded)
            }
        };
        let is_followed = self.is_detailed() || slot.is_count() || slot.is_word();
        if is_bounded && is_followed && !slot.is_tag() && !self.found.goals.contains(&goal) {
            self.missed.borrow_mut().insert(goal);
        }
    }

    /// Whether some bound has been missed. What is found until that has been searched for may be needlessly weak.
    pub fn is_waiting(&self) -> bool {
        !self.is_direct && !self.missed.borrow().is_empty()
    }

    pub fn add_facts(&mut self, output: Port, new: impl IntoIterator<Item = Fact>) {
        let mut facts = self.known_facts(output).to_vec();
        for fact in new {
            if !facts.contains(&fact) {
                self.found.progress.linear += usize::from(fact.excess.is_zero());
                facts.push(fact);
            }
        }
        self.found.facts.insert(output, facts.into());
        self.make_progress();
    }

    /// It must follow each finding.
    pub fn make_progress(&mut self) {
        self.found.progress.any += 1;
        self.forget_estimates();
    }

    pub fn forget_estimates(&mut self) {
        self.estimates.clear();
        self.totals.clear();
    }

    /// A form in the inputs of members, as it is at the start of the activation.
    pub fn variables_of(&self, form: &Form) -> Polynomial {
        let mut sum = Polynomial::default();
        sum.add_multiple(form.constant, &Polynomial::constant(1u8));
        form.terms().for_each(|(size, factor)| sum.add_multiple(factor, &Polynomial::variable(size.0)));
        sum
    }
}

impl Basis {
    /// A bound for the activations that start at `member`, in the slots of its inputs.
    pub fn entering_at(&self, member: usize, bound: &Polynomial) -> Polynomial {
        bound.rename(|size| match self.paths[Size(size)].origin {
            Origin::Input { member: owner, slot } if owner == member => Some(slot),
            _ => None,
        })
    }
}
