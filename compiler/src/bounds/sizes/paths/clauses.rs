//! The paths through a group, and the calls on them.

use std::collections::BTreeMap;
use std::ops::Index;
use std::rc::Rc;

use smallvec::SmallVec;

use super::size::{CallId, Definition, Form, Origin, Size};
use super::symbolic::Value;
use crate::bounds::sizes::assumption::{Assumption, Class};
use crate::bounds::sizes::precision::Precision;
use crate::bounds::sizes::prove::Summary;
use crate::bounds::sizes::signature::Signature;
use crate::ir::{Claim, Comparison};

/// A call of a function by itself that can be repeated only so often.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KnownStep {
    /// It passes `b` and `a % b` in these places, those of `a` and `b`, and `b` is not 0.
    Euclid([usize; 2]),
    /// It passes one side of the map in this parameter, whose dimension `nodes` counts its entries.
    Descent { param: usize, nodes: usize },
}

/// Something that is taken not to make an `Int` wrap.
#[derive(Clone, Copy)]
pub enum Hazard {
    Arithmetic(usize),
    Call(CallId),
}

pub struct Call {
    pub signature: Rc<Signature>,
    /// The callee's place in the group, if it is in it.
    pub target: Option<usize>,
    /// What is known of the callee, if it is not.
    pub summary: Option<Summary>,
    pub step: Option<KnownStep>,
    /// The member that makes the call.
    pub caller: usize,
    /// One call in the text is met on many paths, and stands for the calls inside it if it is unfolded. This is the
    /// first time that it was met.
    pub first: CallId,
    pub inputs: Vec<Form>,
    /// Its result's slots, and then its cost.
    pub outputs: Vec<Size>,
    pub(super) result: Value,
    /// What is known just before it.
    pub path: Path,
}

impl Call {
    pub fn output_forms(&self) -> Vec<Form> {
        self.outputs.iter().copied().map(Form::variable).collect()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Path {
    /// The member that it goes through.
    pub member: usize,
    pub(super) last_step: Option<usize>,
    /// The latest call within the group.
    pub last_call: Option<CallId>,
    /// How many of its steps say something about a size.
    pub(super) learned: usize,
    /// How many paths go on through the same expressions as this one.
    pub(super) width: usize,
    pub(super) spent: Spent,
    /// How many of the group's combinators it has executed in place. Each of those takes a round too.
    pub(super) rounds_in_place: usize,
}

impl Path {
    pub(super) fn start(member: usize) -> Path {
        let spent = Spent { fixed: 0, last_charge: None };
        Path { member, last_step: None, last_call: None, learned: 0, width: 1, spent, rounds_in_place: 0 }
    }

    /// The same path after some more work.
    pub(super) fn charged(self, cost: u64) -> Path {
        Path { spent: Spent { fixed: self.spent.fixed.saturating_add(cost), ..self.spent }, ..self }
    }
}

/// The cost of a path so far, but for its calls within the group: a number, and a list of sizes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spent {
    pub fixed: u64,
    pub last_charge: Option<usize>,
}

pub(super) struct Step {
    previous: Option<usize>,
    event: Event,
}

pub enum Event {
    /// `value` turned out to be `built`, so each of these sizes equals its form.
    Matched { value: Value, built: Value, equations: Vec<(Size, Form)> },
    /// This is at most zero.
    Compared(Form),
    /// These are the two sides of an `Int`, so one of them is zero.
    Signed([Size; 2]),
    /// A test has shown more of an `Int`.
    Narrowed(Value),
    /// Arithmetic has given this.
    Computed(Value),
    /// A comparison has given `result`, and the path has not forked on that.
    Tested { test: Comparison, operands: [Value; 2], result: Value },
    /// A call has returned.
    Returned { call: CallId, args: Vec<Value>, result: Value },
}

/// The sizes that a path has taken apart.
pub struct Equations<'p>(BTreeMap<Size, &'p Form>);

