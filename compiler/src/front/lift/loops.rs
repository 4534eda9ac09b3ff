//! `fold` and `for` as recursive functions.

use soft_runtime::deep;

use super::bindings::Bindings;
use super::exprs::construct;
use super::rebuild::substitute;
use super::{Callee, KEPT_PER_EXPR, Lifter};
use crate::front::patterns::{Node, Place};
use crate::front::syntax::tree::{Arm, ConstructorId, ExprId, ExprKind as Source, For, Ident, Match, PatternId};
use crate::ir::{Branch, Expr, ExprKind, FunctionKind, Type, VarId};
use crate::report::Span;

/// A function that folds one of its parameters, and passes the others on.
struct Recursion<'r> {
    callee: &'r Callee,
    params: &'r [VarId],
    folded: VarId,
}

impl<'a> Lifter<'a> {
    pub(super) fn for_loop(&mut self, each: &For) -> ExprKind {
        let (span, args) = (each.keyword, self.exprs(&[each.list, each.start]));
        let captures = self.captures(&[each.item, each.accumulator], &[each.body]);
        let callee = self.reserve(self.frame.type_params.clone(), captures, args.len());
        self.build(&callee, FunctionKind::For, &self.nameless(span), |this, params| {
            let mut bindings = Bindings::default();
            let list = this.frame.variable("items", args[0].ty.clone(), args[0].span);
            let item = this.parameter(each.item, &mut bindings);
            let accumulator = this.parameter(each.accumulator, &mut bindings);
            let rest = this.frame.variable("rest", args[0].ty.clone(), args[0].span);
            params.extend([list, accumulator]);
            let next = bindings.around(this.expr(each.body));
            let ty = next.ty.clone();
            let again = this.call_in_place(&callee, vec![this.frame.read(rest, args[0].span), next], span);
            let branches = vec![
                Branch { fields: vec![], body: this.frame.read(accumulator, span) },
                Branch { fields: vec![item, rest], body: Expr::new(again, ty.clone(), span) },
            ];
            Expr::new(ExprKind::Case { value: this.frame.read(list, args[0].span), branches }, ty, span)
        });
        self.call_in_place(&callee, args, span)
    }

    pub(super) fn fold(&mut self, id: ExprId, over: &'a Match) -> ExprKind {
        let (value, captures) = (self.expr(over.value), self.captured_by_arms(&over.arms));
        let callee = self.reserve(self.frame.type_params.clone(), captures, 1);
        self.build(&callee, FunctionKind::Fold, &self.nameless(over.keyword), |this, params| {
            let name = if let Source::Name(name) = &this.tree[over.value].kind { name } else { "value" };
            let folded = *params.push_mut(this.frame.variable(name, value.ty.clone(), value.span));
            this.fold_body(id, over, &Recursion { callee: &callee, params, folded })
        });
        self.call_in_place(&callee, vec![value], over.keyword)
    }

    /// A function whose whole body is a `fold` of one parameter can be that recursion itself, if the arms need all the
    /// other parameters and not that one.
    pub(super) fn as_own_recursion(
        &mut self,
        callee: &Callee,
        params: &[VarId],
        patterns: &[PatternId],
        body: ExprId,
    ) -> Option<Expr> {
        let (tree, body) = (self.tree, self.tree.bare(body));
        let Source::Fold(over) = &tree[body].kind else { return None };
        let variable = self.names.local(tree.bare(over.value))?;
        let position = patterns.iter().position(|&pattern| tree.bare_pattern(pattern) == variable)?;
        let all_used = patterns.iter().all(|&pattern| tree.variables(pattern).any(|it| self.names.used.contains(&it)));
        let folded = params[callee.captures.len() + position];
        (all_used && !self.captured_by_arms(&over.arms).contains(&variable))
            .then(|| self.fold_body(body, over, &Recursion { callee, params, folded }))
    }

    fn captured_by_arms(&mut self, arms: &[Arm]) -> Vec<PatternId> {
        let patterns: Vec<PatternId> = arms.iter().map(|arm| arm.pattern).collect();
        self.captures(&patterns, &arms.iter().flat_map(Arm::exprs).collect::<Vec<_>>())
    }

