//! Finds the call or the value that is at fault, once a proof has failed.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::group::{Group, Unbounded};
use super::proof::Proof;
use super::template::{Inputs, price};
use crate::bounds::sizes::fault::{Cause, Fault};
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::paths::{CallId, Form, Origin, Size};
use crate::ir::{FunctionId, FunctionKind};

impl<'a> Group<'a, '_> {
    fn caller(&self, call: CallId) -> FunctionId {
        self.paths.members[self.paths[call].caller].function
    }

    /// A callee's fault, as this group meets it.
    pub fn met_at(&self, call: CallId, fault: &Rc<Fault<'a>>) -> Rc<Fault<'a>> {
        fault.through(self.paths[call].expr, self.caller(call))
    }

    fn past(&self, limit: Limit) -> Rc<Fault<'a>> {
        Fault::new(Cause::Limit(limit), self.paths.members[0].function)
    }

    /// The calls within the group, with those last that the user is the most likely to have got wrong.
    fn edges_by_suspicion(&self) -> Vec<CallId> {
        let program = self.context.program;
        let mut edges = self.paths.edges.clone();
        edges.sort_by_key(|&edge| {
            let (caller, callee) = (&program[self.caller(edge)], &program[self.paths[edge].callee]);
            let is_first_order = !caller.param_types().any(|ty| program.is_closure(ty));
            (!self.paths[edge].expr.span.in_prelude(), is_first_order, callee.kind != FunctionKind::Apply)
        });
        edges
    }

    /// Adds the calls to the proof one by one, and blames the first with which it fails.
    pub fn blame_recursion(&self) -> Rc<Fault<'a>> {
        if self.has_given_up() {
            return self.past(Limit::Paths);
        }
        let search = self.searches().pop().expect("there is a way to search");
        let shrinks = |smaller: &[CallId], shared: &[CallId]| self.shrinking_measure(search, smaller, shared).is_some();
        let edges = self.edges_by_suspicion();
        let first_failure = |holds: &dyn Fn(&[CallId]) -> bool| {
            let lengths: Vec<usize> = (1..edges.len()).collect();
            edges[lengths.partition_point(|&length| holds(&edges[..length]))]
        };
        let later_call = || edges.iter().rev().copied().find(|&edge| self.paths[edge].path.last_call.is_some());
        let overlap = match shrinks(&edges, &[]) {
            true => Some(first_failure(&|shared| shrinks(&edges, shared))),
            false => later_call().filter(|_| self.ends_lexicographically()),
        };
        let (edge, cause) = if let Some(edge) = overlap {
            (edge, Cause::Overlap { calls: self.paths.up_to(Some(edge)).map(|it| self.paths[it].expr).collect() })
        } else {
            let hopeless = edges.iter().rev().find(|&&edge| self.paths.members.len() == 1 && !shrinks(&[edge], &[]));
            let edge = hopeless.copied().unwrap_or_else(|| first_failure(&|smaller| shrinks(smaller, &[])));
            let call = self.paths[edge].expr;
            let alone = hopeless.is_some() || self.paths.members.len() > 1;
            (edge, if alone { Cause::NoProgress { call } } else { Cause::Conflict { call } })
        };
        Fault::new(cause, self.caller(edge))
    }

    /// Whether the recursion ends, however late, as Ackermann's function and a backtracking search do.
    fn ends_lexicographically(&self) -> bool {
        let mut edges = self.paths.edges.clone();
        while !edges.is_empty() {
            let mut proof = Proof::new(self);
            let measures = self.templates(&mut proof.program, Inputs::WithoutMaxima);
            let steps: Vec<_> = edges.iter().map(|_| proof.program.wanted(price::PROGRESS, 1)).collect();
            for (&edge, step) in edges.iter().zip(&steps) {
                proof.require(&self.descent(&measures, [edge], edge, step.clone()), self.paths[edge].path, None, None);
            }
            let Some(proved) = proof.solve() else { return false };
            let level = edges.iter().zip(&steps).filter(|(_, step)| proved.solution.scaled(step) == 0);
            edges = level.map(|(&edge, _)| edge).collect();
            if edges.len() == steps.len() {
                return false;
            }
        }
        true
    }

    /// The same for what `call` passes.
    pub fn blame_at(&self, call: CallId, why: Unbounded<'a>) -> Rc<Fault<'a>> {
        match why {
            Unbounded::Word => Fault::new(Cause::Word { expr: self.paths[call].expr }, self.caller(call)),
            why => self.blame(why),
        }
    }

    /// Follows what has no bound back to what that depends on, until it comes round to itself.
    pub fn blame(&self, mut why: Unbounded<'a>) -> Rc<Fault<'a>> {
        let mut seen = FxHashSet::default();
        loop {
            let (place, suspect) = match why {
                Unbounded::Callee(fault) => return fault,
                Unbounded::Limit(limit) => return self.past(limit),
                Unbounded::Word => return self.past(Limit::Coefficient),
                Unbounded::Argument { member, slot } => ((false, member, slot), self.growing_argument(member, slot)),
                Unbounded::Result { member, slot } => ((true, member, slot), self.growing_result(member, slot)),
            };
            match suspect {
                Some((_, further)) if seen.insert(place) => why = further,
                Some((fault, _)) if !self.has_given_up() => return fault,
                _ => return self.past(Limit::Paths),
            }
        }
    }

    /// The fault if this input grows by itself, and what else it depends on.
    fn growing_argument(&self, member: usize, slot: usize) -> Option<(Rc<Fault<'a>>, Unbounded<'a>)> {
        let param = self.paths.members[member].signature.inputs.slots[slot].value;
        let arriving = self.edges_by_suspicion().into_iter().filter(|&edge| self.paths.target(edge) == member);
        let unbounded = arriving.filter_map(|edge| Some((edge, self.estimate(&self.paths[edge].inputs[slot]).err()?)));
        let is_computed = |edge: CallId| self.paths[edge].expr.children()[param].as_variable().is_none();
        let (edge, further) = unbounded.max_by_key(|&(edge, _)| {
            (self.unbounded_source(&self.paths[edge].inputs[slot]).is_some(), is_computed(edge))
        })?;
        Some((Fault::new(Cause::Argument { call: self.paths[edge].expr, param }, self.caller(edge)), further))
    }

    /// The fault if this output grows by itself, and what else it depends on.
    fn growing_result(&self, member: usize, slot: usize) -> Option<(Rc<Fault<'a>>, Unbounded<'a>)> {
        let it = &self.paths.members[member];
        let unbounded = it.exits.iter().filter_map(|(path, result)| {
            let through = self.unbounded_source(&result[slot]).filter(|&call| self.paths[call].target.is_none());
            Some((path.last_call, through, self.estimate(&result[slot]).err()?))
        });
        let (edge, through, further) =
            unbounded.max_by_key(|(edge, through, _)| (edge.is_some(), through.is_some()))?;
        let call = self.paths[edge.or(through).or(self.paths.edges.first().copied())?].expr;
        let cause = Cause::Result { call, through: through.map(|call| self.paths[call].expr) };
        Some((Fault::new(cause, it.function), further))
    }

    /// The latest call whose result is part of `form` and has no bound.
    fn unbounded_source(&self, form: &Form) -> Option<CallId> {
        let source = |size: Size| match self.paths[size].origin {
            Origin::Output { call, .. } if self.estimate_size(size).is_err() => Some(call),
            _ => None,
        };
        form.variables().filter_map(source).max()
    }
}
