//! A `def`, with its attributes.

use super::bindings::Bindings;
use super::{Callee, Lifter};
use crate::front::syntax::tree::{Definition, ExprId, Ident, PatternId};
use crate::ir::{Claim, Expr, ExprKind, FunctionKind, VarId};
use crate::report::Span;

impl Lifter<'_> {
    pub(super) fn definition(&mut self, callee: &Callee, definition: &Definition) {
        let Definition { attributes, params, body, .. } = definition;
        let name = &Ident { name: self.owner.as_str().into(), span: definition.name.span };
        let mut limits: Vec<_> = attributes.limits().collect();
        limits.sort_by_key(|&(claim, ..)| claim);
        if limits.is_empty() {
            self.function(callee, FunctionKind::Definition, name, params, *body);
        } else {
            let (patterns, body) = self.tree.all_params(params, *body);
            self.build(callee, FunctionKind::Definition, name, |this, params| {
                this.declared(&limits, params, &patterns, body)
            });
        }
        let function = self.functions[callee.function.0].as_mut().expect("it has just been built");
        function.degree = attributes.degree();
    }

    /// A `fold` that is the whole body stays a function of its own here, since its rounds are not calls.
    fn declared(
        &mut self,
        limits: &[(Claim, ExprId, Span)],
        params: &mut Vec<VarId>,
        patterns: &[PatternId],
        body: ExprId,
    ) -> Expr {
        let mut bindings = Bindings::default();
        params.extend(patterns.iter().map(|&pattern| self.parameter(pattern, &mut bindings)));
        let body = bindings.around(self.expr(body));
        limits.iter().rev().fold(body, |body, &(claim, limit, span)| {
            let (limit, ty) = (self.limit(limit, params, patterns), body.ty.clone());
            Expr::new(ExprKind::Declare { claim, limit, body }, ty, span)
        })
    }

    /// A limit lies outside the bindings of the body, so it takes the parameters that it needs apart again.
    fn limit(&mut self, limit: ExprId, params: &[VarId], patterns: &[PatternId]) -> Expr {
        let (needed, mut bindings) = (self.captures(&[], &[limit]), Bindings::default());
        for (&param, &pattern) in params.iter().zip(patterns) {
            if self.tree.variables(pattern).any(|variable| needed.contains(&variable)) {
                self.destructure(pattern, self.frame.read(param, self.tree[pattern].span), &mut bindings);
            }
        }
        bindings.around(self.expr(limit))
    }
}
