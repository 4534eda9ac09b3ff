//! What the code around a fault suggests that the user meant.

use std::collections::BTreeSet;

use crate::bounds::sizes::fault::Fault;
use crate::ir::{Expr, ExprKind, Function, FunctionId, FunctionKind, Groups, Program, Type, VarId};
use crate::report::Span;

/// The most other definitions that a refusal names.
const MAX_NAMED: usize = 6;

pub struct Scene<'a> {
    pub program: &'a Program,
    pub groups: &'a Groups,
    pub fault: &'a Fault<'a>,
}

/// Whether the user can put a declaration before it.
fn can_be_declared(function: &Function) -> bool {
    matches!(function.kind, FunctionKind::Definition | FunctionKind::Local) && !function.span.in_prelude()
}

impl<'a> Scene<'a> {
    pub fn function(&self) -> &'a Function {
        &self.program[self.fault.function]
    }

    pub fn callee(&self, call: &Expr) -> &'a Function {
        let ExprKind::Call { function, .. } = *call.kind else { unreachable!("a fault is at a call") };
        &self.program[function]
    }

    /// The body of a `fun` has moved into an `apply`, so only its place tells where it was written.
    pub fn definition_around(&self, span: Span) -> &'a str {
        let before = |function: &&Function| function.span.file == span.file && function.span.start <= span.start;
        let written = self.program.functions.iter().filter(|function| function.kind != FunctionKind::Apply);
        &written.filter(before).max_by_key(|function| function.span.start).unwrap_or(self.function()).owner
    }

    /// The `def` that `span` is in.
    pub fn function_around(&self, span: Span) -> &'a Function {
        let name = self.definition_around(span);
        let is_it =
            |it: &&Function| it.kind == FunctionKind::Definition && it.name == name && it.span.file == span.file;
        self.program.functions.iter().find(is_it).unwrap_or(self.function())
    }

    /// The user's definition that answers for a fault at `span`.
    pub fn culprit(&self, span: Span) -> &'a str {
        self.definition_around(self.way_into_prelude(span).map_or(span, |call| call.span))
    }

    /// If `span` is in the prelude, the user's call that leads there. One within the group is the nearest.
    pub fn way_into_prelude(&self, span: Span) -> Option<&'a Expr> {
        if !span.in_prelude() {
            return None;
        }
        let enters = |call: &&Expr| match *call.kind {
            ExprKind::Call { function, .. } => function == self.fault.function && !call.span.in_prelude(),
            _ => false,
        };
        let within = self.members().flat_map(|member| member.body.walk()).find(enters);
        within.or(self.fault.entrance.map(|(call, _)| call))
    }

    fn members(&self) -> impl Iterator<Item = &'a Function> {
        self.groups.around(self.fault.function).iter().map(|&member| &self.program[member])
    }

    /// The definitions in the recursive group, but for those that a fault at `span` names anyway.
    pub fn partners(&self, span: Span) -> Vec<&'a str> {
        let written = self.members().filter(|member| member.kind != FunctionKind::Apply);
        let mut names: BTreeSet<&str> = written.map(|member| &*member.owner).collect();
        names.remove(self.definition_around(span));
        names.remove(self.culprit(span));
        names.into_iter().take(MAX_NAMED).collect()
    }

    /// If the group calls closures: a recursion of the user's, outside the group, that handles such closures.
    pub fn closure_builder(&self) -> Option<&'a Function> {
        let applies = self.members().filter(|member| member.kind == FunctionKind::Apply);
        let closures: BTreeSet<&Type> = applies.filter_map(|apply| apply.param_types().next()).collect();
        if closures.is_empty() {
            return None;
        }
        let handles = |&id: &FunctionId| {
            let function = &self.program[id];
            self.groups.is_recursive(id)
                && !self.groups.together(id, self.fault.function)
                && !function.span.in_prelude()
                && function.signature().flat_map(Type::walk).any(|ty| closures.contains(ty))
        };
        (0..self.program.functions.len()).map(FunctionId).find(handles).map(|id| &self.program[id])
    }

    /// The call that leads to the fault, if it passes functions: the fault may be theirs.
    pub fn call_with_functions(&self) -> Option<&'a Expr> {
        let (call, caller) = self.fault.entrance?;
        let passes_function = call.children().iter().any(|argument| self.program.is_closure(&argument.ty));
        (passes_function && self.program[caller].kind != FunctionKind::Entry).then_some(call)
    }

    /// The user's function in the recursive group: the one at fault if that is one.
    pub fn recursive_function(&self) -> Option<&'a Function> {
        [self.function()].into_iter().chain(self.members()).find(|function| can_be_declared(function))
    }

    /// The user's function whose result `call` passes for this parameter.
    pub fn maker_of(&self, call: &'a Expr, param: usize) -> Option<&'a Function> {
        let source = self.sources(call).nth(param).filter(|source| matches!(*source.kind, ExprKind::Call { .. }))?;
        Some(self.callee(source)).filter(|function| can_be_declared(function))
    }

    pub fn holds_closure(&self, ty: &Type) -> bool {
        ty.walk().any(|part| self.program.is_closure(part))
    }

    /// An argument that counts up or down, like `n - 1`, in a call where nothing with a size seems to shrink.
    pub fn counter(&self, call: &'a Expr) -> Option<&'a Expr> {
        let is_computed = |source: &&Expr| matches!(*source.kind, ExprKind::Arithmetic(..) | ExprKind::Call { .. });
        let callee = self.callee(call);
        // One that no test reads only counts the result.
        let is_tested = |param: VarId| {
            let mut tests = callee.body.walk().filter(|expr| {
                expr.ty == Type::bool() && matches!(*expr.kind, ExprKind::Compare(..) | ExprKind::Call { .. })
            });
            tests.any(|test| test.walk().any(|it| it.as_variable() == Some(param)))
        };
        let counters = self
            .sources(call)
            .zip(&callee.params)
            .filter(|&(source, &param)| source.ty == Type::Int && is_tested(param));
        counters.map(|(source, _)| source).find(is_computed)
    }

    /// The call that makes one of the arguments of `call` from a longer one and an `Int`, like `take n xs`.
    pub fn cut_by_int(&self, call: &'a Expr) -> Option<&'a Expr> {
        let steps_by_one = |expr: &Expr| match &*expr.kind {
            ExprKind::Arithmetic(_, left, right) => {
                left.as_variable().is_some() && matches!(*right.kind, ExprKind::Int(1))
            }
            _ => false,
        };
        self.made_with(call, |ty| *ty == Type::Int).filter(|cut| self.callee(cut).body.walk().any(steps_by_one))
    }

    /// The call that makes one of the arguments of `call` from a longer one and a test, like `filter keep xs`.
    pub fn selection(&self, call: &'a Expr) -> Option<&'a Expr> {
        self.made_with(call, |ty| self.program.is_closure(ty))
    }

    fn made_with(&self, call: &'a Expr, is_tool: impl Fn(&Type) -> bool) -> Option<&'a Expr> {
        self.sources(call).find(|source| match &*source.kind {
            ExprKind::Call { function, args, .. } => {
                let is_cut = |arg: &Expr| matches!(arg.ty, Type::Data(..)) && source.ty.walk().any(|it| *it == arg.ty);
                !self.groups.together(*function, self.fault.function)
                    && args.iter().any(|arg| is_tool(&arg.ty))
                    && args.iter().any(is_cut)
            }
            _ => false,
        })
    }

    /// The arguments of a call, each variable replaced by the expression that it was bound to, if any.
    fn sources(&self, call: &'a Expr) -> impl Iterator<Item = &'a Expr> {
        let bound_to = |expr: &Expr| {
            let var = expr.as_variable()?;
            self.function().body.walk().find_map(|binding| match &*binding.kind {
                ExprKind::Let { value, .. } | ExprKind::Split { value, .. } => {
                    binding.binders().contains(&&var).then_some(value)
                }
                _ => None,
            })
        };
        call.children().into_iter().map(move |argument| bound_to(argument).unwrap_or(argument).after_bindings())
    }
}
