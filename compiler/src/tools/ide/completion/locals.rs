//! The variables that are in scope at a place.

use super::offer::Completion;
use crate::front::syntax::tree::{ExprId, ExprKind, PatternId, Tree};
use crate::front::types::show;
use crate::tools::ide::document::Document;
use crate::tools::ide::outline::Kind;

impl Document {
    /// Innermost first.
    pub(super) fn locals(&self, offset: u32) -> Vec<Completion> {
        let (tree, typing) = (&self.analysis.loaded.tree, &self.analysis.typing);
        let Some((_, id)) = self.at(offset, self.definitions().map(|id| (tree[id].span, id))) else { return vec![] };
        let (mut binders, mut around) = (tree[id].params.clone(), Some(tree[id].body));
        while let Some(expr) = around {
            let started = tree[expr].kind.children().into_iter().filter(|&child| tree[child].span.start <= offset);
            around =
                started.max_by_key(|&child| tree[child].span.start).filter(|&child| offset <= tree[child].span.end);
            binders.extend(around.into_iter().flat_map(|child| bound_in(tree, expr, child)));
        }
        let variables: Vec<_> = binders.into_iter().flat_map(|pattern| tree.variables(pattern)).collect();
        let offer = |variable: PatternId| {
            let detail = typing.patterns.get(variable).map(|ty| show(&self.analysis.names.data, ty));
            Some(Completion { detail, ..Completion::new(tree.variable_name(variable)?, Kind::Variable) })
        };
        variables.into_iter().rev().filter_map(offer).collect()
    }
}

/// The patterns of `parent` whose variables `child` can see.
fn bound_in(tree: &Tree, parent: ExprId, child: ExprId) -> Vec<PatternId> {
    let kind = &tree[parent].kind;
    match kind {
        ExprKind::Let { pattern, body, .. } if child == *body => vec![*pattern],
        ExprKind::Let { attributes, params, value, .. } if attributes.exprs().any(|limit| limit == child) => {
            tree.all_params(params, *value).0
        }
        ExprKind::Let { params, .. } if params.is_empty() => vec![],
        ExprKind::Try { value, .. } if child == *value => vec![],
        ExprKind::For(each) if child != each.body => vec![],
        ExprKind::Case(over) | ExprKind::Fold(over) => {
            over.arms.iter().filter(|arm| arm.exprs().any(|expr| expr == child)).map(|arm| arm.pattern).collect()
        }
        _ => kind.patterns(),
    }
}
