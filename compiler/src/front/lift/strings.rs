//! Strings, and the values that are put into them.

use super::exprs::{choice, construct, list};
use super::{KEPT_PER_EXPR, Lifter};
use crate::front::names::Helper;
use crate::front::syntax::tree::{ConstructorId, ExprId, ExprKind as Source};
use crate::ir::{DataId, Expr, ExprKind, Type};
use crate::report::Span;

/// A literal of at most this many characters is put before the rest of a string without a loop.
const SHORT_TEXT: usize = 80;

impl Lifter<'_> {
    pub(super) fn string(&mut self, text: &str, span: Span) -> Expr {
        let paid = self.meter.allocate(text.len() * KEPT_PER_EXPR);
        let text = if self.take_from_budget(0, paid) { text } else { "" };
        let characters = text.chars().map(|it| Expr::new(ExprKind::Char(it), Type::Char, span));
        Expr::new(list(characters.collect()), Type::list(Type::Char), span)
    }

    /// Joins the parts from the right, so that each is walked once, and the last not at all.
    pub(super) fn interpolation(&mut self, parts: &[ExprId], span: Span) -> Expr {
        let is_empty = |part: ExprId| matches!(&self.tree[part].kind, Source::String(text) if text.is_empty());
        let parts: Vec<ExprId> = parts.iter().copied().filter(|&part| !is_empty(part)).collect();
        let joined = self.exprs(&parts).into_iter().rfold(None, |rest, part| Some(self.before(part, rest, span)));
        joined.unwrap_or_else(|| self.string("", span))
    }

    fn before(&mut self, mut part: Expr, mut rest: Option<Expr>, whole: Span) -> Expr {
        let (string, span) = (Type::list(Type::Char), part.span);
        let cons = |rest, head| Expr::new(construct(ConstructorId::CONS, vec![head, rest]), string.clone(), whole);
        if let ExprKind::List(characters) = &mut *part.kind
            && characters.len() <= SHORT_TEXT
            && let Some(rest) = rest.take()
        {
            return characters.drain(..).rfold(rest, cons);
        }
        let text = match part.ty {
            Type::Char => return cons(rest.unwrap_or_else(|| self.string("", span)), part),
            Type::Data(DataId::LIST, _) => part,
            Type::Data(DataId::BOOL, _) => {
                Expr::new(choice(part, self.string("true", span), self.string("false", span)), string.clone(), span)
            }
            Type::Int => self.call_helper(Helper::ShowInt, vec![part], string.clone(), span),
            _ => self.call_helper(Helper::ShowDecimal, vec![part], string.clone(), span),
        };
        match rest {
            Some(rest) => self.call_helper(Helper::Append, vec![text, rest], string, whole),
            None => text,
        }
    }
}
