//! How often a closure calls each closure that it has captured.
//!
//! A capture counts that often towards the closure's size. So `twice f` is larger than two of `f`, and the calls that it
//! makes share out its size like those on the halves of a tree. Any weights are sound, as long as none is zero.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::ir::{DataId, Expr, ExprKind, FunctionId, FunctionKind, Program, Type, VarId};

const MAX_WEIGHT: usize = 64;

/// The weights that are above 1, by closure type, constructor and field.
#[derive(Default)]
pub struct CaptureWeights(FxHashMap<(DataId, usize, usize), usize>);

impl CaptureWeights {
    pub fn of(program: &Program) -> Self {
        let (mut weights, mut uses) = (FxHashMap::default(), Uses { program, of_params: FxHashMap::default() });
        for apply in program.functions.iter().filter(|function| function.kind == FunctionKind::Apply) {
            // One that counts declared calls has left its `case` to a copy.
            let ExprKind::Case { value, branches } = &*apply.body.kind else { continue };
            let Type::Data(set, _) = value.ty else { unreachable!("a closure is data") };
            for (constructor, branch) in branches.iter().enumerate() {
                let closures = branch.fields.iter().enumerate().filter(|&(_, &var)| apply[var].ty == value.ty);
                let counted = closures.map(|(field, &var)| ((set, constructor, field), uses.within(&branch.body, var)));
                weights.extend(counted.filter(|&(_, weight)| weight > 1));
            }
        }
        CaptureWeights(weights)
    }

    pub fn get(&self, ty: &Type, constructor: usize, field: usize) -> usize {
        let Type::Data(id, _) = ty else { return 1 };
        self.0.get(&(*id, constructor, field)).copied().unwrap_or(1)
    }
}

struct Uses<'a> {
    program: &'a Program,
    of_params: FxHashMap<(FunctionId, usize), usize>,
}

impl Uses<'_> {
    /// The most uses on one path, those in the functions that `var` is passed to included.
    fn within(&mut self, expr: &Expr, var: VarId) -> usize {
        let uses = deep(|| match &*expr.kind {
            ExprKind::Var(found) => usize::from(*found == var),
            ExprKind::Case { value, branches } => {
                self.within(value, var) + branches.iter().map(|it| self.within(&it.body, var)).max().unwrap_or(0)
            }
            ExprKind::Call { function, args, .. } => {
                let uses = |(param, arg): (usize, &Expr)| match arg.as_variable() {
                    Some(passed) if passed == var => self.of_param(*function, param),
                    _ => self.within(arg, var),
                };
                args.iter().enumerate().map(uses).sum()
            }
            _ => expr.children().into_iter().map(|child| self.within(child, var)).sum(),
        });
        uses.min(MAX_WEIGHT)
    }

    /// A recursive call counts as one use.
    fn of_param(&mut self, id: FunctionId, param: usize) -> usize {
        if !self.of_params.contains_key(&(id, param)) {
            let function = &self.program[id];
            self.of_params.insert((id, param), 1);
            let uses = self.within(&function.body, function.params[param]);
            self.of_params.insert((id, param), uses);
        }
        self.of_params[&(id, param)]
    }
}
