//! Patterns that always match, as a row of `Let`s, `Split`s and `Case`s of one branch.

use soft_runtime::deep;

use super::{KEPT_PER_EXPR, Lifter};
use crate::front::syntax::tree::{PatternId, PatternKind};
use crate::ir::{Branch, DataId, Expr, ExprKind, Type, VarId};

/// Bindings that wait for their body, outermost first.
#[derive(Default)]
pub struct Bindings(Vec<(Binder, Expr)>);

enum Binder {
    Let(VarId),
    Parts(Vec<VarId>),
}

impl Bindings {
    pub fn add(&mut self, var: VarId, value: Expr) {
        self.0.push((Binder::Let(var), value));
    }

    /// Takes apart a tuple, or a value of a type with one constructor.
    pub fn add_parts(&mut self, parts: Vec<VarId>, value: Expr) {
        self.0.push((Binder::Parts(parts), value));
    }

    pub fn around(self, body: Expr) -> Expr {
        self.0.into_iter().rev().fold(body, |body, (binder, value)| {
            let (ty, span) = (body.ty.clone(), value.span.cover(body.span));
            let kind = match (binder, &value.ty) {
                (Binder::Let(var), _) => ExprKind::Let { var, value, body },
                (Binder::Parts(parts), Type::Tuple(_)) => ExprKind::Split { value, parts, body },
                (Binder::Parts(fields), _) => ExprKind::Case { value, branches: vec![Branch { fields, body }] },
            };
            Expr::new(kind, ty, span)
        })
    }
}

impl Lifter<'_> {
    pub(super) fn destructure(&mut self, pattern: PatternId, mut value: Expr, bindings: &mut Bindings) {
        let pattern = self.tree.bare_pattern(pattern);
        let (kind, span) = (&self.tree[pattern].kind, self.tree[pattern].span);
        let ty = value.ty.clone();
        let parts = match (kind, &mut *value.kind) {
            _ if self.budget == 0 => return self.tree.variables(pattern).for_each(|it| self.bind_to_nothing(it)),
            (PatternKind::Variable(_) | PatternKind::Wildcard, _) => {
                let value = self.held(value, "unused", bindings);
                return self.bind(pattern, value);
            }
            (&PatternKind::Alias([whole, inner]), _) => {
                let value = self.held(value, "whole", bindings);
                self.bind(whole, value.clone());
                return deep(|| self.destructure(inner, value, bindings));
            }
            (PatternKind::Or(_), _) => return self.destructure_alternatives(pattern, value, bindings),
            (_, ExprKind::Tuple(parts)) => std::mem::take(parts),
            _ => {
                let parts = self.fields(&value, 0);
                bindings.add_parts(parts.clone(), value);
                self.frame.read_all(&parts, span)
            }
        };
        let mut parts: Vec<Option<Expr>> = parts.into_iter().map(Some).collect();
        for (position, part) in self.names.parts(self.tree, pattern, &ty) {
            let value = parts[position].take().expect("no field is named twice");
            deep(|| self.destructure(part, value, bindings));
        }
    }

    fn bind_to_nothing(&mut self, variable: PatternId) {
        let (ty, span) = (self.typing.patterns[variable].clone(), self.tree[variable].span);
        self.frame.locals.insert(variable, Expr::new(ExprKind::Unreachable, ty, span));
    }

    /// A variable that holds `value`. A new one is called `name`, until a pattern binds it.
    pub(super) fn held(&mut self, value: Expr, name: &str, bindings: &mut Bindings) -> Expr {
        if value.as_variable().is_some() {
            return value;
        }
        let (var, span) = (self.frame.variable(name, value.ty.clone(), value.span), value.span);
        bindings.add(var, value);
        self.frame.read(var, span)
    }

    /// Makes a variable of the source stand for `value`.
    pub(super) fn bind(&mut self, variable: PatternId, value: Expr) {
        let Some(name) = self.tree.variable_name(variable) else { return };
        if let Some(var) = value.as_variable().filter(|var| self.frame.unnamed.remove(var)) {
            self.frame.variables[var.0].name = name.to_string();
            self.frame.variables[var.0].span = self.tree[variable].span;
        }
        self.take_from_budget(0, self.meter.allocate(value.walk().skip(1).count() * KEPT_PER_EXPR));
        self.frame.locals.insert(variable, value);
    }

    /// New variables for the parts of a tuple, or for the fields of one constructor.
    pub(super) fn fields(&mut self, value: &Expr, constructor: usize) -> Vec<VarId> {
        let (types, names) = match &value.ty {
            Type::Data(id, args) => {
                let data = &self.names.data[id.0];
                let names = match data.record_fields() {
                    Some(fields) => fields.iter().map(|field| field.name.as_str()).collect(),
                    None if *id == DataId::LIST => vec!["head", "tail"],
                    None => vec!["field"],
                };
                (self.frame.field_types(data, constructor, args), names)
            }
            tuple => (tuple.parts().to_vec(), vec!["part"]),
        };
        self.spend(types.len());
        types
            .into_iter()
            .zip(names.iter().cycle())
            .map(|(ty, name)| self.frame.variable(name, ty, value.span))
            .collect()
    }
}
