//! Groups a row of operands and operators by Dijkstra's shunting yard, so that a chain of any length needs no stack.

use soft_runtime::WordOp;

use super::Builder;
use crate::front::syntax::Operator;
use crate::front::syntax::tree::{Attributes, ExprId, ExprKind, PatternId};
use crate::report::{Diagnostic, Span};

pub struct Operand {
    pub prefixes: Vec<Prefix>,
    pub expr: ExprId,
}

/// An expression that lacks its last part.
pub enum Prefix {
    Let { keyword: Span, attributes: Attributes, pattern: PatternId, params: Vec<PatternId>, value: ExprId },
    Try { keyword: Span, pattern: PatternId, value: ExprId },
    Fun { keyword: Span, params: Vec<PatternId> },
    If { keyword: Span, condition: ExprId, then: ExprId },
    Minus(Span),
    Infix { left: ExprId, operator: ExprId },
}

/// Loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Keyword,
    Pipe,
    Or,
    And,
    Comparison,
    Default,
    List,
    Sum,
    Product,
    Minus,
}

impl Builder<'_> {
    /// `rest` holds each operator with the operand after it.
    pub(super) fn by_precedence(&mut self, first: Operand, rest: Vec<(ExprId, Operand)>) -> ExprId {
        let Operand { prefixes: mut waiting, expr: mut last } = first;
        for (operator, operand) in rest {
            let level = self.level(operator);
            while let Some(prefix) = waiting.pop_if(|prefix| self.ends_before(prefix, level)) {
                self.refuse_chain(&prefix, operator);
                last = self.complete(prefix, last);
            }
            waiting.push(Prefix::Infix { left: last, operator });
            waiting.extend(operand.prefixes);
            last = operand.expr;
        }
        waiting.into_iter().rev().fold(last, |last, prefix| self.complete(prefix, last))
    }

    fn level(&self, operator: ExprId) -> Level {
        match self.tree[operator].kind {
            ExprKind::Operator(Operator::Pipe) => Level::Pipe,
            ExprKind::Operator(Operator::Or) => Level::Or,
            ExprKind::Operator(Operator::And) => Level::And,
            ExprKind::Operator(Operator::Compare(_)) => Level::Comparison,
            ExprKind::Operator(Operator::Default) => Level::Default,
            ExprKind::Operator(Operator::Cons | Operator::Append) => Level::List,
            ExprKind::Operator(Operator::Arithmetic(WordOp::Add | WordOp::Subtract)) => Level::Sum,
            _ => Level::Product,
        }
    }

    fn ends_before(&self, prefix: &Prefix, next: Level) -> bool {
        let level = match prefix {
            Prefix::Infix { operator, .. } => self.level(*operator),
            Prefix::Minus(_) => Level::Minus,
            _ => Level::Keyword,
        };
        level > next || (level == next && !matches!(level, Level::Or | Level::And | Level::Default | Level::List))
    }

    fn refuse_chain(&mut self, prefix: &Prefix, next: ExprId) {
        if let Prefix::Infix { operator, .. } = *prefix
            && [operator, next].map(|operator| self.level(operator)) == [Level::Comparison; 2]
        {
            let error = Diagnostic::error("comparisons do not chain")
                .label(self.tree[next].span, "this is a second comparison")
                .label(self.tree[operator].span, "after this one")
                .help("write `a < b && b < c`, or put one of them in brackets");
            self.errors.push(error);
        }
    }

    fn complete(&mut self, prefix: Prefix, last: ExprId) -> ExprId {
        let (start, kind) = match prefix {
            Prefix::Let { keyword, attributes, pattern, params, value } => {
                (keyword, ExprKind::Let { attributes, pattern, params, value, body: last })
            }
            Prefix::Try { keyword, pattern, value } => (keyword, ExprKind::Try { pattern, value, body: last }),
            Prefix::Fun { keyword, params } => (keyword, ExprKind::Fun { params, body: last }),
            Prefix::If { keyword, condition, then } => (keyword, ExprKind::If { condition, then, otherwise: last }),
            Prefix::Infix { left, operator } => {
                (self.tree[left].span, ExprKind::Apply { function: operator, args: vec![left, last] })
            }
            Prefix::Minus(sign) => return self.negate(sign, last),
        };
        self.expr(kind, start.to(self.tree[last].span))
    }

    fn negate(&mut self, sign: Span, operand: ExprId) -> ExprId {
        let expr = &mut self.tree.exprs[operand];
        match &mut expr.kind {
            ExprKind::Int(value @ 0..) => *value = -*value,
            ExprKind::Decimal(fields) => *fields = fields.map(|field| -field),
            _ => {
                let left = self.expr(ExprKind::Zero, sign);
                let operator = self.expr(ExprKind::Operator(Operator::MINUS), sign);
                return self.complete(Prefix::Infix { left, operator }, operand);
            }
        }
        expr.span = sign.to(expr.span);
        operand
    }

    /// Checks the range of the integer literals in an expression, whose signs are all known by now.
    pub(super) fn check_integers(&mut self, root: ExprId) {
        let literal = |expr: ExprId| match self.tree[expr].kind {
            ExprKind::Int(value) => Some((value, self.tree[expr].span)),
            _ => None,
        };
        for (value, span) in self.tree.walk(root).filter_map(literal).collect::<Vec<_>>() {
            self.int(value, span);
        }
    }
}
