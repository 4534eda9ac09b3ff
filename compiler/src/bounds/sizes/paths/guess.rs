//! What the execution of a group takes for granted. It starts from the most, and gives up what turns out not to hold.

use rustc_hash::FxHashSet;

use crate::bounds::sizes::assumption::{Assumption, Class};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits::Limit;
use crate::ir::{Expr, ExprKind, FunctionId};

#[derive(Default)]
pub struct Guess {
    pub(super) group: Vec<FunctionId>,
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
    pub fn new(context: &mut Context, first: FunctionId, assumption: &Assumption) -> Result<Guess, Limit> {
        let mut guess =
            Guess { group: context.members(first), products_wrap: assumption.products_wrap, ..Guess::default() };
        for &member in &guess.group {
            let signature = context.signature(member)?;
            guess.inputs.push(match member == first {
                true => Some(assumption.clone()),
                false => (!signature.inputs.slots.iter().any(|slot| slot.is_word()))
                    .then(|| Assumption::none(&signature.inputs)),
            });
            guess.outputs.push(Assumption::bounded(&signature.outputs, Some(0)).classes);
        }
        Ok(guess)
    }

    /// For an execution in which all arithmetic may wrap.
    pub(super) fn nothing() -> Guess {
        Guess { all_may_wrap: true, ..Guess::default() }
    }

    /// Takes less for granted about the expressions for which no bound was found.
    pub fn give_up_on(&mut self, exprs: Vec<&Expr>) {
        let places: FxHashSet<_> =
            exprs.iter().map(|&expr| (std::ptr::from_ref(expr), matches!(*expr.kind, ExprKind::Call { .. }))).collect();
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
