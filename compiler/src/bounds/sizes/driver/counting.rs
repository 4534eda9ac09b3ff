//! Guesses from its text whether following `Int`s would improve the bounds of a group.
//!
//! Most `Int`s are only data, and following them takes time. A wrong guess loses no program, since a group that fails
//! without them is tried again with them.

use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits::Limit;
use crate::ir::{Expr, ExprKind, Function, FunctionId, Type};

#[derive(Clone, Copy, Default)]
pub struct Counting {
    /// It has a loop with a counter, as `take` has, or passes an `Int` to one, or tests a size.
    pub depends_on_ints: bool,
    /// It may give an `Int` that a loop has added up, as `length` does.
    measures: bool,
}

impl Counting {
    pub(super) fn of(context: &mut Context, group: &[FunctionId]) -> Result<Counting, Limit> {
        let (program, groups) = (context.program, context.groups);
        let (mut counts, mut has_a_size, mut tests) = (false, false, false);
        for &id in group {
            counts |= has_a_counter(id, &program[id]);
            tests |= program[id].body.walk().any(|expr| compared_ints(expr).is_some());
            for &callee in groups.callees(id).iter().filter(|&&callee| !groups.together(id, callee)) {
                let (theirs, callee) = (context.outline(callee)?.counting, &program[callee]);
                let takes_int = callee.param_types().any(|ty| *ty == Type::Int);
                let takes_function = callee.param_types().any(|ty| program.is_closure(ty));
                let is_test = callee.result == Type::bool();
                counts |= theirs.depends_on_ints && (takes_int || takes_function || is_test);
                has_a_size |= theirs.measures;
                tests |= is_test && takes_int;
            }
        }
        let gives_int = group.iter().any(|&id| program[id].result == Type::Int);
        Ok(Counting {
            depends_on_ints: counts || (has_a_size && tests),
            measures: gives_int && (has_a_size || groups.is_recursive(group[0])),
        })
    }
}

fn compared_ints(expr: &Expr) -> Option<[&Expr; 2]> {
    match &*expr.kind {
        ExprKind::Compare(_, left, right) if left.ty == Type::Int => Some([left, right]),
        _ => None,
    }
}

/// Whether it tests a parameter that it changes when it calls itself.
fn has_a_counter(id: FunctionId, function: &Function) -> bool {
    let tested: Vec<_> =
        function.body.walk().filter_map(compared_ints).flatten().filter_map(Expr::as_variable).collect();
    function.body.walk().any(|expr| match &*expr.kind {
        ExprKind::Call { function: callee, args, .. } if *callee == id => function
            .params
            .iter()
            .zip(args)
            .any(|(param, arg)| arg.as_variable() != Some(*param) && tested.contains(param)),
        _ => false,
    })
}
