//! Finds the call or the value that is at fault, once a proof has failed.

use rustc_hash::FxHashSet;

use super::basis::Port;
use super::capacity::Failure;
use super::group::{Group, Unbounded};
use super::proof::Proof;
use super::summary::GroupSummary;
use super::template::Inputs;
use crate::bounds::sizes::fault::{Cause, Fault};
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::paths::{CallId, CallSite, Form, Origin, Paths, Sites, Size};
use crate::bounds::sizes::tuning::objective;
use crate::ir::{FunctionId, FunctionKind, Program};

pub enum Blame<'a> {
    Here(Fault<'a>),
    /// A callee has no capacity, or no bound on this output.
    Callee(CallSite<'a>, Option<usize>),
}

impl GroupSummary {
    /// Why it has no capacity, or else no bound on this output of `function`.
    pub fn blame<'a>(
        &self,
        program: &'a Program,
        sites: &Sites<'a>,
        function: FunctionId,
        output: Option<usize>,
    ) -> Blame<'a> {
        let member = sites.members.iter().position(|&it| it == function).expect("the first function is a member");
        let output = output.map(|slot| Port { member, slot });
        self.resume().settle(|group| {
            group.has_given_up.update(|so_far| so_far || self.has_given_up);
            let inquiry = Inquiry { group, paths: group.paths, program, sites };
            match (&self.capacity, output) {
                (&Err(failure), _) => inquiry.blame_failure(failure),
                (Ok(_), Some(output)) if group.facts(output).is_empty() => inquiry.blame(Unbounded::Result(output)),
                (Ok(_), _) => Blame::Here(inquiry.past(Limit::Paths)),
            }
        })
    }
}

struct Inquiry<'g, 'a> {
    group: &'g Group<'g>,
    paths: &'g Paths,
    program: &'a Program,
    sites: &'g Sites<'a>,
}

