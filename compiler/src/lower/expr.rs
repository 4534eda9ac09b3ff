//! Lowers the body of one function.

use soft_runtime::{Term, WordOp, deep};

use super::body::{Body, Join};
use super::model::{Cause, Code, Derivation, Local, Need, Site, Support, Version};
use super::state::Lowering;
use super::steps::Steps;
use crate::bounds::charges;
use crate::ir::{Branch, Claim, Comparison, Expr, ExprKind, Label, Type, VarId};

impl<'a> Body<'_, 'a> {
    pub fn expr(&mut self, expr: &Expr) -> Steps {
        if self.lowering.is_spent() {
            return self.lowering.blocked().into();
        }
        let steps = deep(|| self.rule(expr));
        // A `case` pays in the branch that is taken.
        let parts = if let ExprKind::Case { .. } = *expr.kind { 0 } else { charges::parts(expr) };
        self.lowering.paying(charges::width(parts), steps)
    }

    fn rule(&mut self, expr: &Expr) -> Steps {
        match &*expr.kind {
            ExprKind::Var(var) if self.per_use.contains(var) => {
                self.lowering.need(Need::Function(self.local(*var))).into()
            }
            ExprKind::Var(var) => self.lowering.var(self.local(*var)).into(),
            ExprKind::Int(value) => self.lowering.constant(Term::Word(*value)).into(),
            ExprKind::Char(value) => self.lowering.constant(Term::Char(*value)).into(),
            ExprKind::Nat(value) => self.lowering.natural(*value).into(),
            ExprKind::Unreachable => self.lowering.constant(Term::Stuck).into(),
            ExprKind::Reinterpret(word) => self.expr(word),
            ExprKind::Declare { claim: Claim::Cost, limit, body } if self.version == Version::Specialised => {
                let (limit, body) = (self.expr(limit), self.expr(body));
                self.lowering.within_budget(self.function.declaration(Claim::Cost, expr.span), limit, body)
            }
            ExprKind::Declare { body, .. } if self.version == Version::Specialised => self.expr(body),
            ExprKind::Trap(claim) => self.lowering.trap(self.function.declaration(*claim, expr.span)).into(),
            ExprKind::Let { value: limit, body, .. } if matches!(*body.kind, ExprKind::Trap(it) if it.is_limit()) => {
                Steps::after(self.all([body, limit]), |mut both| self.lowering.apply(both.remove(0), both).into())
            }
            // Only the specialised program has the code for these.
            ExprKind::Size(_) | ExprKind::Declare { .. } => self.lowering.blocked().into(),
            ExprKind::Compare(_, left, _)
                if self.version == Version::Source && self.lowering.types.groups.holds_map(&left.ty) =>
            {
                self.lowering.blocked().into()
            }
            ExprKind::List(_) => self.on_children(expr, Lowering::list),
            ExprKind::Tuple(_) => self.on_children(expr, Lowering::tuple),
            ExprKind::Construct { constructor, .. } => {
                let Type::Data(data, _) = expr.ty else { unreachable!("a constructor makes data") };
                self.on_children(expr, |lowering, fields| lowering.construct(data, *constructor, fields))
            }
            ExprKind::Arithmetic(operator, ..) => {
                self.on_children(expr, |lowering, operands| lowering.operate(*operator, operands))
            }
            ExprKind::Compare(comparison, left, _) => {
                let site = Site::new(Cause::Comparison, Some(expr.span));
                self.on_children(expr, |lowering, operands| lowering.compare(*comparison, &left.ty, &site, operands))
            }
            ExprKind::Apply { .. } => self.on_children(expr, |lowering, mut operands| {
                let function = operands.remove(0);
                lowering.apply(function, operands)
            }),
            ExprKind::Call { function, type_args, args } => self.call(*function, type_args, args, expr.span),
            ExprKind::Lambda { .. } => self.lambda(expr).into(),
            ExprKind::Let { body, .. } | ExprKind::Split { body, .. } => {
                let body = self.expr(body);
                self.bind(expr, body)
            }
            ExprKind::Case { value, branches } => {
                let value = self.expr(value);
                let branch = |Branch { fields, body }: &Branch| {
                    let body = self.expr(body);
                    (self.locals(fields), self.lowering.paying(charges::width(fields.len()), body))
                };
                let branches = branches.iter().map(branch).collect();
                self.lowering.select_steps(value, branches)
            }
            ExprKind::Join { label, params, shared, body } => self.join(*label, params, shared, body),
            ExprKind::Jump { label, args } => self.jump(*label, args),
        }
    }

    pub fn local(&self, var: VarId) -> Local {
        self.locals[var.0]
    }

    fn locals(&self, vars: &[VarId]) -> Vec<Local> {
        vars.iter().map(|&var| self.local(var)).collect()
    }

    pub fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Steps> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn on_children(&mut self, expr: &Expr, build: impl FnOnce(&mut Lowering<'a>, Vec<Code>) -> Code) -> Steps {
        Steps::after(self.all(expr.children()), |operands| build(self.lowering, operands).into())
    }

    /// Puts the `Let` or `Split` that `binding` starts with around another body.
    pub fn bind(&mut self, binding: &Expr, body: Steps) -> Steps {
        match &*binding.kind {
            ExprKind::Let { var, value, .. } => {
                let value = self.expr(value);
                self.lowering.let_steps(value, self.local(*var), body)
            }
            ExprKind::Split { value, parts, .. } => {
                let (value, parts) = (self.expr(value), self.locals(parts));
                self.lowering.select_steps(value, vec![(parts, body)])
            }
            _ => body,
        }
    }

    fn lambda(&mut self, mut expr: &Expr) -> Code {
        let mut params = vec![];
        while let ExprKind::Lambda { param, body } = &*expr.kind {
            params.push(self.local(*param));
            expr = body;
        }
        let body = self.expr(expr);
        let body = self.lowering.unthreaded(body);
        // The rounds were counted for calls that are made now, not for ones that a closure makes later.
        if body.mentions(self.lowering.rec) {
            self.lowering.blocked()
        } else if expr.children().into_iter().all(is_ready) {
            self.lowering.short_lambda(&params, body)
        } else {
            self.lowering.lambda(&params, body)
        }
    }

    fn join(&mut self, label: Label, params: &[VarId], shared: &Expr, body: &Expr) -> Steps {
        let (params, shared) = (self.locals(params), self.expr(shared));
        let threaded = shared.has_calls();
        let shared = if threaded { self.lowering.threaded(shared) } else { self.lowering.unthreaded(shared) };
        let free: Vec<Local> = shared.uses.locals.keys().copied().filter(|local| !params.contains(local)).collect();
        // An arm that takes nothing still waits for an argument, so that only the path taken pays for it.
        let delay = (params.is_empty() && free.is_empty()).then(|| self.lowering.plumbing("_"));
        let function = self.lowering.lambda(&[&params[..], &free, delay.as_slice()].concat(), shared);
        let arm = self.lowering.plumbing("arm");
        self.joins.insert(label, Join { arm, free, threaded });
        let body = self.expr(body);
        self.lowering.let_steps(function.into(), arm, body)
    }

    fn jump(&mut self, label: Label, args: &[Expr]) -> Steps {
        Steps::after(self.all(args), |mut arguments| {
            let (Join { arm, free, threaded }, lowering) = (&self.joins[&label], &mut *self.lowering);
            arguments.extend(lowering.vars(free));
            if arguments.is_empty() {
                arguments.push(lowering.tuple(vec![]));
            }
            let arm = lowering.var(*arm);
            let call = lowering.apply(arm, arguments);
            if *threaded { lowering.step(call, "result") } else { call.into() }
        })
    }
}

