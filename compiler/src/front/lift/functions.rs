//! Makes functions of definitions and of `let`s.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bindings::Bindings;
use super::{Callee, Frame, Lifter, open, rebuild};
use crate::front::syntax::tree::{Attributes, ExprId, Ident, PatternId};
use crate::ir::{Expr, Function, FunctionId, FunctionKind, Type, TypeVar, UNNAMED, VarId};
use crate::report::Span;

impl Lifter<'_> {
    pub(super) fn reserve(&mut self, type_params: Vec<TypeVar>, captures: Vec<PatternId>, arity: usize) -> Rc<Callee> {
        self.take_from_budget(
            0,
            self.meter.allocate(size_of::<Function>() + 2 * self.owner.len() + 3 * size_of_val(&type_params[..])),
        );
        self.functions.push(None);
        Rc::new(Callee { function: FunctionId(self.functions.len() - 1), type_params, captures, arity })
    }

    /// The variables that `exprs` need from outside themselves and `patterns`, for the functions that they call too.
    pub(super) fn captures(&mut self, patterns: &[PatternId], exprs: &[ExprId]) -> Vec<PatternId> {
        if self.budget == 0 {
            return vec![];
        }
        let tree = self.tree;
        let inside: Vec<ExprId> = exprs.iter().flat_map(|&expr| tree.walk(expr)).collect();
        let patterns = inside.iter().flat_map(|&expr| tree[expr].kind.patterns()).chain(patterns.iter().copied());
        let bound: FxHashSet<PatternId> = patterns.flat_map(|pattern| tree.walk_pattern(pattern)).collect();
        let mut steps = 4 * (inside.len() + bound.len());
        let used = inside.iter().filter_map(|&expr| self.names.local(expr));
        let mut captures = BTreeSet::new();
        for variable in used.filter(|variable| !bound.contains(variable)).collect::<FxHashSet<_>>() {
            match self.lifted.get(&variable) {
                Some((callee, _)) => {
                    steps += callee.captures.len();
                    captures.extend(&callee.captures);
                }
                None => captures.extend([variable]),
            }
        }
        self.take_from_budget(inside.len() + captures.len(), self.meter.step(steps));
        captures.into_iter().collect()
    }

    /// Whether a `let` has parameters, or is used at several types.
    pub(super) fn is_function(&self, pattern: PatternId, params: &[PatternId], value: ExprId) -> bool {
        !self.tree.all_params(params, value).0.is_empty() || self.typing.polymorphic.contains_key(&pattern)
    }

    pub(super) fn local_function(
        &mut self,
        attributes: &Attributes,
        pattern: PatternId,
        params: &[PatternId],
        value: ExprId,
    ) {
        let tree = self.tree;
        let exprs: Vec<ExprId> = attributes.exprs().chain([value]).collect();
        let captures = self.captures(&[&[pattern], params].concat(), &exprs);
        let own = self.typing.polymorphic.get(&pattern).map_or(&[][..], Vec::as_slice);
        let arity = self.tree.all_params(params, value).0.len();
        let callee = self.reserve([&self.frame.type_params, own].concat(), captures, arity);
        self.lifted.extend(tree.variables(pattern).map(|variable| (variable, (callee.clone(), pattern))));
        let name =
            tree.variable_name(tree.bare_pattern(pattern)).cloned().unwrap_or_else(|| self.owner.as_str().into());
        self.function(
            &callee,
            FunctionKind::Local,
            &Ident { name, span: tree[pattern].span },
            attributes,
            params,
            value,
        );
    }

    pub(super) fn function(
        &mut self,
        callee: &Callee,
        kind: FunctionKind,
        name: &Ident,
        attributes: &Attributes,
        params: &[PatternId],
        body: ExprId,
    ) {
        let (patterns, body) = self.tree.all_params(params, body);
        self.build(callee, kind, name, |this, params| {
            let mut bindings = Bindings::default();
            for &pattern in &patterns {
                params.push(this.parameter(pattern, &mut bindings));
            }
            // A `fold` under a limit stays a function of its own, since its rounds are not calls.
            let is_declared = attributes.limits().next().is_some();
            let own = if is_declared { None } else { this.as_own_recursion(callee, params, &patterns, body) };
            let body = bindings.around(own.unwrap_or_else(|| this.expr(body)));
            this.declared(attributes, &params[callee.captures.len()..], &patterns, body)
        });
    }

    /// A new variable, and the bindings that take it apart as `pattern` says.
    pub(super) fn parameter(&mut self, pattern: PatternId, bindings: &mut Bindings) -> VarId {
        let span = self.tree[pattern].span;
        let var = self.frame.variable(UNNAMED, self.typing.patterns[pattern].clone(), span);
        self.destructure(pattern, self.frame.read(var, span), bindings);
        var
    }

    /// Builds a function in a frame of its own. `body` adds the parameters that follow the captures.
    pub(super) fn build(
        &mut self,
        callee: &Callee,
        kind: FunctionKind,
        name: &Ident,
        body: impl FnOnce(&mut Self, &mut Vec<VarId>) -> Expr,
    ) {
        let outer = std::mem::replace(&mut self.frame, Frame::new(callee.type_params.clone(), self.meter));
        let mut params: Vec<VarId> =
            callee.captures.iter().map(|&variable| self.parameter(variable, &mut Bindings::default())).collect();
        let mut body = body(self, &mut params);
        let mut frame = std::mem::replace(&mut self.frame, outer);
        if self.budget > 0 {
            let opened = open::records(callee.function, kind, &params, &mut body, &mut frame, &self.names.data);
            let rebuilt = opened.and_then(|()| rebuild::matched_variables(&mut body, &mut frame.variables, self.meter));
            self.take_from_budget(0, rebuilt);
        }
        let Frame { type_params, variables, .. } = frame;
        let (owner, result, span) = (self.owner.clone(), body.ty.clone(), name.span);
        let function = Function {
            name: name.name.to_string(),
            owner,
            kind,
            span,
            type_params,
            params,
            result,
            variables,
            body,
            degree: None,
            max: Default::default(),
        };
        self.functions[callee.function.0] = Some(function);
    }

    /// A type variable that `instance` leaves out is one that the caller shares, or one that nothing depends on.
    pub(super) fn type_args(&self, callee: &Callee, instance: &[(TypeVar, Type)]) -> Vec<Type> {
        let shared = |at: usize, param| self.frame.type_params.get(at) == Some(&param);
        let instance: FxHashMap<TypeVar, &Type> = instance.iter().map(|(var, ty)| (*var, ty)).collect();
        let arg = |(at, &param)| match instance.get(&param) {
            Some(&ty) => ty.clone(),
            None if shared(at, param) => Type::Var(param),
            None => Type::unit(),
        };
        callee.type_params.iter().enumerate().map(arg).collect()
    }

    /// A call, with the captures put before `args`.
    pub(super) fn call(
        &mut self,
        callee: &Callee,
        type_args: Vec<Type>,
        args: Vec<Expr>,
        span: Span,
    ) -> crate::ir::ExprKind {
        self.spend(callee.captures.len() + type_args.len());
        let args = callee.captures.iter().map(|&variable| self.frame.local(variable, span)).chain(args).collect();
        crate::ir::ExprKind::Call { function: callee.function, type_args, args }
    }
}
