//! What the execution of a group takes for granted. It starts from the most, and gives up what turns out not to hold.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bounds::sizes::assumption::{Assumption, Class};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::driver::Outline;
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::precision::Precision;
use crate::ir::{Expr, ExprKind, FunctionId};

pub struct Guess {
    pub(super) precision: Precision,
    /// The proof of a split has none.
    pub(super) group: Option<Rc<Outline>>,
    /// The functions of the group that are not executed in place, and the number of each among them.
    pub(super) members: Vec<FunctionId>,
    numbers: FxHashMap<FunctionId, usize>,
    /// What holds at every call of each member, once some call has been met.
    pub(super) inputs: Vec<Option<Assumption>>,
    pub(super) outputs: Vec<Vec<Class>>,
    /// The arithmetic whose result has no bound, and the calls that make such results from their `Int`s.
    may_wrap: FxHashSet<*const Expr>,
    /// The calls in which only products are taken to wrap, so far.
    large_calls: FxHashSet<*const Expr>,
    pub(super) products_wrap: bool,
    pub all_may_wrap: bool,
}

impl Guess {
    /// For the activations that start with a call of `first` under `assumption`.
    pub fn new(
        context: &mut Context,
        first: FunctionId,
        assumption: &Assumption,
        precision: Precision,
    ) -> Result<Guess, Limit> {
        let group = context.outline(first)?;
        let is_member = |&id: &FunctionId| id == first || !precision.is_detailed || !group.is_in_place(id);
        let members: Vec<_> = group.visible_from(first, context).into_iter().filter(is_member).collect();
        let (mut inputs, mut outputs) = (vec![], vec![]);
        for &member in &members {
            let signature = context.signature(member)?;
            let may_assume = precision.tracks_ints() && signature.inputs.has_ints();
            inputs.push(match may_assume {
                true => (member == first).then(|| assumption.clone()),
                false => Some(Assumption::none(&signature.inputs)),
            });
            outputs.push(match precision.tracks_ints() {
                true => Assumption::bounded(&signature.outputs, Some(0)).classes,
                false => Assumption::none(&signature.outputs).classes,
            });
        }
        Ok(Guess {
            precision,
            group: Some(group),
            numbers: members.iter().copied().zip(0..).collect(),
            members,
            inputs,
            outputs,
            products_wrap: assumption.products_wrap,
            all_may_wrap: false,
            ..Guess::nothing()
        })
    }

    /// For an execution outside any group, in which all arithmetic may wrap.
    pub(super) fn nothing() -> Guess {
        let (group, members, numbers, inputs, outputs, may_wrap, large_calls) = Default::default();
        let (precision, products_wrap, all_may_wrap) = (Precision::FULL, false, true);
        Guess {
            precision,
            group,
            members,
            numbers,
            inputs,
            outputs,
            may_wrap,
            large_calls,
            products_wrap,
            all_may_wrap,
        }
    }

    pub(super) fn holds(&self, function: FunctionId) -> bool {
        self.group.as_ref().is_some_and(|group| group.place(function).is_some())
    }

    pub(super) fn member(&self, function: FunctionId) -> Option<usize> {
        self.numbers.get(&function).copied()
    }

    /// Takes less for granted about the expressions for which no bound was found.
    pub fn give_up_on<'a>(&mut self, exprs: impl Iterator<Item = &'a Expr>) {
        let places: FxHashSet<_> =
            exprs.map(|expr| (std::ptr::from_ref(expr), matches!(*expr.kind, ExprKind::Call { .. }))).collect();
        for (place, is_call) in places {
            if !(is_call && self.large_calls.insert(place)) {
                self.may_wrap.insert(place);
            }
        }
    }

    pub(super) fn products_wrap_in(&self, call: &Expr) -> bool {
        self.products_wrap || self.large_calls.contains(&std::ptr::from_ref(call))
    }

    pub(super) fn may_wrap(&self, expr: &Expr) -> bool {
        self.all_may_wrap || self.may_wrap.contains(&std::ptr::from_ref(expr))
    }
}
