//! `?.`, `??` and `let?`, each as one `Case`.

use super::Lifter;
use super::bindings::Bindings;
use crate::front::syntax::tree::{ExprId, Ident, PatternId};
use crate::ir::{Branch, DataId, Expr, ExprKind, Type};
use crate::report::Span;

const NONE: usize = 0;
const SOME: usize = 1;
const OK: usize = 0;
const ERR: usize = 1;

impl Lifter<'_> {
    pub(super) fn with_default(&mut self, value: Expr, default: Expr) -> ExprKind {
        let fields = self.fields(&value, SOME);
        let some = Branch { body: self.frame.read(fields[0], value.span), fields };
        ExprKind::Case { value, branches: vec![Branch { fields: vec![], body: default }, some] }
    }

    pub(super) fn optional_field(&mut self, id: ExprId, option: ExprId, name: &Ident) -> ExprKind {
        let (value, ty, span) = (self.expr(option), &self.typing.exprs[id], self.tree[id].span);
        let fields = self.fields(&value, SOME);
        let mut body = self.select(self.frame.read(fields[0], value.span), name, span);
        if body.ty != *ty {
            body = Expr::new(ExprKind::Construct { constructor: SOME, fields: vec![body] }, ty.clone(), span);
        }
        let branches = vec![self.passed_on(&value, NONE, ty, span), Branch { fields, body }];
        ExprKind::Case { value, branches }
    }

    pub(super) fn attempt(&mut self, pattern: PatternId, value: ExprId, body: ExprId, span: Span) -> ExprKind {
        let (value, mut bindings) = (self.expr(value), Bindings::default());
        let (success, failure) =
            if matches!(value.ty, Type::Data(DataId::OPTION, _)) { (SOME, NONE) } else { (OK, ERR) };
        let fields = self.fields(&value, success);
        self.destructure(pattern, self.frame.read(fields[0], value.span), &mut bindings);
        let body = bindings.around(self.expr(body));
        let mut branches = vec![self.passed_on(&value, failure, &body.ty, span)];
        branches.insert(success, Branch { fields, body });
        ExprKind::Case { value, branches }
    }

    /// The branch that gives the same constructor with the same fields, at the type `ty`.
    fn passed_on(&mut self, value: &Expr, constructor: usize, ty: &Type, span: Span) -> Branch {
        let fields = self.fields(value, constructor);
        let again = ExprKind::Construct { constructor, fields: self.frame.read_all(&fields, span) };
        Branch { fields, body: Expr::new(again, ty.clone(), span) }
    }
}
