//! From a decision tree to `Case`s, with a `Join` for each large arm that several paths end in.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::Lifter;
use super::bindings::Bindings;
use super::exprs::choice;
use crate::front::patterns::{self, Decision, Node, NodeId, Place, Word};
use crate::front::syntax::tree::{Arm, ExprId, ExprKind as Source, Match, PatternId};
use crate::ir::{Branch, Comparison, Expr, ExprKind, Label, Type, VarId};
use crate::report::Span;

/// An arm of at most this many expressions is repeated rather than shared.
const SMALL_ARM: usize = 8;

/// One `case` or `fold` on its way to an expression.
pub struct Matching<'a> {
    pub decision: &'a Decision,
    arms: &'a [Arm],
    pub ty: Type,
    pub span: Span,
    /// The value of each place that the current path has reached.
    pub places: FxHashMap<Place, Expr>,
    labels: FxHashMap<usize, Label>,
}

impl<'a> Lifter<'a> {
    pub(super) fn case(&mut self, id: ExprId, over: &'a Match) -> Expr {
        let mut bindings = Bindings::default();
        let mut value = self.expr(over.value);
        let decision = &self.matches.decisions[&id];
        let looks_once = matches!(decision.nodes[decision.root], Node::Data { .. } | Node::Tuple { .. })
            && decision.arms.iter().flat_map(|arm| &arm.variables).all(|&(_, place)| place != Place::WHOLE);
        if !looks_once || matches!(*value.kind, ExprKind::Tuple(_)) {
            value = self.unbuilt(value, &mut bindings);
        }
        bindings.around(self.with_shared_arms(id, over, |this, matching| {
            matching.places.insert(Place::WHOLE, value);
            this.decide(matching, matching.decision.root)
        }))
    }

    /// Puts a value in a variable, or each part of it if it is written as a tuple, which is then never built.
    fn unbuilt(&mut self, mut value: Expr, bindings: &mut Bindings) -> Expr {
        let ExprKind::Tuple(parts) = &mut *value.kind else { return self.held(value, "value", bindings) };
        *parts = parts.drain(..).map(|part| deep(|| self.unbuilt(part, bindings))).collect();
        value
    }

