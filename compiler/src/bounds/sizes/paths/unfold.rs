//! Looks inside callees, for what a summary leaves out: that `tail xs` is shorter once `is_empty xs` is false.
//!
//! A combinator such as `Option.and_then` is always executed *in place*, with the function that it is given, so that it
//! is the same to the analysis as the `case` that it stands for. It has no summary. Other small functions are
//! *unfolded* where that is likely to help, and their summaries still cover their loops.

use super::clauses::Path;
use super::sites::{CallSite, Stop};
use super::size::CallId;
use super::state::{Execution, Frame, Outcomes};
use super::symbolic::{Known, Value};
use crate::bounds::sizes::dimensions::Kind;
use crate::bounds::sizes::tuning::{UNFOLD_CALLS, UNFOLD_DEPTH, UNFOLD_EXPRESSIONS, UNFOLD_OUTCOMES, UNFOLD_TREES};
use crate::ir::{Expr, FunctionId, FunctionKind, Type};

impl<'a> Execution<'a, '_> {
    pub fn runs_in_place(&self, callee: FunctionId, frame: &Frame) -> bool {
        if self.guess.holds(callee) {
            return self.guess.member(callee).is_none();
        }
        let function = &self.context.program[callee];
        // The function that a loop is given keeps its summary, and so does a test, whose answer is then remembered.
        let is_apart = function.kind == FunctionKind::Apply && (!frame.is_in_place || function.result == Type::bool());
        self.guess.precision.is_detailed
            && !is_apart
            && self.context.specialised.is_combinator(callee)
            && !self.context.groups.is_recursive(callee)
    }

    pub fn run_in_place(
        &mut self,
        call: &'a Expr,
        callee: FunctionId,
        args: &[Value],
        mut path: Path,
        frame: &Frame<'a>,
    ) -> Result<Outcomes, Stop<'a>> {
        path.rounds_in_place += usize::from(self.guess.holds(callee));
        self.paths.rounds_in_place = self.paths.rounds_in_place.max(path.rounds_in_place);
        let entrance = frame.site(call, callee).entrance;
        let inner = Frame { is_in_place: true, entrance, unfolded: frame.unfolded.clone(), ..self.frame(callee) };
        self.enter(inner, args, path)
    }

    /// The outcomes of a call out of the group, if executing the callee is likely to say more than its summary.
    pub fn unfold(&mut self, id: CallId, args: &[Value], frame: &Frame<'a>) -> Result<Option<Outcomes>, Stop<'a>> {
        let (CallSite { expr: call, caller, callee, entrance, .. }, path) =
            (self.sites[id].clone(), self.paths[id].path);
        let function = &self.context.program[callee];
        let knew_more =
            self.paths[id].summary.as_ref().is_some_and(|it| it.precision().ints > self.guess.precision.ints);
        let affordable = self.guess.precision.is_detailed
            && frame.unfolded.len() < UNFOLD_DEPTH
            && self.unfolding_left > 0
            && frame.function.kind != FunctionKind::Entry
            && self.context.groups.callees(callee).len() <= UNFOLD_CALLS
            && !self.context.specialised.may_trap[callee.0]
            && function.body.walk().nth(UNFOLD_EXPRESSIONS).is_none();
        if knew_more || !affordable || !self.promises_more(callee, args, path) {
            return Ok(None);
        }
        let (losses, steps_left, tested) = (self.losses, self.steps_left, self.paths.tested.len());
        let unfolded = [&frame.unfolded[..], &[(call, caller)]].concat();
        let outcomes = self.enter(Frame { entrance, unfolded, ..self.frame(callee) }, args, path);
        self.unfolding_left = self.unfolding_left.saturating_sub(steps_left - self.steps_left);
        let is_exact = std::mem::replace(&mut self.losses, losses) == losses;
        let outcomes = match outcomes {
            Err(Stop::Refused(_)) => return Ok(None),
            outcomes => outcomes?,
        };
        // A number that is read out of some data is not worth a fork, where paths are dear or known not to need it.
        let is_unknown_int = |&(_, it): &(Path, Value)| match self.value(it).known {
            Known::Word(_) => false,
            _ => function.result == Type::Int && (!self.is_int(it) || self.is_wild(it)),
        };
        let is_idle = (self.tracks_ints() || call.span.in_prelude())
            && outcomes.len() > 1
            && !args.iter().any(|&arg| self.is_int(arg))
            && outcomes.iter().any(is_unknown_int);
        let gives_tree =
            outcomes.first().is_some_and(|&(_, it)| self.context.layouts[self.value(it).layout].is_recursive);
        let most = if gives_tree && !self.context.groups.is_recursive(callee) { UNFOLD_TREES } else { UNFOLD_OUTCOMES };
        let is_kept = is_exact && !is_idle && outcomes.len() <= most && Self::has_room(path, outcomes.len());
        if !is_kept {
            self.paths.tested.truncate(tested);
        }
        Ok(is_kept.then_some(outcomes))
    }

    /// A recursive function is unfolded only as far as the constructors that it matches are known. Its summary says
    /// enough of a whole literal, or of a map.
    fn promises_more(&self, callee: FunctionId, args: &[Value], path: Path) -> bool {
        let function = &self.context.program[callee];
        let layout = |value: Value| &self.context.layouts[self.value(value).layout];
        if !self.context.groups.is_recursive(callee) {
            let is_about_ints =
                [Type::Int, Type::bool()].contains(&function.result) && args.iter().any(|&it| self.is_int(it));
            return is_about_ints
                || args.iter().any(|&arg| layout(arg).has_size() || self.constructor_of(arg, path).is_some());
        }
        let is_literal =
            |arg: Value| self.value(arg).sizes[0].terms().len() == 0 && self.value(arg).sizes[0].constant > 1;
        function.params.iter().zip(args).any(|(&param, &arg)| {
            layout(arg).is_recursive
                && layout(arg).kind != Kind::Map
                && !is_literal(arg)
                && self.constructor_of(arg, path).is_some()
                && function.matches(param)
        })
    }
}
