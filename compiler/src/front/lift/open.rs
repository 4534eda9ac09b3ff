//! Takes a record apart once, where its variable is bound, if its fields are read.
//!
//! The core is affine, so `user.name` and `user.age` would each take a copy of the whole record. Afterwards each reads
//! a variable, and [`rebuild`](super::rebuild) puts the record together again where it is needed whole.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::rebuild::take;
use crate::ir::{Branch, DataType, Expr, ExprKind, Function, FunctionId, FunctionKind, Type, VarId, Variable};

struct Opener<'a> {
    data: &'a [DataType],
    variables: &'a mut Vec<Variable>,
    /// The parameters that go round a loop as they are. Opening one would rebuild it in every round.
    closed: FxHashSet<VarId>,
    fields: FxHashMap<VarId, Vec<VarId>>,
}

pub fn records(id: FunctionId, function: &mut Function, data: &[DataType]) {
    let closed = passed_on(id, function);
    let mut opener = Opener { data, variables: &mut function.variables, closed, fields: FxHashMap::default() };
    let (mut params, mut body) = (function.params.clone(), &mut function.body);
    if function.kind == FunctionKind::For {
        let ExprKind::Case { branches, .. } = &mut *body.kind else { unreachable!("a `for` looks at its list") };
        params.push(branches[1].fields[0]);
        body = branches[1].body.children_mut().pop().expect("the next round takes the accumulator last");
    }
    while matches!(*body.kind, ExprKind::Declare { .. }) {
        body = body.children_mut().pop().expect("a declaration has a body");
    }
    opener.scope(&params, body);
}

fn passed_on(id: FunctionId, function: &Function) -> FxHashSet<VarId> {
    let calls = function.body.walk().filter_map(|expr| match &*expr.kind {
        ExprKind::Call { function, args, .. } if *function == id => Some(args),
        _ => None,
    });
    let calls: Vec<&Vec<Expr>> = calls.collect();
    let is_passed_on = |&(at, &param): &(usize, &VarId)| {
        !calls.is_empty() && calls.iter().all(|args| args[at].as_variable() == Some(param))
    };
    function.params.iter().enumerate().filter(is_passed_on).map(|(_, &param)| param).collect()
}

impl Opener<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        deep(|| match &mut *expr.kind {
            ExprKind::Lambda { param, body } => self.scope(&[*param], body),
            ExprKind::Let { var, value, body } => {
                self.expr(value);
                self.scope(&[*var], body);
            }
            ExprKind::Split { value, parts, body } => {
                self.expr(value);
                self.scope(parts, body);
            }
            ExprKind::Join { params, shared, body, .. } => {
                self.scope(params, shared);
                self.expr(body);
            }
            ExprKind::Case { value, branches } => {
                self.expr(value);
                let own = self.open(value);
                let Branch { fields, body } = &branches[0];
                match own.zip(fields.iter().position(|&field| body.as_variable() == Some(field))) {
                    Some((own, position)) => *expr.kind = ExprKind::Var(own[position]),
                    None => branches.iter_mut().for_each(|Branch { fields, body }| self.scope(fields, body)),
                }
            }
            _ => expr.children_mut().into_iter().for_each(|child| self.expr(child)),
        });
    }

    /// The variables for the fields of `value`, if it is a variable that holds a record.
    fn open(&mut self, value: &Expr) -> Option<&[VarId]> {
        let (var, Type::Data(id, args)) = (value.as_variable().filter(|var| !self.closed.contains(var))?, &value.ty)
        else {
            return None;
        };
        let (data, variables) = (&self.data[id.0], &mut *self.variables);
        let names = data.record_fields()?.iter().map(|field| field.name.as_str());
        Some(self.fields.entry(var).or_insert_with(|| {
            let whole = variables[var.0].clone();
            let field = |(name, ty)| {
                variables.push(Variable { name: field_name(&whole.name, name), ty, ..whole.clone() });
                VarId(variables.len() - 1)
            };
            names.zip(data.fields(0, args)).map(field).collect()
        }))
    }

    /// Goes through `body`, and opens at its start those of `binders` whose fields it reads.
    fn scope(&mut self, binders: &[VarId], mut body: &mut Expr) {
        self.expr(body);
        if !binders.iter().any(|binder| self.fields.contains_key(binder)) {
            return;
        }
        while matches!(*body.kind, ExprKind::Lambda { .. }) {
            body = body.children_mut().remove(0);
        }
        binders.iter().rev().for_each(|&binder| self.wrap(binder, body));
    }

    fn wrap(&mut self, var: VarId, body: &mut Expr) {
        let Some(fields) = self.fields.remove(&var) else { return };
        fields.iter().rev().for_each(|&field| deep(|| self.wrap(field, body)));
        let Variable { ty, span, .. } = self.variables[var.0].clone();
        let (value, result, place) = (Expr::new(ExprKind::Var(var), ty, span), body.ty.clone(), body.span);
        *body = Expr::new(ExprKind::Case { value, branches: vec![Branch { fields, body: take(body) }] }, result, place);
    }
}

/// `user.name`, but never the whole of a long chain.
fn field_name(record: &str, field: &str) -> String {
    format!("{}.{field}", record.rsplit('.').next().unwrap_or(record))
}