impl Lowering<'_> {
    fn operate(&mut self, operation: WordOp, operands: Vec<Code>) -> Code {
        let operation = self.constant(Term::Operation(operation));
        self.apply(operation, operands)
    }

    fn compare(&mut self, comparison: Comparison, ty: &Type, site: &Site, operands: Vec<Code>) -> Code {
        if matches!(ty, Type::Int | Type::Char) {
            return self.operate(word_comparison(comparison), operands);
        }
        let order = self.derived(Derivation::Compare, ty, Some(site), operands);
        self.support(Support::Test(comparison), [order])
    }
}

fn word_comparison(comparison: Comparison) -> WordOp {
    match comparison {
        Comparison::Equal => WordOp::Equal,
        Comparison::NotEqual => WordOp::NotEqual,
        Comparison::Less => WordOp::Less,
        Comparison::LessOrEqual => WordOp::LessOrEqual,
        Comparison::Greater => WordOp::Greater,
        Comparison::GreaterOrEqual => WordOp::GreaterOrEqual,
    }
}

/// Whether it takes no work. Any other operand must stay under its `fun`, which may never be called.
fn is_ready(operand: &Expr) -> bool {
    matches!(*operand.kind, ExprKind::Var(_) | ExprKind::Int(_) | ExprKind::Char(_) | ExprKind::Lambda { .. })
}
