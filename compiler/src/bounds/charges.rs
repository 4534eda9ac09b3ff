//! What each construct costs once it is lowered. This mirrors `lower` and the runtime's table, and may only overstate.

use rustc_hash::FxHashSet;

use crate::ir::sums::Sums;
use crate::ir::{Expr, ExprKind, Function, FunctionId, FunctionKind, Groups, Program, Type};

/// A call of a member of a recursive group.
pub const ROUND: u64 = 1;
pub const COMPARE_WORDS: u64 = 1;
const CELL: u64 = 1;
const TEST: u64 = 1;
/// Telling `less`, `equal` and `greater` apart.
const READ_ORDER: u64 = 2 * TEST;

/// So many parts can be put together, taken apart or passed at no cost. Beyond them, each few cost 1.
const FREE_WIDTH: usize = 64;
const PARTS_PER_COST: usize = 4;

/// A definition without parameters that has at most this many literals and constructors is made anew at each use.
const SMALL_VALUE: usize = 8;

/// Moving this many parts at once.
pub fn width(parts: usize) -> u64 {
    parts.saturating_sub(FREE_WIDTH).div_ceil(PARTS_PER_COST) as u64
}

/// The parts that an expression moves at once. For a `case`, those of its widest branch.
pub fn parts(expr: &Expr) -> usize {
    match &*expr.kind {
        ExprKind::Tuple(all)
        | ExprKind::Construct { fields: all, .. }
        | ExprKind::Call { args: all, .. }
        | ExprKind::Jump { args: all, .. } => all.len(),
        ExprKind::Split { parts, .. } => parts.len(),
        ExprKind::Case { branches, .. } => branches.iter().map(|branch| branch.fields.len()).max().unwrap_or(0),
        _ => 0,
    }
}

/// Whether a run computes this function at most once. A use of it then costs only its [`operation`].
pub fn is_constant(program: &Program, groups: &Groups, id: FunctionId) -> bool {
    let function = &program[id];
    function.params.is_empty()
        && function.kind != FunctionKind::Entry
        && !groups.is_recursive(id)
        && !is_small_value(program, &function.body)
        && !holds_function(program, &function.result)
}

fn is_small_value(program: &Program, expr: &Expr) -> bool {
    let mut pending = vec![expr];
    for _ in 0..=SMALL_VALUE {
        let Some(expr) = pending.pop() else { return true };
        match &*expr.kind {
            ExprKind::Int(_) | ExprKind::Char(_) => {}
            ExprKind::List(items) if items.is_empty() => {}
            ExprKind::Tuple(parts) | ExprKind::Construct { fields: parts, .. } => pending.extend(parts),
            ExprKind::Call { function, args, .. } if args.is_empty() => pending.push(&program[*function].body),
            _ => return false,
        }
    }
    false
}

/// Whether a value of this type can hold a function, or the closure that stands for one.
fn holds_function(program: &Program, ty: &Type) -> bool {
    let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
    while let Some(ty) = pending.pop() {
        if ty.walk().any(|part| part.is_function() || program.is_closure(part)) {
            return true;
        }
        pending.extend(ty.mentions().filter(|id| seen.insert(*id)).flat_map(|id| program[id].all_fields()));
    }
    false
}

/// Reaching one branch of a `case`.
pub fn branch(index: usize, count: usize) -> u64 {
    Sums::Current.path(index, count).count() as u64 * TEST
}

/// What an expression in `function` does once its operands are ready, but for a callee's body or a comparison's walk.
pub fn operation(program: &Program, expr: &Expr, function: &Function) -> u64 {
    let own = match &*expr.kind {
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
        // A constant that comes to a bare constructor is not kept.
        ExprKind::Call { function: callee, args, .. } if args.is_empty() => {
            if is_small_value(program, &program[*callee].body) { 0 } else { CELL }
        }
        // The idle round of a `for` builds `[]`, and a last test looks for items that are left over.
        ExprKind::Call { function: callee, .. } => {
            let callee = &program[*callee];
            if callee.kind == FunctionKind::For && !std::ptr::eq(callee, function) { CELL + TEST } else { 0 }
        }
        _ => 0,
    };
    own.saturating_add(width(parts(expr)))
}

/// A derived comparison's own work at a constructor: it finds it in both values, and reads each field's order but the
/// last. Then it builds an order, unless it is that of the last field.
pub fn compare_constructor(index: usize, count: usize, fields: usize, is_recursive: bool) -> u64 {
    let round = if is_recursive { ROUND } else { 0 };
    round + 2 * branch(index, count) + READ_ORDER * fields.saturating_sub(1) as u64 + CELL
}
