//! Records, which are data types of one constructor.

use super::Lifter;
use super::bindings::Bindings;
use crate::front::syntax::tree::{ExprId, Ident};
use crate::ir::{Expr, ExprKind};

impl Lifter<'_> {
    pub(super) fn field(&mut self, id: ExprId, record: ExprId, name: &Ident) -> Expr {
        let (record, span, mut bindings) = (self.expr(record), self.tree[id].span, Bindings::default());
        let fields = self.fields(&record, 0);
        let field = self.frame.read(fields[self.names.position(&record.ty, name)], span);
        bindings.add_parts(fields, record);
        bindings.around(field)
    }

    /// The fields are computed in the order of their declaration.
    pub(super) fn record(&mut self, id: ExprId, base: Option<ExprId>, given: &[(Ident, ExprId)]) -> Expr {
        let (ty, span, mut bindings) = (self.typing.exprs[id].clone(), self.tree[id].span, Bindings::default());
        let mut fields: Vec<Option<Expr>> = vec![None; given.len()];
        if let Some(base) = base.map(|base| self.expr(base)) {
            let kept = self.fields(&base, 0);
            fields = self.frame.read_all(&kept, span).into_iter().map(Some).collect();
            bindings.add_parts(kept, base);
        }
        for (name, value) in given {
            fields[self.names.position(&ty, name)] = Some(self.expr(*value));
        }
        let fields = fields.into_iter().map(|field| field.expect("every field has a value")).collect();
        bindings.around(Expr::new(ExprKind::Construct { constructor: 0, fields }, ty, span))
    }
}