impl Equations<'_> {
    /// Those that are known to be above zero.
    pub fn positive(&self) -> impl Iterator<Item = Size> {
        self.0.iter().filter(|(_, parts)| parts.constant > 0).map(|(&size, _)| size)
    }

    pub fn parts(&self, size: Size) -> impl Iterator<Item = Size> {
        self.0.get(&size).into_iter().flat_map(|parts| parts.variables())
    }

    /// The same form, in sizes that the path has not taken apart.
    pub fn expand(&self, form: &Form) -> Form {
        if !form.variables().any(|size| self.0.contains_key(&size)) {
            return form.clone();
        }
        let (mut constant, mut terms) = (form.constant, SmallVec::new());
        let mut pending: SmallVec<[_; 4]> = form.terms().collect();
        while let Some((size, factor)) = pending.pop() {
            match self.0.get(&size) {
                Some(parts) => {
                    constant += factor * parts.constant;
                    pending.extend(parts.terms().map(|(part, coefficient)| (part, factor * coefficient)));
                }
                None => terms.push((size, factor)),
            }
        }
        Form::new(constant, terms)
    }
}

/// The limit of a declaration, where it is evaluated.
pub struct Declared {
    pub claim: Claim,
    pub member: usize,
    /// A bound on it, unless it is too large a literal.
    pub limit: Option<Form>,
    /// It is a literal, or an input of the activation's first call.
    pub is_at_start: bool,
}

/// A function of the group that is not executed in place.
pub struct Member {
    /// Among all the functions of the group.
    pub place: usize,
    pub signature: Rc<Signature>,
    pub inputs: Vec<Form>,
    /// Every complete path, with the outputs at its end.
    pub exits: Vec<(Path, Vec<Form>)>,
    pub assumption: Assumption,
    /// For each output.
    pub classes: Vec<Class>,
}

pub struct Paths {
    pub precision: Precision,
    /// The group is recursive, so even a call that makes no other takes a round.
    pub has_clock: bool,
    /// It only hands the arguments of a run to one definition.
    pub is_entry: bool,
    /// The most on any one path.
    pub rounds_in_place: usize,
    pub members: Vec<Member>,
    pub sizes: Vec<Definition>,
    pub calls: Vec<Call>,
    /// The calls within the group.
    pub edges: Vec<CallId>,
    /// The calls out of the group, whose loops the clocks must cover.
    pub departures: Vec<CallId>,
    /// The calls that each derived copy or comparison makes.
    pub traversals: Vec<Form>,
    /// The paths that end in a trap, or in a call that does.
    pub aborts: Vec<Path>,
    pub declared: Vec<Declared>,
    /// For each operation that is taken not to wrap, a bound on how far its result is from zero.
    pub hazards: Vec<Form>,
    /// The sizes that some path has learnt something of. Only they can pay for a loop, or for a constant.
    pub tested: Vec<Size>,
    /// Some `Int` is divided.
    pub divides: bool,
    /// The length of the group's code.
    pub expressions: usize,
    /// Some cost is too large for a linear program, and was left out.
    pub has_huge_cost: bool,
    pub(super) steps: Vec<Step>,
    /// Each size that is a cost, with the one before it on its path.
    pub(super) charges: Vec<(Option<usize>, Size)>,
}

impl Paths {
    pub(super) fn new(precision: Precision, expressions: usize) -> Paths {
        Paths {
            precision,
            has_clock: false,
            is_entry: false,
            rounds_in_place: 0,
            members: vec![],
            sizes: vec![],
            calls: vec![],
            edges: vec![],
            departures: vec![],
            traversals: vec![],
            aborts: vec![],
            declared: vec![],
            hazards: vec![],
            tested: vec![],
            divides: false,
            expressions,
            has_huge_cost: false,
            steps: vec![],
            charges: vec![],
        }
    }

    pub fn events(&self, path: Path) -> impl Iterator<Item = &Event> {
        std::iter::successors(path.last_step, |&at| self.steps[at].previous).map(|at| &self.steps[at].event)
    }

