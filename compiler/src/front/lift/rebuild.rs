//! Where a variable is used after it has been matched, puts it together again from its fields.
//!
//! The core is affine, so keeping the original would take a copy, which is a loop and can raise the degree.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::KEPT_PER_EXPR;
use crate::ir::{Branch, Expr, ExprKind, Label, Type, VarId, Variable};
use crate::report::{Meter, Span, Spent};

struct Rebuilder<'a> {
    variables: &'a mut Vec<Variable>,
    meter: &'a Meter,
    /// What stands for each variable that the current path has taken apart, or has found a second name for.
    known: FxHashMap<VarId, ExprKind>,
    /// The matched variables that each shared arm takes after its own parameters.
    passed: FxHashMap<Label, Vec<VarId>>,
    jumped_to: FxHashSet<Label>,
}

pub fn matched_variables(body: &mut Expr, variables: &mut Vec<Variable>, meter: &Meter) -> Result<(), Spent> {
    let (known, passed, jumped_to) = Default::default();
    Rebuilder { variables, meter, known, passed, jumped_to }.expr(body);
    meter.check()
}

impl Rebuilder<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if self.meter.step(4).is_err() {
            return;
        }
        let span = expr.span;
        let replacement = deep(|| match &mut *expr.kind {
            ExprKind::Var(var) => self.known.get(var).cloned().map(|kind| self.rebuilt(kind, expr.ty.clone(), span)),
            ExprKind::Case { value, branches } => {
                self.take_apart(value, branches.iter_mut().map(|Branch { fields, body }| (&fields[..], body)).collect())
            }
            ExprKind::Split { value, parts, body } => self.take_apart(value, vec![(parts, body)]),
            ExprKind::Join { label, params, shared, body } => self.join(*label, params, shared, body),
            kind => {
                if let ExprKind::Jump { label, args } = kind {
                    self.jumped_to.insert(*label);
                    args.extend(self.read_all(&self.passed[label], span));
                }
                expr.children_mut().into_iter().for_each(|child| self.expr(child));
                None
            }
        });
        if let Some(replacement) = replacement {
            *expr = replacement;
        }
    }

    fn rebuilt(&mut self, kind: ExprKind, ty: Type, span: Span) -> Expr {
        let mut rebuilt = Expr::new(kind, ty, span);
        rebuilt.children_mut().into_iter().for_each(|field| field.span = span);
        if self.meter.allocate(rebuilt.children().len() * KEPT_PER_EXPR).is_ok() {
            self.expr(&mut rebuilt);
        }
        rebuilt
    }

    /// If the variable has been taken apart before, returns the branch that is known to be taken.
    fn take_apart(&mut self, value: &mut Expr, mut branches: Vec<(&[VarId], &mut Expr)>) -> Option<Expr> {
        let was_variable = value.as_variable().is_some();
        self.expr(value);
        let (constructor, parts) = match &*value.kind {
            ExprKind::Construct { constructor, fields } if was_variable => (*constructor, fields),
            ExprKind::Tuple(parts) if was_variable => (0, parts),
            _ => {
                branches
                    .into_iter()
                    .enumerate()
                    .for_each(|(index, (fields, body))| self.branch(value, index, fields, body));
                return None;
            }
        };
        let (fields, body) = branches.swap_remove(constructor);
        self.known.extend(fields.iter().zip(parts).map(|(&field, part)| (field, (*part.kind).clone())));
        self.expr(body);
        Some(take(body))
    }

    fn branch(&mut self, value: &Expr, constructor: usize, fields: &[VarId], body: &mut Expr) {
        let Some(var) = value.as_variable() else { return self.expr(body) };
        let fields = self.read_all(fields, value.span);
        let is_tuple = matches!(value.ty, Type::Tuple(_));
        self.known
            .insert(var, if is_tuple { ExprKind::Tuple(fields) } else { ExprKind::Construct { constructor, fields } });
        self.expr(body);
        self.known.remove(&var);
    }

    /// Makes each variable that `body` matches and `shared` uses a parameter. Returns `body` if it never jumps.
    fn join(&mut self, label: Label, params: &mut Vec<VarId>, shared: &mut Expr, body: &mut Expr) -> Option<Expr> {
        self.expr(shared);
        self.meter.check().ok()?;
        let (size, (matched, steps)) = (shared.walk().count(), matched_in_tail(body));
        let passed: Vec<VarId> = shared.free_variables().intersection(&matched).copied().collect();
        self.meter.step(steps + size * (6 + passed.len())).ok()?;
        for &var in &passed {
            self.variables.push(self.variables[var.0].clone());
            let param = *params.push_mut(VarId(self.variables.len() - 1));
            substitute(shared, var, &self.read_all(&[param], shared.span)[0]);
        }
        self.passed.insert(label, passed);
        self.expr(body);
        (!self.jumped_to.contains(&label)).then(|| take(body))
    }

    fn read_all(&self, vars: &[VarId], span: Span) -> Vec<Expr> {
        vars.iter().map(|&var| Expr::new(ExprKind::Var(var), self.variables[var.0].ty.clone(), span)).collect()
    }
}

pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::new(ExprKind::Unreachable, Type::unit(), expr.span))
}

/// The variables that are taken apart on the way to some jump out of `expr`, and the steps that finding them took.
fn matched_in_tail(expr: &Expr) -> (BTreeSet<VarId>, usize) {
    let (mut matched, mut pending, mut steps) = (BTreeSet::new(), vec![expr], 0);
    while let Some(expr) = pending.pop() {
        steps += 1;
        match &*expr.kind {
            ExprKind::Case { value, branches } => {
                matched.extend(value.as_variable());
                pending.extend(branches.iter().map(|branch| &branch.body));
            }
            ExprKind::Split { value, body, .. } => {
                matched.extend(value.as_variable());
                pending.push(body);
            }
            ExprKind::Let { body, .. } | ExprKind::Join { body, .. } => pending.push(body),
            _ => {}
        }
    }
    (matched, steps)
}

/// Puts `value`, which binds nothing, at each use of `var`.
pub fn substitute(expr: &mut Expr, var: VarId, value: &Expr) {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        if expr.as_variable() == Some(var) {
            expr.kind.clone_from(&value.kind);
        } else {
            pending.extend(expr.children_mut());
        }
    }
}
