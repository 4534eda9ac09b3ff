//! The paths through a group, and the calls on them.

use std::ops::Index;
use std::rc::Rc;

use super::size::{CallId, Definition, Form, Origin, Size};
use super::symbolic::Value;
use crate::bounds::sizes::signature::Signature;
use crate::ir::{Expr, FunctionId};

pub struct Call<'a> {
    pub callee: FunctionId,
    pub signature: Rc<Signature>,
    /// The callee's place in the group, if it is in it.
    pub target: Option<usize>,
    /// The member that makes the call.
    pub caller: usize,
    pub expr: &'a Expr,
    pub inputs: Vec<Form>,
    /// Its result's slots, and then its cost.
    pub outputs: Vec<Size>,
    /// What is known just before it.
    pub path: Path,
}

impl Call<'_> {
    pub fn output_forms(&self) -> Vec<Form> {
        self.outputs.iter().copied().map(Form::variable).collect()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Path {
    pub(super) last_step: Option<usize>,
    /// The latest call within the group.
    pub last_call: Option<CallId>,
    /// How many of its steps say something about a size.
    pub(super) learned: usize,
    /// How many paths go on through the same expressions as this one.
    pub(super) width: usize,
    pub(super) spent: Spent,
}

impl Path {
    pub(super) const START: Path =
        Path { last_step: None, last_call: None, learned: 0, width: 1, spent: Spent { fixed: 0, last_charge: None } };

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

pub(super) enum Event {
    /// `value` turned out to be `built`, so each of these sizes equals its form.
    Matched { value: Value, built: Value, equations: Vec<(Size, Form)> },
    /// This is at most zero.
    Compared(Form),
}

/// A function of the group.
pub struct Member {
    pub function: FunctionId,
    pub signature: Rc<Signature>,
    pub inputs: Vec<Form>,
    /// Every complete path, with the outputs at its end.
    pub exits: Vec<(Path, Vec<Form>)>,
}

#[derive(Default)]
pub struct Paths<'a> {
    pub members: Vec<Member>,
    pub sizes: Vec<Definition>,
    pub calls: Vec<Call<'a>>,
    /// The calls within the group.
    pub edges: Vec<CallId>,
    /// The calls out of the group, whose loops the clocks must cover.
    pub departures: Vec<CallId>,
    /// The calls that each derived copy or comparison makes.
    pub traversals: Vec<Form>,
    /// The length of the group's code.
    pub expressions: usize,
    /// Some cost is too large for a linear program, and was left out.
    pub is_beyond_price: bool,
    pub(super) steps: Vec<Step>,
    /// Each size that is a cost, with the one before it on its path.
    pub(super) charges: Vec<(Option<usize>, Size)>,
}

impl<'a> Paths<'a> {
    pub(super) fn events(&self, path: Path) -> impl Iterator<Item = &Event> {
        std::iter::successors(path.last_step, |&at| self.steps[at].previous).map(|at| &self.steps[at].event)
    }

    pub fn equations(&self, path: Path) -> impl Iterator<Item = &(Size, Form)> {
        self.events(path).flat_map(|event| match event {
            Event::Matched { equations, .. } => equations.as_slice(),
            Event::Compared(_) => &[],
        })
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
        self.steps.push(Step { previous: path.last_step, event });
        Path { last_step: Some(self.steps.len() - 1), learned: path.learned + usize::from(about_sizes), ..path }
    }

    /// What `path` costs, but for its calls within the group.
    pub fn spent(&self, path: Path) -> Form {
        self.spent_since(Path::START, path)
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
        self.sizes.push(Definition { origin, caps, is_cost: false });
        Size(self.sizes.len() - 1)
    }
}

impl Index<Size> for Paths<'_> {
    type Output = Definition;

    fn index(&self, size: Size) -> &Definition {
        &self.sizes[size.0]
    }
}

impl<'a> Index<CallId> for Paths<'a> {
    type Output = Call<'a>;

    fn index(&self, call: CallId) -> &Call<'a> {
        &self.calls[call.0]
    }
}