impl<'a> Inquiry<'_, 'a> {
    fn blame_failure(&self, failure: Failure) -> Blame<'a> {
        Blame::Here(match failure {
            Failure::Declaration(place) => {
                let (expr, function) = self.sites.declared[place];
                Fault::new(Cause::Word { expr }, function)
            }
            Failure::Recursion => self.blame_recursion(),
            Failure::Call(call, Unbounded::Word) => self.at(call, Cause::Word { expr: self.sites[call].expr }),
            Failure::Call(_, why) | Failure::Traversal(why) => return self.blame(why),
        })
    }

    /// A call inside a combinator is blamed through the user's call of that.
    fn at(&self, call: CallId, cause: Cause<'a>) -> Fault<'a> {
        let CallSite { expr, caller, entrance, .. } = self.sites[call];
        Fault { cause, function: caller, entrance: entrance.filter(|_| expr.span.in_prelude()) }
    }

    fn past(&self, limit: Limit) -> Fault<'a> {
        Fault::new(Cause::Limit(limit), self.sites.members[0])
    }

    /// The calls within the group, with those last that the user is the most likely to have got wrong.
    fn edges_by_suspicion(&self) -> Vec<CallId> {
        let program = self.program;
        let mut edges = self.paths.edges.clone();
        edges.sort_by_key(|&edge| {
            let (caller, callee) = (&program[self.sites[edge].caller], &program[self.sites[edge].callee]);
            let is_first_order = !caller.param_types().any(|ty| program.is_closure(ty));
            (!self.sites[edge].expr.span.in_prelude(), is_first_order, callee.kind != FunctionKind::Apply)
        });
        edges
    }

    /// Adds the calls to the proof one by one, and blames the first with which it fails.
    fn blame_recursion(&self) -> Fault<'a> {
        if self.group.has_given_up.get() {
            return self.past(Limit::Paths);
        }
        let template = self.group.measure_templates().pop().expect("there is a way to search");
        let shrinks =
            |smaller: &[CallId], shared: &[CallId]| self.group.shrinking_measure(template, smaller, shared).is_some();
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
            (edge, Cause::Overlap { calls: self.paths.up_to(Some(edge)).map(|it| self.sites[it].expr).collect() })
        } else {
            let hopeless = edges.iter().rev().find(|&&edge| !self.is_mutual() && !shrinks(&[edge], &[]));
            let edge = hopeless.copied().unwrap_or_else(|| first_failure(&|smaller| shrinks(smaller, &[])));
            let call = self.sites[edge].expr;
            let alone = hopeless.is_some() || self.is_mutual();
            (edge, if alone { Cause::NoProgress { call } } else { Cause::Conflict { call } })
        };
        self.at(edge, cause)
    }

    fn is_mutual(&self) -> bool {
        self.paths.members.len() > 1
    }

    /// Whether the recursion ends, however late, as Ackermann's function and a backtracking search do.
    fn ends_lexicographically(&self) -> bool {
        let mut edges = self.paths.edges.clone();
        while !edges.is_empty() {
            let mut proof = Proof::new(self.group);
            let measures = self.group.templates(&mut proof.program, Inputs::WithoutMaxima, self.group.basis.tested());
            let steps: Vec<_> = edges.iter().map(|_| proof.program.wanted(objective::PROGRESS, 1)).collect();
            for (&edge, step) in edges.iter().zip(&steps) {
                proof.require(
                    &self.group.descent(&measures, [edge], edge, step.clone()),
                    self.paths[edge].path,
                    None,
                    None,
                );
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

    /// Follows what has no bound back to what that depends on, until it comes round to itself.
    fn blame(&self, mut why: Unbounded) -> Blame<'a> {
        let mut seen = FxHashSet::default();
        Blame::Here(loop {
            let (place, suspect) = match why {
                Unbounded::Callee(call, slot) => return Blame::Callee(self.sites[call].clone(), Some(slot)),
                Unbounded::Limit(limit) => break self.past(limit),
                Unbounded::Word => break self.past(Limit::Coefficient),
                Unbounded::Argument(input) => ((false, input), self.growing_argument(input)),
                Unbounded::Result(output) => ((true, output), self.growing_result(output)),
            };
            match suspect {
                Some((_, further)) if seen.insert(place) => why = further,
                Some((fault, _)) if !self.group.has_given_up.get() => break fault,
                _ => break self.past(Limit::Paths),
            }
        })
    }

    /// The fault if this input grows by itself, and what else it depends on.
    fn growing_argument(&self, Port { member, slot }: Port) -> Option<(Fault<'a>, Unbounded)> {
        let param = self.paths.members[member].signature.inputs.slots[slot].value;
        let arriving = self.edges_by_suspicion().into_iter().filter(|&edge| self.paths.target(edge) == member);
        let unbounded =
            arriving.filter_map(|edge| Some((edge, self.group.estimate(&self.paths[edge].inputs[slot]).err()?)));
        let is_computed = |edge: CallId| self.sites[edge].expr.children()[param].as_variable().is_none();
        let (edge, further) = unbounded.max_by_key(|&(edge, _)| {
            (self.unbounded_source(&self.paths[edge].inputs[slot]).is_some(), is_computed(edge))
        })?;
        Some((self.at(edge, Cause::Argument { call: self.sites[edge].expr, param }), further))
    }

    /// The fault if this output grows by itself, and what else it depends on.
    fn growing_result(&self, Port { member, slot }: Port) -> Option<(Fault<'a>, Unbounded)> {
        let it = &self.paths.members[member];
        let unbounded = it.exits.iter().filter_map(|(path, result)| {
            let through = self.unbounded_source(&result[slot]).filter(|&call| self.paths[call].target.is_none());
            Some((path.last_call, through, self.group.estimate(&result[slot]).err()?))
        });
        let (edge, through, further) =
            unbounded.max_by_key(|(edge, through, _)| (edge.is_some(), through.is_some()))?;
        let call = edge.or(through).or(self.paths.edges.first().copied())?;
        let cause = Cause::Result { call: self.sites[call].expr, through: through.map(|call| self.sites[call].expr) };
        Some((self.at(call, cause), further))
    }

    /// The latest call whose result is part of `form` and has no bound.
    fn unbounded_source(&self, form: &Form) -> Option<CallId> {
        let source = |size: Size| match self.paths[size].origin {
            Origin::Output { call, .. } if self.group.estimate_size(size).is_err() => Some(call),
            _ => None,
        };
        form.variables().filter_map(source).max()
    }
}