    fn nameless(&self, span: Span) -> Ident {
        Ident { name: self.owner.as_str().into(), span }
    }

    /// A call of a function that has the type parameters of the current one.
    fn call_in_place(&mut self, callee: &Callee, args: Vec<Expr>, span: Span) -> ExprKind {
        self.call(callee, self.type_args(callee, &[]), args, span)
    }

    fn fold_body(&mut self, id: ExprId, over: &'a Match, recursion: &Recursion) -> Expr {
        let value = self.frame.read(recursion.folded, self.tree[over.value].span);
        self.with_shared_arms(id, over, |this, matching| {
            let decision = matching.decision;
            let (Node::Data { branches, .. }, &Type::Data(data, _)) = (&decision.nodes[decision.root], &value.ty)
            else {
                unreachable!("a `fold` starts by looking at a data type")
            };
            let branches = branches.iter().enumerate().map(|(index, branch)| {
                let (fields, constructor) = (this.fields(&value, index), ConstructorId { data, index });
                let seen = this.results_for(&fields, constructor, &matching.ty, over.keyword);
                let whole = construct(constructor, this.frame.read_all(&seen, value.span));
                matching.places.insert(Place::WHOLE, Expr::new(whole, value.ty.clone(), value.span));
                let body = this.follow(matching, branch, &seen);
                let replaced = fields.iter().zip(&seen).rev().filter(|(field, result)| field != result);
                let body = replaced.fold(body, |body, (&field, &result)| this.recur(recursion, field, result, body));
                Branch { fields, body }
            });
            let branches = branches.collect();
            matching.expr(ExprKind::Case { value: value.clone(), branches })
        })
    }

    /// The fields as the patterns see them: a new variable of the result's type for each recursive one.
    fn results_for(&mut self, fields: &[VarId], constructor: ConstructorId, result: &Type, span: Span) -> Vec<VarId> {
        let fields = fields.iter().zip(self.names.recursive_fields(constructor));
        fields
            .map(
                |(&field, recursive)| {
                    if recursive { self.frame.variable("folded", result.clone(), span) } else { field }
                },
            )
            .collect()
    }

    /// Gives `result` the value of folding `field`. If no path through `body` needs it twice, the call stands where it
    /// is needed: then a path that does without it stops early, and one that ends with it is a tail call.
    fn recur(&mut self, recursion: &Recursion, field: VarId, result: VarId, mut body: Expr) -> Expr {
        let Recursion { callee, params, folded } = *recursion;
        if !self.spend(params.len()) {
            return body;
        }
        let crate::ir::Variable { name, ty, span, .. } = self.frame.variables[result.0].clone();
        let args =
            params.iter().map(|&param| self.frame.read(if param == folded { field } else { param }, span)).collect();
        let call = Expr::new(
            ExprKind::Call { function: callee.function, type_args: self.type_args(callee, &[]), args },
            ty,
            span,
        );
        let mut bindings = Bindings::default();
        let paid = self.meter.check().and_then(|()| self.meter.step(6 * body.walk().count()));
        let paid = paid.and_then(|()| {
            self.meter.allocate(
                body.walk().filter(|it| it.as_variable() == Some(result)).count() * params.len() * KEPT_PER_EXPR,
            )
        });
        if !self.take_from_budget(0, paid) || most_uses(&body, result) > 1 {
            bindings.add(result, call);
        } else {
            substitute(&mut body, result, &call);
            if !self.frame.unnamed.contains(&result) {
                self.frame.variables[field.0].name = name;
                self.frame.variables[field.0].span = span;
            }
        }
        bindings.around(body)
    }
}

/// The most times that one evaluation of `expr` may use `var`. Inside a `Lambda` there is no telling.
fn most_uses(expr: &Expr, var: VarId) -> usize {
    let inside = |child| deep(|| most_uses(child, var));
    match &*expr.kind {
        ExprKind::Var(found) => usize::from(*found == var),
        ExprKind::Lambda { body, .. } => 2 * inside(body).min(1),
        ExprKind::Case { value, branches } => {
            inside(value) + branches.iter().map(|it| inside(&it.body)).max().unwrap_or(0)
        }
        _ => expr.children().into_iter().map(inside).sum(),
    }
}
