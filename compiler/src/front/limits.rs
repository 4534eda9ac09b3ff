//! Checks each `@cost`, `@calls` and `@size` against the recursive group of its function.

use crate::ir::{Claim, Expr, ExprKind, FunctionId, Groups, Program};
use crate::report::Diagnostic;

pub fn check(program: &Program) -> Vec<Diagnostic> {
    let (mut groups, mut diagnostics) = (None, vec![]);
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        let (name, mut declared) = (&function.name, &function.body);
        while let ExprKind::Declare { claim, limit, body } = &*declared.kind {
            let groups = groups.get_or_insert_with(|| Groups::of(program));
            let leads_back =
                |expr: &&Expr| matches!(*expr.kind, ExprKind::Call { function, .. } if groups.together(id, function));
            if let Some(circular) = limit.walk().find(leads_back) {
                let error = Diagnostic::error(format!("the limit of `{name}` depends on `{name}` itself"))
                    .label(circular.span, "this leads back to it")
                    .help("work the limit out from the parameters, as in `length xs + 1` or `size tree`");
                diagnostics.push(error);
            } else if *claim == Claim::Calls && !groups.is_recursive(id) {
                let warning = Diagnostic::warning(format!("`{name}` does not call itself"))
                    .label(declared.span, "so this bounds no loop")
                    .help("put it on the `def` or the `let` that does");
                diagnostics.push(warning);
            }
            declared = body;
        }
    }
    diagnostics
}
