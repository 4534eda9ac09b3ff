//! Looks inside small functions, for what a summary leaves out: that `tail xs` is shorter once `is_empty xs` is false.

use super::clauses::Path;
use super::state::{Execution, Frame, Outcomes};
use super::symbolic::{Known, Value};
use crate::bounds::sizes::effort::Effort;
use crate::bounds::sizes::limits::Limit;
use crate::ir::{Expr, FunctionId, Type};

const MAX_DEPTH: usize = 4;
const MAX_EXPRESSIONS: usize = 120;
const MAX_OUTCOMES: usize = 8;

impl<'a> Execution<'a, '_> {
    /// The outcomes of a call out of the group, if executing the callee is likely to say more than its summary.
    pub fn unfold(
        &mut self,
        call: &'a Expr,
        callee: FunctionId,
        args: &[Value],
        path: Path,
        frame: &Frame<'a>,
    ) -> Result<Option<Outcomes>, Limit> {
        let function = &self.context.program[callee];
        let affordable = self.context.effort >= Effort::Thorough
            && frame.unfolded.len() < MAX_DEPTH
            && self.unfolding_left > 0
            && !self.context.may_trap[callee.0]
            && function.body.walk().nth(MAX_EXPRESSIONS).is_none();
        if !affordable || !self.promises_more(callee, args, path) {
            return Ok(None);
        }
        let (losses, steps_left) = (self.losses, self.steps_left);
        let outcomes = self.enter(callee, args, path, [&frame.unfolded[..], &[call]].concat())?;
        self.unfolding_left = self.unfolding_left.saturating_sub(steps_left - self.steps_left);
        let is_exact = std::mem::replace(&mut self.losses, losses) == losses;
        // A number that is read out of some data is not worth a fork, where paths are dear or known not to need it.
        let is_unknown_int = |&(_, it): &(Path, Value)| match self.value(it).known {
            Known::Word(_) => false,
            _ => function.result == Type::Int && (!self.is_int(it) || self.is_wild(it)),
        };
        let is_idle = (self.context.tracks_ints() || call.span.in_prelude())
            && outcomes.len() > 1
            && !args.iter().any(|&arg| self.is_int(arg))
            && outcomes.iter().any(is_unknown_int);
        Ok((is_exact && !is_idle && outcomes.len() <= MAX_OUTCOMES && Self::has_room(path, outcomes.len()))
            .then_some(outcomes))
    }

    /// A recursive function is unfolded only as far as the constructors that it matches are known.
    fn promises_more(&self, callee: FunctionId, args: &[Value], path: Path) -> bool {
        let function = &self.context.program[callee];
        let layout = |value: Value| &self.context.layouts[self.value(value).layout];
        if !self.context.groups.is_recursive(callee) {
            let is_about_ints =
                [Type::Int, Type::bool()].contains(&function.result) && args.iter().any(|&it| self.is_int(it));
            return is_about_ints
                || args.iter().any(|&arg| layout(arg).has_size() || self.constructor_of(arg, path).is_some());
        }
        function.params.iter().zip(args).any(|(&param, &arg)| {
            layout(arg).is_recursive && self.constructor_of(arg, path).is_some() && function.matches(param)
        })
    }
}
