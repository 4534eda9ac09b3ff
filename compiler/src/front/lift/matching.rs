//! From a decision tree to `Case`s, with a `Join` for each large arm that several paths end in.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::bindings::Bindings;
use super::exprs::choice;
use super::{KEPT_PER_EXPR, Lifter};
use crate::front::patterns::{self, Decision, Entry, Node, NodeId, Place, Word};
use crate::front::syntax::tree::{Arm, ExprId, ExprKind as Source, Match, PatternId};
use crate::ir::{Branch, Comparison, Expr, ExprKind, Label, Type, VarId};
use crate::report::Span;

/// An arm of at most this many expressions is repeated rather than shared.
const SMALL_ARM: usize = 8;

/// A value is compared with at most this many literals in turn. More are first halved.
const LONGEST_CHAIN: usize = 16;

/// One `case` or `fold` on its way to an expression.
pub struct Matching<'a> {
    pub decision: &'a Decision,
    /// There are none for a pattern that cannot fail, whose result is the tuple of its `variables`.
    arms: &'a [Arm],
    variables: Vec<PatternId>,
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
        let looks_once =
            matches!(decision.nodes[decision.root], Node::Data { .. } | Node::Tuple { .. }) && !decision.names_whole;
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
        let mut matching =
            Matching { decision, arms: &over.arms, variables: vec![], ty, span, places: FxHashMap::default(), labels };
        let body = tree(self, &mut matching);
        shared.into_iter().rev().fold(body, |body, (arm, label)| {
            let variables = self.passed(&matching, arm).into_iter();
            let params = variables.map(|variable| self.parameter(variable, &mut Bindings::default())).collect();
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
    fn passed(&self, matching: &Matching, arm: usize) -> Vec<PatternId> {
        self.tree.variables(matching.arms[arm].pattern).filter(|variable| self.names.used.contains(variable)).collect()
    }

    /// Binds the variables of alternatives that together cannot fail.
    pub(super) fn destructure_alternatives(&mut self, pattern: PatternId, value: Expr, bindings: &mut Bindings) {
        let (decision, span) = (&self.matches.choices[&pattern], self.tree[pattern].span);
        let variables: Vec<PatternId> = self.tree.variables(pattern).collect();
        let types: Vec<Type> = variables.iter().map(|&variable| self.typing.patterns[variable].clone()).collect();
        let ty = if let [only] = &types[..] { only.clone() } else { Type::Tuple(types.into()) };
        let places = FxHashMap::from_iter([(Place::WHOLE, self.held(value, "value", bindings))]);
        let mut matching = Matching { decision, arms: &[], variables, ty, span, places, labels: FxHashMap::default() };
        let found = self.decide(&mut matching, decision.root);
        if let [only] = matching.variables[..] {
            return self.destructure(only, found, bindings);
        }
        let parts = self.fields(&found, 0);
        bindings.add_parts(parts.clone(), found);
        let values = self.frame.read_all(&parts, span);
        matching.variables.into_iter().zip(values).for_each(|(variable, value)| self.bind(variable, value));
    }

    pub(super) fn decide(&mut self, matching: &mut Matching<'a>, node: NodeId) -> Expr {
        deep(|| match &matching.decision.nodes[node] {
            _ if !self.spend(1) => matching.expr(ExprKind::Unreachable),
            Node::Arm(entry) => self.enter(matching, entry),
            Node::Guard { entry, otherwise } => {
                self.bind_arm(matching, entry);
                let guard = self.expr(matching.arms[entry.arm].guard.expect("the arm has a guard"));
                let kind = choice(guard, self.enter(matching, entry), self.decide(matching, *otherwise));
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
            self.take_from_budget(0, self.meter.allocate(2 * value.walk().count() * KEPT_PER_EXPR));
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
        let test = |comparison, word| {
            let literal = match word {
                Word::Int(value) => ExprKind::Int(value),
                Word::Char(value) => ExprKind::Char(value),
            };
            let test = ExprKind::Compare(comparison, value.clone(), Expr::new(literal, value.ty.clone(), value.span));
            Expr::new(test, Type::bool(), value.span)
        };
        if cases.len() > LONGEST_CHAIN && self.may_repeat(matching, otherwise) {
            let mut cases = cases.to_vec();
            cases.sort_by_key(|&(word, _)| word);
            let (lower, upper) = cases.split_at(cases.len() / 2);
            let [below, others] = [lower, upper].map(|half| self.on_words(matching, place, half, otherwise));
            return matching.expr(choice(test(Comparison::Less, upper[0].0), below, others));
        }
        let bodies: Vec<Expr> = cases.iter().map(|&(_, next)| self.decide(matching, next)).collect();
        let otherwise = self.decide(matching, otherwise);
        cases.iter().zip(bodies).rev().fold(otherwise, |otherwise, (&(word, _), body)| {
            matching.expr(choice(test(Comparison::Equal, word), body, otherwise))
        })
    }

    /// Whether the code for `node` is short enough to be written more than once.
    fn may_repeat(&self, matching: &Matching, node: NodeId) -> bool {
        let Node::Arm(Entry { arm, .. }) = matching.decision.nodes[node] else { return false };
        matching.labels.contains_key(&arm) || matching.arms.get(arm).is_some_and(|arm| self.is_small(arm.body))
    }

    fn bind_arm(&mut self, matching: &Matching, entry: &Entry) {
        let fixed = &matching.decision.arms[entry.arm].variables;
        self.spend(fixed.len() + entry.variables.len());
        for (variable, place) in fixed.iter().chain(&entry.variables) {
            self.bind(*variable, matching.places[place].clone());
        }
    }

    fn enter(&mut self, matching: &Matching, entry: &Entry) -> Expr {
        self.bind_arm(matching, entry);
        let values = |this: &Self, variables: &[PatternId]| -> Vec<Expr> {
            variables.iter().map(|&variable| this.frame.local(variable, matching.span)).collect()
        };
        match (matching.arms.get(entry.arm), matching.labels.get(&entry.arm)) {
            (None, _) if matching.variables.len() == 1 => values(self, &matching.variables).remove(0),
            (None, _) => matching.expr(ExprKind::Tuple(values(self, &matching.variables))),
            (Some(arm), None) => self.expr(arm.body),
            (Some(_), Some(&label)) => {
                matching.expr(ExprKind::Jump { label, args: values(self, &self.passed(matching, entry.arm)) })
            }
        }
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
