//! What the execution of a group takes for granted. It starts from the most, and gives up what turns out not to hold.

use rustc_hash::FxHashSet;

use crate::bounds::sizes::assumption::{Assumption, Class};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits::Limit;
use crate::ir::{Expr, FunctionId};

#[derive(Default)]
pub struct Guess {
    pub(super) group: Vec<FunctionId>,
    /// What holds at every call of each member, once some call has been met.
    pub(super) inputs: Vec<Option<Assumption>>,
    pub(super) outputs: Vec<Vec<Class>>,
    /// The arithmetic whose result has no bound, and the calls that make such results from their `Int`s.
    pub may_wrap: FxHashSet<*const Expr>,
    pub all_may_wrap: bool,
}

impl Guess {
    /// For the activations that start with a call of `first` under `assumption`.
    pub fn new(context: &mut Context, first: FunctionId, assumption: &Assumption) -> Result<Guess, Limit> {
        let mut guess = Guess { group: context.members(first), ..Guess::default() };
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

    pub(super) fn may_wrap(&self, expr: &Expr) -> bool {
        self.all_may_wrap || self.may_wrap.contains(&std::ptr::from_ref(expr))
    }
}
