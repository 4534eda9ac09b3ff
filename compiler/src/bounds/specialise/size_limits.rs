//! Enforces `@size`: the result is measured, and one that is too large is a trap.

use super::writer::{Writer, take};
use crate::ir::{Claim, Expr, ExprKind, Function, Type};

pub fn enforce(function: &mut Function) {
    if let ExprKind::Declare { claim: Claim::Cost, body, .. } = &mut *function.body.kind {
        function.body = take(body);
    }
    let declared = match &mut *function.body.kind {
        ExprKind::Declare { claim: Claim::Calls, body, .. } => body,
        _ => &mut function.body,
    };
    let span = declared.span;
    let ExprKind::Declare { claim: Claim::Size, limit, body } = &mut *declared.kind else { return };
    let (mut writer, ty) = (Writer { variables: std::mem::take(&mut function.variables), span }, body.ty.clone());
    let (most, result) = (writer.declare("limit", Type::Int), writer.declare("result", ty.clone()));
    let size = writer.expr(ExprKind::Size(writer.read(result)), Type::Int);
    let trap = writer.expr(ExprKind::Trap(Claim::Size), ty);
    let checked = writer.let_in(result, take(body), writer.if_less(writer.read(most), size, trap, writer.read(result)));
    *declared = writer.let_in(most, take(limit), marked(&writer, Claim::Size, writer.read(most), checked));
    function.variables = writer.variables;
}

/// `body`, with a mark for the analysis around it.
pub fn marked(writer: &Writer, claim: Claim, limit: Expr, body: Expr) -> Expr {
    let ty = body.ty.clone();
    writer.expr(ExprKind::Declare { claim, limit, body }, ty)
}
