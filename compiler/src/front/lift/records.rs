//! Records, which are data types of one constructor.

use soft_runtime::deep;

use super::bindings::Bindings;
use super::exprs::list;
use super::{KEPT_PER_EXPR, Lifter};
use crate::front::syntax::tree::{ExprId, ExprKind as Source, Ident};
use crate::ir::{Constant, Expr, ExprKind, Type, VarId};
use crate::report::Span;

impl Lifter<'_> {
    pub(super) fn field(&mut self, id: ExprId, record: ExprId, name: &Ident) -> Expr {
        let span = self.tree[id].span;
        if let Some((ty, fields)) = self.updated(record) {
            return self.frame.read(fields[self.names.position(ty, name)], span);
        }
        let record = self.expr(record);
        self.select(record, name, span)
    }

    pub(super) fn select(&mut self, record: Expr, name: &Ident, span: Span) -> Expr {
        let (position, mut bindings) = (self.names.position(&record.ty, name), Bindings::default());
        let field = self.frame.variable(&name.name, self.field_type(&record.ty, position), record.span);
        self.frame.selections.insert(field, position);
        bindings.add_parts(vec![field], record);
        bindings.around(self.frame.read(field, span))
    }

    fn updated(&self, id: ExprId) -> Option<&(Type, Vec<VarId>)> {
        self.frame.updated.get(&self.names.local(id)?)
    }

    pub(super) fn is_update(&self, id: ExprId) -> bool {
        matches!(self.tree[id].kind, Source::Record { base: Some(_), .. })
    }

    /// A variable for each field of a record. An update is not built only to be taken apart.
    pub(super) fn fields_of(&mut self, id: ExprId, bindings: &mut Bindings) -> Vec<VarId> {
        if let Some(fields) = self.updated(id).map(|(_, fields)| fields.clone()) {
            self.take_from_budget(0, self.meter.allocate(size_of_val(&fields[..])));
            return fields;
        }
        let Source::Record { base: Some(base), fields: given } = &self.tree[id].kind else {
            let record = self.expr(id);
            let fields = self.fields(&record, 0);
            bindings.add_parts(fields.clone(), record);
            return fields;
        };
        let (mut fields, ty) = (deep(|| self.fields_of(*base, bindings)), &self.typing.exprs[id]);
        let mut given: Vec<_> =
            given.iter().map(|(name, value)| (self.names.position(ty, name), name, *value)).collect();
        given.sort_by_key(|&(position, ..)| position);
        for (position, name, value) in given {
            let value = self.expr(value);
            fields[position] = self.held(value, &name.name, bindings).as_variable().expect("it is held in one");
        }
        fields
    }

    fn field_type(&self, record: &Type, position: usize) -> Type {
        let Type::Data(id, args) = record else { unreachable!("a record is a data type") };
        let data = &self.names.data[id.0];
        data.constructors[0].fields[position].substitute(&data.params, args)
    }

    /// The fields are computed in the order of their declaration.
    pub(super) fn record(&mut self, id: ExprId, base: Option<ExprId>, given: &[(Ident, ExprId)]) -> Expr {
        let (ty, span, mut bindings) = (self.typing.exprs[id].clone(), self.tree[id].span, Bindings::default());
        let mut fields: Vec<Option<Expr>> = vec![None; self.names.record(&ty).fields.len()];
        if let Some(base) = base {
            let kept = self.fields_of(base, &mut bindings);
            self.take_from_budget(0, self.meter.allocate(kept.len() * KEPT_PER_EXPR));
            fields = self.frame.read_all(&kept, span).into_iter().map(Some).collect();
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
        let Type::Data(id, _) = record else { unreachable!("a record is a data type") };
        let default = self.names.data[id.0].record_fields().and_then(|fields| fields[position].default.as_ref());
        let ty = self.field_type(record, position);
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
                let types = self.frame.field_types(&self.names.data[id.0], constructor, args);
                ExprKind::Construct { constructor, fields: all(self, fields, &types) }
            }
            (Constant::Construct { .. }, _) => unreachable!("a constructor makes a data type"),
        };
        Expr::new(kind, ty, span)
    }
}