    /// Wraps the `Join`s of a match around the expression that `tree` makes of its decision tree.
    pub(super) fn with_shared_arms(
        &mut self,
        id: ExprId,
        over: &'a Match,
        tree: impl FnOnce(&mut Self, &mut Matching<'a>) -> Expr,
    ) -> Expr {
        let decision = &self.matches.decisions[&id];
        let (ty, span) = (self.typing.exprs[id].clone(), self.tree[id].span);
        let shared =
            (0..over.arms.len()).filter(|&arm| decision.arms[arm].paths > 1 && !self.is_small(over.arms[arm].body));
        let shared: Vec<(usize, Label)> =
            shared.collect::<Vec<_>>().into_iter().map(|arm| (arm, self.frame.label())).collect();
        let labels = shared.iter().copied().collect();
        let mut matching = Matching { decision, arms: &over.arms, ty, span, places: FxHashMap::default(), labels };
        let body = tree(self, &mut matching);
        shared.into_iter().rev().fold(body, |body, (arm, label)| {
            let variables = self.passed(&matching, arm).into_iter();
            let params = variables.map(|(variable, _)| self.parameter(variable, &mut Bindings::default())).collect();
            let shared = self.expr(over.arms[arm].body);
            matching.expr(ExprKind::Join { label, params, shared, body })
        })
    }

    fn is_small(&self, body: ExprId) -> bool {
        let weight = |expr: ExprId| match &self.tree[expr].kind {
            Source::String(text) => 1 + text.len(),
            Source::Nat(value) => 1 + value,
            kind if kind.patterns().is_empty() => 1,
            _ => SMALL_ARM + 1,
        };
        self.tree.walk(body).take(SMALL_ARM + 1).map(weight).sum::<usize>() <= SMALL_ARM
    }

    /// The variables that a jump to a shared arm passes to it.
    fn passed(&self, matching: &Matching, arm: usize) -> Vec<(PatternId, Place)> {
        matching.decision.arms[arm]
            .variables
            .iter()
            .copied()
            .filter(|(variable, _)| self.names.used.contains(variable))
            .collect()
    }

    pub(super) fn decide(&mut self, matching: &mut Matching<'a>, node: NodeId) -> Expr {
        deep(|| match &matching.decision.nodes[node] {
            _ if !self.spend(1) => matching.expr(ExprKind::Unreachable),
            Node::Arm(arm) => self.enter(matching, *arm),
            Node::Guard { arm, otherwise } => {
                self.bind_arm(matching, *arm);
                let guard = self.expr(matching.arms[*arm].guard.expect("the arm has a guard"));
                let kind = choice(guard, self.enter(matching, *arm), self.decide(matching, *otherwise));
                matching.expr(kind)
            }
            Node::Tuple { place, branch } => {
                let value = matching.value(*place);
                self.on_tuple(matching, value, branch)
            }
            Node::Data { place, branches } => {
                let value = matching.value(*place);
                let branches = branches.iter().enumerate().map(|(constructor, branch)| {
                    let fields = self.fields(&value, constructor);
                    Branch { body: self.follow(matching, branch, &fields), fields }
                });
                let branches = branches.collect();
                matching.expr(ExprKind::Case { value, branches })
            }
            Node::Words { place, cases, otherwise } => self.on_words(matching, *place, cases, *otherwise),
            Node::Missing => unreachable!("a program with a missing pattern is not lifted"),
        })
    }

    /// Goes on down a branch, whose places are in the variables `fields`.
    pub(super) fn follow(&mut self, matching: &mut Matching<'a>, branch: &patterns::Branch, fields: &[VarId]) -> Expr {
        matching.places.extend(branch.fields.iter().copied().zip(self.frame.read_all(fields, matching.span)));
        self.decide(matching, branch.next)
    }

    fn on_tuple(&mut self, matching: &mut Matching<'a>, value: Expr, branch: &patterns::Branch) -> Expr {
        if let ExprKind::Tuple(parts) = &*value.kind {
            matching.places.extend(branch.fields.iter().copied().zip(parts.iter().cloned()));
            return self.decide(matching, branch.next);
        }
        let parts = self.fields(&value, 0);
        let body = self.follow(matching, branch, &parts);
        matching.expr(ExprKind::Split { value, parts, body })
    }

    fn on_words(
        &mut self,
        matching: &mut Matching<'a>,
        place: Place,
        cases: &[(Word, NodeId)],
        otherwise: NodeId,
    ) -> Expr {
        let value = matching.places[&place].clone();
        let bodies: Vec<Expr> = cases.iter().map(|&(_, next)| self.decide(matching, next)).collect();
        let otherwise = self.decide(matching, otherwise);
        cases.iter().zip(bodies).rev().fold(otherwise, |otherwise, (&(word, _), body)| {
            let literal = match word {
                Word::Int(value) => ExprKind::Int(value),
                Word::Char(value) => ExprKind::Char(value),
            };
            let test =
                ExprKind::Compare(Comparison::Equal, value.clone(), Expr::new(literal, value.ty.clone(), value.span));
            matching.expr(choice(Expr::new(test, Type::bool(), value.span), body, otherwise))
        })
    }

    fn bind_arm(&mut self, matching: &Matching, arm: usize) {
        let variables = &matching.decision.arms[arm].variables;
        self.spend(variables.len());
        variables.iter().for_each(|(variable, place)| self.bind(*variable, matching.places[place].clone()));
    }

    fn enter(&mut self, matching: &Matching, arm: usize) -> Expr {
        self.bind_arm(matching, arm);
        let Some(&label) = matching.labels.get(&arm) else { return self.expr(matching.arms[arm].body) };
        let args = self.passed(matching, arm).iter().map(|(_, place)| matching.places[place].clone()).collect();
        matching.expr(ExprKind::Jump { label, args })
    }
}

impl Matching<'_> {
    /// The value to take apart. One that has yet to be computed is needed only once, so it is not copied.
    fn value(&mut self, place: Place) -> Expr {
        match *self.places[&place].kind {
            ExprKind::Var(_) | ExprKind::Tuple(_) => self.places[&place].clone(),
            _ => self.places.remove(&place).expect("the place has been reached"),
        }
    }

    pub fn expr(&self, kind: ExprKind) -> Expr {
        Expr::new(kind, self.ty.clone(), self.span)
    }
}
