//! Finds the two sides of the `==` that made a test false, by running a copy of the test that gives them instead.

use soft_runtime::deep;

use crate::front::Definition;
use crate::ir::sums::Sums;
use crate::ir::{Comparison, DataId, Expr, ExprKind, Function, FunctionId, Type};
use crate::program::values::{Interface, Value};
use crate::program::{Entry, Limits, Program, compile};
use crate::report::Meter;
use crate::report::Span;

/// The most equations of one test that are looked at.
const MAX_EQUATIONS: usize = 32;

pub fn find(program: &Program, test: &Definition, arguments: &[Value], limits: &Limits) -> Option<[Value; 2]> {
    let function = &program.checked.program[test.function];
    let mut equations = vec![];
    collect(&function.body, &mut equations);
    equations.into_iter().take(MAX_EQUATIONS).find_map(|(span, ty)| {
        let result = Type::Data(DataId::OPTION, [Type::Tuple([ty.clone(), ty].into())].into());
        let mut probe = Function { result, degree: None, ..function.clone() };
        redirect(&mut probe.body, span, &probe.result);
        let sides: [Value; 2] = run(program, probe, arguments, limits)?.parts().pop()?.parts().try_into().ok()?;
        (sides[0] != sides[1]).then_some(sides)
    })
}

fn run(program: &Program, probe: Function, arguments: &[Value], limits: &Limits) -> Option<Value> {
    let mut program = program.checked.program.clone();
    let (id, types) = (FunctionId(program.functions.len()), vec![Type::Int; probe.type_params.len()]);
    let ty = probe
        .param_types()
        .collect::<Vec<_>>()
        .into_iter()
        .cloned()
        .rfold(probe.result.clone(), |to, from| Type::function(from, to));
    let interface =
        Interface::new(&probe.name, &program.data, ty.substitute(&probe.type_params, &types), Sums::Current);
    program.functions.push(probe);
    let entry =
        Entry::new(compile::executable(&program, &[id], id, &types, &Meter::default()).ok()?, interface.ok()?).ok()?;
    Some(entry.run(arguments, limits).ok()?.value)
}

/// The equations that make `expr` false if they are reached and fail, each with the type of its sides.
fn collect(expr: &Expr, equations: &mut Vec<(Span, Type)>) {
    let inner = match &*expr.kind {
        ExprKind::Compare(Comparison::Equal, left, _) => return equations.push((expr.span, left.ty.clone())),
        ExprKind::Case { value, branches } => {
            let is_conjunction = value.ty == Type::bool()
                && matches!(*branches[0].body.kind, ExprKind::Construct { constructor: 0, .. });
            is_conjunction.then_some(value).into_iter().chain(branches.iter().map(|branch| &branch.body)).collect()
        }
        ExprKind::Join { shared, body, .. } => vec![body, shared],
        _ => expr.scope().into_iter().collect(),
    };
    inner.into_iter().for_each(|inner| deep(|| collect(inner, equations)));
}

/// Makes `expr` give `Some` of the sides of the equation at `target` if it gets there, and otherwise `None`.
fn redirect(expr: &mut Expr, target: Span, ty: &Type) {
    let is_target = |it: &Expr| it.span == target && matches!(*it.kind, ExprKind::Compare(..));
    let (is_here, span) = (is_target(expr), expr.span);
    expr.ty = ty.clone();
    let tails = match &mut *expr.kind {
        ExprKind::Compare(_, left, right) if is_here => {
            let sides = Expr::new(ExprKind::Tuple(vec![left.clone(), right.clone()]), ty.parts()[0].clone(), span);
            return *expr.kind = ExprKind::Construct { constructor: 1, fields: vec![sides] };
        }
        ExprKind::Case { value, .. } if value.walk().any(is_target) => {
            *expr = value.clone();
            return deep(|| redirect(expr, target, ty));
        }
        ExprKind::Case { branches, .. } => branches.iter_mut().map(|branch| &mut branch.body).collect(),
        ExprKind::Join { shared, body, .. } => vec![body, shared],
        ExprKind::Let { body, .. } | ExprKind::Split { body, .. } => vec![body],
        ExprKind::Jump { .. } => vec![],
        _ => return *expr.kind = ExprKind::Construct { constructor: 0, fields: vec![] },
    };
    tails.into_iter().for_each(|tail| deep(|| redirect(tail, target, ty)));
}
