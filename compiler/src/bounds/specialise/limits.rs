//! Enforces `@size` and `@cost`. A result is measured, and one that is too large is a trap. A cost is left to the machine.

use super::writer::{Writer, take};
use crate::ir::{Claim, Expr, ExprKind, Function, Type, VarId};

/// Leaves any `@calls` outermost, and puts `@cost` innermost. The analysis does not look inside that, and must see the
/// marks of the others.
pub fn enforce(function: &mut Function) {
    let mut declared = Vec::new();
    while let ExprKind::Declare { claim, limit, body } = &mut *function.body.kind {
        declared.push((*claim, take(limit), function.body.span));
        function.body = take(body);
    }
    declared.sort_by_key(|(claim, ..)| [Claim::Cost, Claim::Size, Claim::Calls].iter().position(|it| it == claim));
    for (claim, limit, span) in declared {
        let mut writer = Writer { variables: std::mem::take(&mut function.variables), span };
        let body = take(&mut function.body);
        function.body = match claim {
            Claim::Calls => writer.marked(claim, limit, body),
            Claim::Cost if matches!(*limit.kind, ExprKind::Int(_)) => writer.marked(claim, limit, body),
            _ => {
                let most = writer.declare("limit", Type::Int);
                let body = if claim == Claim::Size { measured(&mut writer, body, most) } else { body };
                writer.let_in(most, limit, writer.marked(claim, writer.read(most), body))
            }
        };
        function.variables = writer.variables;
    }
}

/// The value of `body`, unless its size is over `most`.
fn measured(writer: &mut Writer, body: Expr, most: VarId) -> Expr {
    let result = writer.declare("result", body.ty.clone());
    let size = writer.expr(ExprKind::Size(writer.read(result)), Type::Int);
    let trap = writer.trap(Claim::Size, writer.read(most), body.ty.clone());
    writer.let_in(result, body, writer.if_less(writer.read(most), size, trap, writer.read(result)))
}
