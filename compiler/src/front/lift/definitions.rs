//! A `def`, and the limits that it or a local function declares.

use super::bindings::Bindings;
use super::{Callee, Lifter};
use crate::front::syntax::tree::{AttributeKind, Attributes, Definition, ExprId, Ident, PatternId};
use crate::ir::{Expr, ExprKind, FunctionKind, VarId};

impl Lifter<'_> {
    pub(super) fn definition(&mut self, callee: &Callee, definition: &Definition) {
        let Definition { attributes, params, body, .. } = definition;
        let name = &Ident { name: self.owner.as_str().into(), span: definition.name.span };
        self.is_checked = attributes.find(AttributeKind::Checked).is_some();
        self.function(callee, FunctionKind::Definition, name, attributes, params, *body);
        let function = self.functions[callee.function.0].as_mut().expect("it has just been built");
        (function.degree, function.max) = (attributes.degree(), attributes.max());
    }

    /// `body` inside its limits. `params` are the variables of `patterns`.
    pub(super) fn declared(
        &mut self,
        attributes: &Attributes,
        params: &[VarId],
        patterns: &[PatternId],
        body: Expr,
    ) -> Expr {
        let mut limits: Vec<_> = attributes.limits().collect();
        limits.sort_by_key(|&(claim, ..)| claim);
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