    pub fn equations(&self, path: Path) -> Equations<'_> {
        let all = self
            .events(path)
            .flat_map(|it| if let Event::Matched { equations, .. } = it { &equations[..] } else { &[] });
        Equations(all.map(|(size, form)| (*size, form)).collect())
    }

    /// Forms that are at most zero, because of how comparisons came out.
    pub fn comparisons(&self, path: Path) -> impl Iterator<Item = &Form> {
        self.events(path).filter_map(|event| if let Event::Compared(form) = event { Some(form) } else { None })
    }

    /// A call within the group and those before it on its path, latest first.
    pub fn up_to(&self, last: Option<CallId>) -> impl Iterator<Item = CallId> {
        std::iter::successors(last, |&call| self[call].path.last_call)
    }

    /// The first call within the group on a path that has got as far as `edge`.
    pub fn opening(&self, edge: CallId) -> CallId {
        self.up_to(Some(edge)).last().unwrap_or(edge)
    }

    /// The member that a call within the group goes to.
    pub fn target(&self, edge: CallId) -> usize {
        self[edge].target.expect("an edge stays in the group")
    }

    /// The most calls within the group on any one path.
    pub fn fan_out(&self) -> usize {
        self.edges.iter().map(|&edge| self.up_to(Some(edge)).count()).max().unwrap_or(0)
    }

    pub(super) fn extend(&mut self, path: Path, event: Event, about_sizes: bool) -> Path {
        match &event {
            Event::Matched { equations, .. } => {
                self.tested.extend(equations.iter().filter(|(_, parts)| parts.constant > 0).map(|(size, _)| *size));
            }
            Event::Compared(form) => self.tested.extend(form.variables()),
            _ => {}
        }
        self.steps.push(Step { previous: path.last_step, event });
        Path { last_step: Some(self.steps.len() - 1), learned: path.learned + usize::from(about_sizes), ..path }
    }

    /// What `path` costs, but for its calls within the group.
    pub fn spent(&self, path: Path) -> Form {
        self.spent_since(Path::start(path.member), path)
    }

    pub(super) fn spent_since(&self, earlier: Path, path: Path) -> Form {
        let charges = std::iter::successors(path.spent.last_charge, |&at| self.charges[at].0);
        let later = charges.take_while(|&at| Some(at) != earlier.spent.last_charge);
        Form::new((path.spent.fixed - earlier.spent.fixed).into(), later.map(|at| (self.charges[at].1, 1)).collect())
    }

    pub(super) fn charge(&mut self, mut path: Path, cost: &Form) -> Path {
        for (size, times) in cost.terms() {
            debug_assert_eq!(times, 1, "each cost has a size of its own");
            self.sizes[size.0].is_cost = true;
            self.charges.push((path.spent.last_charge, size));
            path.spent.last_charge = Some(self.charges.len() - 1);
        }
        path.charged(u64::try_from(cost.constant).unwrap_or(u64::MAX))
    }

    pub(super) fn define(&mut self, origin: Origin, caps: Vec<Form>) -> Size {
        let class = match &origin {
            Origin::OneOf(forms) | Origin::Largest(forms, _) => forms.iter().map(|form| self.class(form)).max(),
            Origin::Product(forms) => forms.iter().map(|form| self.class(form)).max(),
            _ => None,
        };
        self.sizes.push(Definition { origin, caps, is_cost: false, class: class.unwrap_or(Class::Bounded) });
        Size(self.sizes.len() - 1)
    }

    /// A side of some `Int`s, of which only the caps are known.
    pub(super) fn define_word(&mut self, caps: Vec<Form>) -> Size {
        let class = caps.iter().map(|cap| self.class(cap)).min().unwrap_or(Class::Wild);
        self.sizes.push(Definition { origin: Origin::Capped, caps, is_cost: false, class });
        Size(self.sizes.len() - 1)
    }

    /// That of a bound on `form`.
    pub fn class(&self, form: &Form) -> Class {
        let constant = if form.constant > 0 { Class::Bounded } else { Class::Zero };
        form.terms().filter(|&(_, factor)| factor > 0).map(|(size, _)| self[size].class).fold(constant, Class::max)
    }

    /// A form for `size`, which is zero if that is known.
    pub(super) fn form(&self, size: Size) -> Form {
        if self[size].class == Class::Zero { Form::ZERO } else { Form::variable(size) }
    }
}

impl Index<Size> for Paths {
    type Output = Definition;

    fn index(&self, size: Size) -> &Definition {
        &self.sizes[size.0]
    }
}

impl Index<CallId> for Paths {
    type Output = Call;

    fn index(&self, call: CallId) -> &Call {
        &self.calls[call.0]
    }
}
