//! Ways through the syntax tree.

use super::tree::{Arm, ExprId, ExprKind, PatternId, PatternKind, Tree, TypeId, TypeKind};
use super::{Name, Operator};

impl ExprKind {
    pub fn children(&self) -> Vec<ExprId> {
        use ExprKind::*;
        match self {
            Name(_) | Qualified(_) | Operator(_) | Int(_) | Nat(_) | Bool(_) | Char(_) | String(_) => vec![],
            Decimal(_) | Zero | Invalid => vec![],
            Tuple(all) | List(all) | Interpolation(all) => all.clone(),
            Field(only, _) | OptionalField(only, _) | Annotated(only, _) | Fun { body: only, .. } => vec![*only],
            Record { base, fields } => base.iter().copied().chain(fields.iter().map(|&(_, value)| value)).collect(),
            Apply { function, args } => [function].into_iter().chain(args).copied().collect(),
            Let { attributes, value, body, .. } => attributes.exprs().chain([*value, *body]).collect(),
            Try { value, body, .. } => vec![*value, *body],
            If { condition, then, otherwise } => vec![*condition, *then, *otherwise],
            Case(over) | Fold(over) => [over.value].into_iter().chain(over.arms.iter().flat_map(Arm::exprs)).collect(),
            For(each) => vec![each.list, each.start, each.body],
        }
    }

    /// The patterns that this node holds.
    pub fn patterns(&self) -> Vec<PatternId> {
        match self {
            ExprKind::Fun { params, .. } => params.clone(),
            ExprKind::Let { pattern, params, .. } => [pattern].into_iter().chain(params).copied().collect(),
            ExprKind::Case(over) | ExprKind::Fold(over) => over.arms.iter().map(|arm| arm.pattern).collect(),
            ExprKind::Try { pattern, .. } => vec![*pattern],
            ExprKind::For(each) => vec![each.item, each.accumulator],
            _ => vec![],
        }
    }
}

impl PatternKind {
    pub fn children(&self) -> &[PatternId] {
        match self {
            PatternKind::Tuple(all) | PatternKind::Named(_, all) | PatternKind::BuiltIn(_, all) => all,
            PatternKind::Record(_, all) | PatternKind::Or(all) | PatternKind::Decimal(all) => all,
            PatternKind::Alias(both) => both,
            PatternKind::Annotated(only, _) => std::slice::from_ref(only),
            _ => &[],
        }
    }
}

impl TypeKind {
    pub fn children(&self) -> Vec<TypeId> {
        match self {
            TypeKind::Variable(_) => vec![],
            TypeKind::Tuple(all) | TypeKind::Named(_, all) => all.clone(),
            TypeKind::Function(param, result) => vec![*param, *result],
        }
    }
}

impl Tree {
    /// An expression and all those inside it, outermost first.
    pub fn walk(&self, root: ExprId) -> impl Iterator<Item = ExprId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&expr| pending.extend(self[expr].kind.children().into_iter().rev()))
        })
    }

    /// A pattern and all those inside it, outermost first.
    pub fn walk_pattern(&self, root: PatternId) -> impl Iterator<Item = PatternId> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&pattern| pending.extend(self[pattern].kind.children().iter().rev()))
        })
    }

    /// The variables that a pattern binds, from the left. Of several alternatives, the first speaks for all.
    pub fn variables(&self, root: PatternId) -> impl Iterator<Item = PatternId> {
        let mut pending = vec![root];
        let patterns = std::iter::from_fn(move || {
            pending.pop().inspect(|&pattern| match &self[pattern].kind {
                PatternKind::Or(alternatives) => pending.push(alternatives[0]),
                other => pending.extend(other.children().iter().rev()),
            })
        });
        patterns.filter(|&pattern| self.variable_name(pattern).is_some())
    }

    /// The variables that a pattern binds to the whole of its value, in any of its alternatives.
    pub fn whole_variables(&self, root: PatternId) -> impl Iterator<Item = PatternId> {
        let mut pending = vec![root];
        let patterns = std::iter::from_fn(move || {
            pending.pop().inspect(|&pattern| {
                if let kind @ (PatternKind::Or(_) | PatternKind::Alias(_) | PatternKind::Annotated(..)) =
                    &self[pattern].kind
                {
                    pending.extend(kind.children().iter().rev());
                }
            })
        });
        patterns.filter(|&pattern| self.variable_name(pattern).is_some())
    }

    pub fn variable_name(&self, pattern: PatternId) -> Option<&Name> {
        if let PatternKind::Variable(name) = &self[pattern].kind { Some(name) } else { None }
    }

    /// Takes the parameters of `fun`s that are the whole body as the function's own.
    pub fn all_params(&self, params: &[PatternId], mut body: ExprId) -> (Vec<PatternId>, ExprId) {
        let mut params = params.to_vec();
        while let ExprKind::Fun { params: more, body: inner } = &self[self.bare(body)].kind {
            params.extend(more);
            body = *inner;
        }
        (params, body)
    }

    /// The value and the function of `value |> function`.
    pub fn as_pipe(&self, expr: ExprId) -> Option<[ExprId; 2]> {
        let ExprKind::Apply { function, args } = &self[expr].kind else { return None };
        args[..].try_into().ok().filter(|_| matches!(self[*function].kind, ExprKind::Operator(Operator::Pipe)))
    }

    /// The expression under any annotations.
    pub fn bare(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Annotated(inner, _) = self[expr].kind {
            expr = inner;
        }
        expr
    }

    /// The pattern under any annotations.
    pub fn bare_pattern(&self, mut pattern: PatternId) -> PatternId {
        while let PatternKind::Annotated(inner, _) = self[pattern].kind {
            pattern = inner;
        }
        pattern
    }
}
