//! Arithmetic, which works on two types, and `\(…)`, which works on five. Each use has one type, which the rest of its
//! recursive group may decide. If nothing does, a number is an `Int`, and a part of a string is a `String`.

use soft_runtime::WordOp;

use super::solver::{Head, Ty};
use super::{Checked, Inference, Why};
use crate::front::names::Helper;
use crate::front::syntax::tree::ExprId;
use crate::ir::DataId;
use crate::report::{Diagnostic, Span};

pub struct Overload {
    ty: Ty,
    span: Span,
    /// A part of a string has none.
    operation: Option<WordOp>,
}

impl Inference<'_> {
    /// The type of an operator's operands.
    pub(super) fn number(&mut self, op: WordOp, span: Span) -> Ty {
        if !self.names.helpers.contains_key(&Helper::Decimal(op)) {
            return self.solver.known(Head::Int, &[]);
        }
        let ty = self.solver.unknown_at(0, None);
        self.found.overloads.push(Overload { ty, span, operation: Some(op) });
        ty
    }

    pub(super) fn interpolation(&mut self, parts: &[ExprId]) -> Checked<Ty> {
        for &part in parts {
            let ty = self.solver.unknown_at(0, None);
            self.check(part, ty, Why::Free)?;
            self.found.overloads.push(Overload { ty, span: self.tree[part].span, operation: None });
        }
        self.need(Helper::Append);
        Ok(self.string())
    }

    /// Numbers come first, since a sum may be put into a string.
    pub(super) fn resolve_overloads(&mut self) -> Checked {
        let mut overloads = std::mem::take(&mut self.found.overloads);
        overloads.sort_by_key(|overload| overload.operation.is_none());
        for Overload { ty, span, operation } in overloads {
            let head = self.solver.head(ty);
            let is_decimal = head.is_some() && head == self.names.decimal.map(Head::Data);
            match (operation, head) {
                (Some(op), _) if is_decimal => self.need(Helper::Decimal(op)),
                (Some(_), _) => {
                    let int = self.solver.known(Head::Int, &[]);
                    self.solver.unify(ty, int).map_err(|_| self.not_a_number(ty, span))?;
                }
                (None, _) if is_decimal => self.need(Helper::ShowDecimal),
                (None, Some(Head::Int)) => self.need(Helper::ShowInt),
                (None, Some(Head::Char | Head::Data(DataId::BOOL))) => {}
                (None, _) => {
                    let string = self.string();
                    self.solver.unify(ty, string).map_err(|_| self.not_text(ty, span))?;
                }
            }
        }
        Ok(())
    }

    fn not_a_number(&mut self, ty: Ty, span: Span) -> Diagnostic {
        let error = Diagnostic::error(format!("expected `Int` or `Decimal`, found `{}`", self.show(ty)))
            .label(span, "this works on numbers");
        match self.solver.head(ty) {
            Some(Head::Data(DataId::LIST)) => error.help("lists and strings are joined with `++`"),
            Some(Head::Data(DataId::NAT)) => error.help("use `add`, `sub` and `mul` for a `Nat`, or `to_int`"),
            _ => error,
        }
    }

    fn not_text(&mut self, ty: Ty, span: Span) -> Diagnostic {
        let error = Diagnostic::error(format!("a value of type `{}` cannot be put into a string", self.show(ty)))
            .label(span, "`\\(…)` takes a `String`, a `Char`, an `Int`, a `Decimal` or a `Bool`");
        match self.solver.head(ty) {
            Some(Head::Data(DataId::LIST)) => error.help("join its parts first, as in `Text.join \", \" names`"),
            Some(Head::Data(DataId::OPTION)) => error.help("give it a default with `??`"),
            Some(Head::Data(DataId::NAT)) => error.help("`to_int` turns a `Nat` into an `Int`"),
            _ => error,
        }
    }
}
