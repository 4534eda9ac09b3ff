//! Code that makes several recursive calls on one path.
//!
//! There is one `rec` to call, so each call hands back the rounds that it did not use, beside its result, and the next
//! call is made on those.

use super::model::{Code, Local};
use super::state::Lowering;

/// Recursive calls to make in order, each with a name for its result, and then a value.
pub struct Steps {
    calls: Vec<(Code, Local)>,
    value: Code,
}

impl From<Code> for Steps {
    fn from(value: Code) -> Steps {
        Steps { calls: vec![], value }
    }
}

impl Steps {
    /// Continues with the values of `operands`, after their calls.
    pub fn after(operands: Vec<Steps>, then: impl FnOnce(Vec<Code>) -> Steps) -> Steps {
        let (calls, values): (Vec<_>, _) = operands.into_iter().map(|steps| (steps.calls, steps.value)).unzip();
        let last = then(values);
        Steps { calls: calls.into_iter().flatten().chain(last.calls).collect(), value: last.value }
    }

    pub fn then(self, then: impl FnOnce(Code) -> Steps) -> Steps {
        let last = then(self.value);
        Steps { calls: self.calls.into_iter().chain(last.calls).collect(), value: last.value }
    }

    pub fn has_calls(&self) -> bool {
        !self.calls.is_empty()
    }

    /// Whether the value is just the result of the last call.
    fn ends_in_call(&self) -> bool {
        self.calls.last().is_some_and(|&(_, result)| self.value.as_local() == Some(result))
    }
}

impl Lowering<'_> {
    /// Makes a step of code that gives a result and the unused rounds.
    pub(super) fn step(&mut self, call: Code, name: &str) -> Steps {
        let result = self.plumbing(name);
        Steps { calls: vec![(call, result)], value: self.var(result) }
    }

    /// Code that gives the value and the unused rounds.
    pub(super) fn threaded(&mut self, steps: Steps) -> Code {
        let is_tail_call = steps.ends_in_call();
        let Steps { mut calls, value } = steps;
        let last = calls.pop_if(|_| is_tail_call).map(|(call, _)| call).unwrap_or_else(|| {
            let unused = self.var(self.rec);
            self.pair(value, unused)
        });
        calls.into_iter().rev().fold(last, |later, (call, result)| self.let_pair(call, [result, self.rec], later))
    }

    /// Code that gives the value alone, where there is no way to hand the rounds back.
    pub(super) fn unthreaded(&mut self, steps: Steps) -> Code {
        if steps.has_calls() { self.blocked() } else { steps.value }
    }

    /// Builds a construct around `bodies`, out of whose binders and branches no call can be moved.
    pub(super) fn around(&mut self, bodies: Vec<Steps>, build: impl FnOnce(&mut Self, Vec<Code>) -> Code) -> Steps {
        if !bodies.iter().any(Steps::has_calls) {
            return build(self, bodies.into_iter().map(|steps| steps.value).collect()).into();
        }
        let bodies = bodies.into_iter().map(|steps| self.threaded(steps)).collect();
        let code = build(self, bodies);
        self.step(code, "result")
    }

    /// Gives `value` to `bind`, which puts binders around `body`.
    pub(super) fn binding(
        &mut self,
        value: Steps,
        body: Steps,
        bind: impl FnOnce(&mut Self, Code, Code) -> Code,
    ) -> Steps {
        value.then(|value| self.around(vec![body], |this, mut body| bind(this, value, body.remove(0))))
    }

    pub(super) fn let_steps(&mut self, mut value: Steps, local: Local, body: Steps) -> Steps {
        if value.ends_in_call() {
            value.calls.last_mut().into_iter().for_each(|(_, result)| *result = local);
            return value.then(|_| body);
        }
        self.binding(value, body, |this, value, body| this.let_in(value, local, body))
    }

    pub(super) fn select_steps(&mut self, value: Steps, branches: Vec<(Vec<Local>, Steps)>) -> Steps {
        let (fields, bodies): (Vec<_>, _) = branches.into_iter().unzip();
        value.then(|value| {
            self.around(bodies, |this, bodies| this.select(value, fields.into_iter().zip(bodies).collect()))
        })
    }
}
