//! Checks each `@calls` and `@size` against the recursive group of its definition.

use rustc_hash::FxHashSet;

use super::{Names, Target};
use crate::front::syntax::tree::{DefId, ExprId, Tree};
use crate::ir::Claim;
use crate::report::Diagnostic;

pub fn check(tree: &Tree, names: &Names) -> Vec<Diagnostic> {
    let mut diagnostics = vec![];
    for group in &names.groups {
        let members: FxHashSet<DefId> = group.iter().copied().collect();
        let is_member =
            |&expr: &ExprId| matches!(names.targets.get(expr), Some(Target::Definition(id)) if members.contains(id));
        for definition in group.iter().map(|&id| &tree[id]) {
            let name = &definition.name.name;
            for (claim, limit, span) in definition.attributes.limits() {
                if let Some(circular) = tree.walk(limit).find(is_member) {
                    let error = Diagnostic::error(format!("the limit of `{name}` depends on `{name}` itself"))
                        .label(tree[circular].span, "this leads back to it")
                        .help("work the limit out from the parameters, as in `length xs + 1` or `size tree`");
                    diagnostics.push(error);
                } else if claim == Claim::Calls && !tree.walk(definition.body).any(|expr| is_member(&expr)) {
                    let warning = Diagnostic::warning(format!("`{name}` does not call itself"))
                        .label(span, "so this bounds no loop")
                        .help("put it on the definition that does; if that is a `let`, make it a `def`");
                    diagnostics.push(warning);
                }
            }
        }
    }
    diagnostics
}
