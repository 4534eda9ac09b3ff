//! Operators that have both their operands.

use soft_runtime::WordOp;

use super::Lifter;
use super::bindings::Bindings;
use super::exprs::{boolean, choice, construct};
use crate::front::names::Helper;
use crate::front::syntax::Operator;
use crate::front::syntax::tree::ConstructorId;
use crate::ir::{Claim, Comparison, Expr, ExprKind, Type};
use crate::report::Span;

impl Lifter<'_> {
    pub(super) fn operation(&mut self, operator: Operator, left: Expr, right: Expr, ty: &Type, span: Span) -> Expr {
        let kind = match operator {
            Operator::Pipe => ExprKind::Apply { function: right, argument: left },
            Operator::Or => choice(left, boolean(true, span), right),
            Operator::And => choice(left, right, boolean(false, span)),
            Operator::Compare(comparison) => ExprKind::Compare(comparison, left, right),
            Operator::Default => self.with_default(left, right),
            Operator::Arithmetic(op) if *ty != Type::Int => {
                return self.call_helper(Helper::Decimal(op), vec![left, right], ty.clone(), span);
            }
            Operator::Arithmetic(op) if self.is_checked => return self.checked(op, left, right, span),
            Operator::Arithmetic(op) => ExprKind::Arithmetic(op, left, right),
            Operator::Cons => construct(ConstructorId::CONS, vec![left, right]),
            Operator::Append => unreachable!("`++` names a definition of the prelude"),
        };
        Expr::new(kind, ty.clone(), span)
    }

    /// The plain operation, behind tests of its operands, so that the analysis still sees what it computes.
    fn checked(&mut self, op: WordOp, left: Expr, right: Expr, span: Span) -> Expr {
        let mut bindings = Bindings::default();
        let [left, right] = [left, right].map(|operand| self.computed(operand, "operand", &mut bindings));
        let int = |kind| Expr::new(kind, Type::Int, span);
        let may_be = |value| !matches!(*right.kind, ExprKind::Int(literal) if literal != value);
        let divides = matches!(op, WordOp::Divide | WordOp::Remainder);
        let mut result = int(ExprKind::Arithmetic(op, left.clone(), right.clone()));
        if !divides || op == WordOp::Divide && may_be(-1) {
            let fits = self.call_helper(Helper::Fits(op), vec![left, right.clone()], Type::bool(), span);
            result = int(choice(fits, result, int(ExprKind::Trap(Claim::Overflow))));
        }
        if divides && may_be(0) {
            let is_zero =
                Expr::new(ExprKind::Compare(Comparison::Equal, right, int(ExprKind::Int(0))), Type::bool(), span);
            result = int(choice(is_zero, int(ExprKind::Trap(Claim::DivisionByZero)), result));
        }
        bindings.around(result)
    }
}
