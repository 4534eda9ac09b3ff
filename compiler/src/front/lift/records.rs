//! Records, which are data types of one constructor.

use super::Lifter;
use super::bindings::Bindings;
use super::exprs::list;
use crate::front::syntax::tree::{ExprId, Ident};
use crate::ir::{Constant, Expr, ExprKind, Type};
use crate::report::Span;

impl Lifter<'_> {
    pub(super) fn field(&mut self, id: ExprId, record: ExprId, name: &Ident) -> Expr {
        let record = self.expr(record);
        self.select(record, name, self.tree[id].span)
    }

    pub(super) fn select(&mut self, record: Expr, name: &Ident, span: Span) -> Expr {
        let mut bindings = Bindings::default();
        let fields = self.fields(&record, 0);
        let field = self.frame.read(fields[self.names.position(&record.ty, name)], span);
        bindings.add_parts(fields, record);
        bindings.around(field)
    }

    /// The fields are computed in the order of their declaration.
    pub(super) fn record(&mut self, id: ExprId, base: Option<ExprId>, given: &[(Ident, ExprId)]) -> Expr {
        let (ty, span, mut bindings) = (self.typing.exprs[id].clone(), self.tree[id].span, Bindings::default());
        let mut fields: Vec<Option<Expr>> = vec![None; self.names.record(&ty).fields.len()];
        if let Some(base) = base.map(|base| self.expr(base)) {
            let kept = self.fields(&base, 0);
            fields = self.frame.read_all(&kept, span).into_iter().map(Some).collect();
            bindings.add_parts(kept, base);
        }
        for (name, value) in given {
            fields[self.names.position(&ty, name)] = Some(self.expr(*value));
        }
        let fields =
            fields.into_iter().enumerate().map(|(at, field)| field.unwrap_or_else(|| self.default(&ty, at, span)));
        let fields = fields.collect();
        bindings.around(Expr::new(ExprKind::Construct { constructor: 0, fields }, ty, span))
    }

    fn default(&mut self, record: &Type, position: usize, span: Span) -> Expr {
        let Type::Data(id, args) = record else { unreachable!("a record is a data type") };
        let data = &self.names.data[id.0];
        let default = data.record_fields().and_then(|fields| fields[position].default.as_ref());
        let ty = data.constructors[0].fields[position].substitute(&data.params, args);
        self.constant(default.expect("a field that is left out has a default"), ty, span)
    }

    pub(super) fn constant(&mut self, constant: &Constant, ty: Type, span: Span) -> Expr {
        let all = |this: &mut Self, parts: &[Constant], types: &[Type]| {
            parts.iter().zip(types.iter().cycle()).map(|(part, ty)| this.constant(part, ty.clone(), span)).collect()
        };
        let kind = match (constant, &ty) {
            _ if !self.spend(1) => ExprKind::Unreachable,
            (Constant::Int(value), _) => ExprKind::Int(*value),
            (Constant::Char(value), _) => ExprKind::Char(*value),
            (Constant::Nat(value), _) => ExprKind::Nat(*value),
            (Constant::List(elements), _) => list(all(self, elements, ty.parts())),
            (Constant::Tuple(parts), _) => ExprKind::Tuple(all(self, parts, ty.parts())),
            (&Constant::Construct { constructor, ref fields }, Type::Data(id, args)) => {
                let types = self.names.data[id.0].fields(constructor, args);
                ExprKind::Construct { constructor, fields: all(self, fields, &types) }
            }
            (Constant::Construct { .. }, _) => unreachable!("a constructor makes a data type"),
        };
        Expr::new(kind, ty, span)
    }
}
