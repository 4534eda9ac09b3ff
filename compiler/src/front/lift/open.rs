//! Takes a record apart once, where its variable is bound, if its fields are read.
//!
//! The core is affine, so `user.name` and `user.age` would each take a copy of the whole record. Afterwards each reads
//! a variable, and [`rebuild`](super::rebuild) puts the record together again where it is needed whole.

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::Frame;
use super::rebuild::take;
use crate::ir::{Branch, DataType, Expr, ExprKind, FunctionId, FunctionKind, Type, VarId, Variable};
use crate::report::Spent;

struct Opener<'a> {
    data: &'a [DataType],
    frame: &'a mut Frame,
    /// The parameters that go round a loop as they are. Opening one would rebuild it in every round.
    closed: FxHashSet<VarId>,
    fields: FxHashMap<VarId, Vec<VarId>>,
}

pub fn records(
    id: FunctionId,
    kind: FunctionKind,
    params: &[VarId],
    whole: &mut Expr,
    frame: &mut Frame,
    data: &[DataType],
) -> Result<(), Spent> {
    let closed = passed_on(id, params, whole);
    let mut opener = Opener { data, frame, closed, fields: FxHashMap::default() };
    let (mut params, mut body) = (params.to_vec(), &mut *whole);
    if kind == FunctionKind::For {
        let ExprKind::Case { branches, .. } = &mut *body.kind else { unreachable!("a `for` looks at its list") };
        params.push(branches[1].fields[0]);
        body = branches[1].body.children_mut().pop().expect("the next round takes the accumulator last");
    }
    while matches!(*body.kind, ExprKind::Declare { .. }) {
        body = body.children_mut().pop().expect("a declaration has a body");
    }
    opener.scope(&params, body);
    opener.complete_selections(whole)
}

fn passed_on(id: FunctionId, params: &[VarId], body: &Expr) -> FxHashSet<VarId> {
    let calls = body.walk().filter_map(|expr| match &*expr.kind {
        ExprKind::Call { function, args, .. } if *function == id => Some(args),
        _ => None,
    });
    let calls: Vec<&Vec<Expr>> = calls.collect();
    let is_passed_on = |&(at, &param): &(usize, &VarId)| {
        !calls.is_empty() && calls.iter().all(|args| args[at].as_variable() == Some(param))
    };
    params.iter().enumerate().filter(is_passed_on).map(|(_, &param)| param).collect()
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
                let Branch { fields, body } = &branches[0];
                let bound_at = |read| Some((read, fields.iter().position(|&field| field == read)?));
                let read = body.as_variable().and_then(bound_at);
                let position = read.map(|(read, at)| self.frame.selections.get(&read).copied().unwrap_or(at));
                match self.open(value).zip(position) {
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
        let (data, frame) = (&self.data[id.0], &mut *self.frame);
        data.record_fields().filter(|_| !frame.meter.is_spent())?;
        Some(self.fields.entry(var).or_insert_with(|| {
            let Variable { name, span, .. } = frame.variables[var.0].clone();
            frame.record_fields(data, args, span, |field| field_name(&name, field))
        }))
    }

    /// Makes each `Case` that still reads one field bind all the others too.
    fn complete_selections(&mut self, body: &mut Expr) -> Result<(), Spent> {
        let mut pending = vec![body];
        while let Some(expr) = pending.pop() {
            self.frame.meter.check()?;
            if let ExprKind::Case { value: Expr { ty: Type::Data(id, args), span, .. }, branches } = &mut *expr.kind
                && let [read] = branches[0].fields[..]
                && let Some(&position) = self.frame.selections.get(&read)
            {
                branches[0].fields = self.frame.record_fields(&self.data[id.0], args, *span, str::to_owned);
                branches[0].fields[position] = read;
            }
            pending.extend(expr.children_mut());
        }
        Ok(())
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
        let Variable { ty, span, .. } = self.frame.variables[var.0].clone();
        let (value, result, place) = (Expr::new(ExprKind::Var(var), ty, span), body.ty.clone(), body.span);
        *body = Expr::new(ExprKind::Case { value, branches: vec![Branch { fields, body: take(body) }] }, result, place);
    }
}

/// `user.name`, but never the whole of a long chain.
fn field_name(record: &str, field: &str) -> String {
    format!("{}.{field}", record.rsplit('.').next().unwrap_or(record))
}
