//! What each construct costs once it is lowered. This mirrors `lower` and the runtime's table, and may only overstate.

use crate::ir::sums::Sums;
use crate::ir::{Expr, ExprKind, Function, FunctionKind, Program, Type};

/// A call of a member of a recursive group.
pub const ROUND: u64 = 1;
pub const COMPARE_WORDS: u64 = 1;
const CELL: u64 = 1;
const TEST: u64 = 1;
/// Telling `less`, `equal` and `greater` apart.
const READ_ORDER: u64 = 2 * TEST;

/// Reaching one branch of a `case`.
pub fn branch(index: usize, count: usize) -> u64 {
    Sums::Current.path(index, count).count() as u64 * TEST
}

/// What an expression in `function` does once its operands are ready, but for a callee's body or a comparison's walk.
pub fn operation(program: &Program, expr: &Expr, function: &Function) -> u64 {
    match &*expr.kind {
        ExprKind::Nat(number) => (*number as u64).saturating_add(1) * CELL,
        ExprKind::List(items) => (items.len() as u64 + 1) * CELL,
        ExprKind::Construct { .. } => match expr.ty {
            Type::Data(id, _) if program[id].constructors.len() == 1 => 0,
            _ => CELL,
        },
        ExprKind::Arithmetic(..) => 1,
        ExprKind::Compare(_, left, _) => {
            let is_direct =
                matches!(left.ty, Type::Int | Type::Char) && !program.generic_comparisons.contains(&expr.span);
            if is_direct { 0 } else { READ_ORDER + CELL }
        }
        // The idle round of a `for` builds `[]`, and a last test looks for items that are left over.
        ExprKind::Call { function: callee, .. } => {
            let callee = &program[*callee];
            if callee.kind == FunctionKind::For && !std::ptr::eq(callee, function) { CELL + TEST } else { 0 }
        }
        _ => 0,
    }
}

/// A derived comparison's own work at a constructor: it finds it in both values, and reads each field's order but the
/// last. Then it builds an order, unless it is that of the last field.
pub fn compare_constructor(index: usize, count: usize, fields: usize, is_recursive: bool) -> u64 {
    let round = if is_recursive { ROUND } else { 0 };
    round + 2 * branch(index, count) + READ_ORDER * fields.saturating_sub(1) as u64 + CELL
}
