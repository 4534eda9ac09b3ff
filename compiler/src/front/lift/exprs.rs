//! Expressions, form by form.

use super::Lifter;
use super::bindings::Bindings;
use crate::front::syntax::tree::{ConstructorId, ExprId, ExprKind as Source, PatternId};
use crate::ir::{Branch, Constant, Expr, ExprKind, Type, VarId};
use crate::report::Span;

impl Lifter<'_> {
    pub(super) fn expr(&mut self, id: ExprId) -> Expr {
        self.deeper(|this| this.form(id))
    }

    pub(super) fn exprs(&mut self, ids: &[ExprId]) -> Vec<Expr> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    fn form(&mut self, id: ExprId) -> Expr {
        let span = self.tree[id].span;
        let kind = match &self.tree[id].kind {
            _ if !self.spend(1) => ExprKind::Unreachable,
            Source::Int(value) => ExprKind::Int(*value as i64),
            Source::Decimal(fields) => {
                return self.constant(&Constant::decimal(*fields), self.typing.exprs[id].clone(), span);
            }
            Source::Zero if self.typing.exprs[id] == Type::Int => ExprKind::Int(0),
            Source::Zero => return self.constant(&Constant::decimal([0, 0]), self.typing.exprs[id].clone(), span),
            Source::Nat(value) => ExprKind::Nat(*value),
            Source::Char(value) => ExprKind::Char(*value),
            Source::Bool(value) => return boolean(*value, span),
            Source::String(text) => return self.string(text, span),
            Source::Interpolation(parts) => return self.interpolation(parts, span),
            Source::List(elements) => list(self.exprs(elements)),
            Source::Tuple(parts) => ExprKind::Tuple(self.exprs(parts)),
            Source::Record { base, fields } => return self.record(id, *base, fields),
            Source::Field(record, name) => return self.field(id, *record, name),
            Source::OptionalField(option, name) => self.optional_field(id, *option, name),
            Source::Annotated(inner, _) => return self.expr(*inner),
            Source::Name(_) | Source::Qualified(_) | Source::Operator(_) | Source::Apply { .. } => {
                return self.application(id);
            }
            Source::Fun { params, body } => return self.lambda(params, *body, span),
            Source::Let { .. } => return self.lets(id),
            Source::Try { pattern, value, body } => self.attempt(*pattern, *value, *body, span),
            Source::If { condition, then, otherwise } => {
                choice(self.expr(*condition), self.expr(*then), self.expr(*otherwise))
            }
            Source::Case(over) => return self.case(id, over),
            Source::Fold(over) => self.fold(id, over),
            Source::For(each) => self.for_loop(each),
            Source::Invalid => unreachable!("a program with a syntax error is not lifted"),
        };
        Expr::new(kind, self.typing.exprs[id].clone(), span)
    }

    fn lambda(&mut self, patterns: &[PatternId], body: ExprId, span: Span) -> Expr {
        let mut bindings = Bindings::default();
        let params: Vec<VarId> = patterns.iter().map(|&pattern| self.parameter(pattern, &mut bindings)).collect();
        let body = bindings.around(self.expr(body));
        self.abstracted(&params, body, span)
    }

    pub(super) fn abstracted(&self, params: &[VarId], body: Expr, span: Span) -> Expr {
        params.iter().rev().fold(body, |body, &param| {
            let ty = Type::function(self.frame.variables[param.0].ty.clone(), body.ty.clone());
            Expr::new(ExprKind::Lambda { param, body }, ty, span)
        })
    }

    /// A chain of `let`s, and what follows them.
    fn lets(&mut self, mut id: ExprId) -> Expr {
        let mut bindings = Bindings::default();
        while let Source::Let { attributes, pattern, params, value, body } = &self.tree[id].kind
            && self.spend(1)
        {
            if self.is_function(*pattern, params, *value) {
                self.local_function(attributes, *pattern, params, *value);
            } else if self.tree.variable_name(*pattern).is_some() && self.is_update(*value) {
                let fields = self.fields_of(*value, &mut bindings);
                self.frame.updated.insert(*pattern, (self.typing.exprs[*value].clone(), fields));
            } else {
                let value = self.expr(*value);
                self.destructure(*pattern, value, &mut bindings);
            }
            id = *body;
        }
        bindings.around(self.expr(id))
    }
}

pub fn list(elements: Vec<Expr>) -> ExprKind {
    if elements.is_empty() { construct(ConstructorId::NIL, vec![]) } else { ExprKind::List(elements) }
}

pub fn construct(constructor: ConstructorId, fields: Vec<Expr>) -> ExprKind {
    ExprKind::Construct { constructor: constructor.index, fields }
}

pub fn boolean(value: bool, span: Span) -> Expr {
    Expr::new(construct(ConstructorId::bool(value), vec![]), Type::bool(), span)
}

pub fn choice(condition: Expr, then: Expr, otherwise: Expr) -> ExprKind {
    ExprKind::Case { value: condition, branches: [otherwise, then].map(|body| Branch { fields: vec![], body }).into() }
}
