//! Marks the values that the lowering may copy or box. Those loops are not in the program, but need clocks too.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::ir::{Expr, ExprKind, Function, Label, VarId};

/// A `fun` that is passed to a function may have to go in a box, and its captures with it.
pub fn mark_captured(function: &mut Function) {
    for expr in function.body.walk() {
        let ExprKind::Call { args, .. } = &*expr.kind else { continue };
        let lambdas = args.iter().map(Expr::after_bindings).filter(|arg| matches!(*arg.kind, ExprKind::Lambda { .. }));
        lambdas.flat_map(Expr::free_variables).for_each(|var| function.variables[var.0].duplicated = true);
    }
}

/// A variable that is used twice on one path is copied.
pub fn mark_shared(function: &mut Function) {
    let mut usage = Usage { shared: vec![], joins: FxHashMap::default() };
    usage.of(&function.body);
    usage.shared.iter().for_each(|var| function.variables[var.0].duplicated = true);
}

struct Usage {
    shared: Vec<VarId>,
    joins: FxHashMap<Label, BTreeSet<VarId>>,
}

impl Usage {
    /// The free variables of `expr`.
    fn of(&mut self, expr: &Expr) -> BTreeSet<VarId> {
        let mut used = deep(|| match &*expr.kind {
            ExprKind::Var(var) => BTreeSet::from([*var]),
            ExprKind::Case { value, branches } => {
                let either =
                    branches.iter().fold(BTreeSet::new(), |used, branch| union(used, self.of(&branch.body), drop));
                self.followed_by([value], either)
            }
            ExprKind::Join { label, params, shared, body } => {
                let mut free = self.of(shared);
                free.retain(|var| !params.contains(var));
                self.joins.insert(*label, free);
                self.of(body)
            }
            ExprKind::Jump { label, args } => self.followed_by(args, self.joins[label].clone()),
            _ => self.followed_by(expr.children(), BTreeSet::new()),
        });
        for var in expr.binders() {
            used.remove(var);
        }
        used
    }

    fn followed_by<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
        later: BTreeSet<VarId>,
    ) -> BTreeSet<VarId> {
        exprs.into_iter().fold(later, |used, expr| {
            let here = self.of(expr);
            union(used, here, |var| self.shared.push(var))
        })
    }
}

/// Moves the smaller set into the larger, so that a long chain of unions stays cheap.
fn union(one: BTreeSet<VarId>, other: BTreeSet<VarId>, on_both: impl FnMut(VarId)) -> BTreeSet<VarId> {
    let (small, mut large) = if one.len() < other.len() { (one, other) } else { (other, one) };
    small.into_iter().filter(|&var| !large.insert(var)).for_each(on_both);
    large
}
