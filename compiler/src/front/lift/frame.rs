//! The variables of the function that is being built.

use rustc_hash::{FxHashMap, FxHashSet};

use super::KEPT_PER_EXPR;
use crate::front::syntax::tree::PatternId;
use crate::ir::{DataType, Expr, ExprKind, Label, Type, TypeVar, VarId, Variable};
use crate::report::{Meter, Span};

pub struct Frame {
    pub type_params: Vec<TypeVar>,
    pub variables: Vec<Variable>,
    /// The variables that will take the name of the first pattern to bind them.
    pub unnamed: FxHashSet<VarId>,
    /// A variable of the source stands for one of the function, or for a tuple or a constructor of those.
    pub locals: FxHashMap<PatternId, Expr>,
    /// A variable that a `let` binds to an update stands for the variables of its fields, and is built only where it
    /// is needed whole. So a chain of updates takes no more code than it has fields that change.
    pub updated: FxHashMap<PatternId, (Type, Vec<VarId>)>,
    /// Reading a field is a `Case` that binds this variable alone, for the field at this position, until
    /// [`open`](super::open) has seen whether the other fields are needed.
    pub selections: FxHashMap<VarId, usize>,
    pub labels: usize,
    /// Its methods do not fail. The lifter notices a spent meter at its next expression.
    pub meter: Meter,
}

impl Frame {
    pub fn new(type_params: Vec<TypeVar>, meter: &Meter) -> Frame {
        let (variables, unnamed, locals, updated, selections) = Default::default();
        Frame { type_params, variables, unnamed, locals, updated, selections, labels: 0, meter: meter.clone() }
    }

    /// A new variable, which is called `name` unless a pattern binds it.
    pub fn variable(&mut self, name: &str, ty: Type, span: Span) -> VarId {
        let _ = self.meter.allocate(2 * size_of::<Variable>() + name.len());
        let var = VarId(self.variables.len());
        self.variables.push(Variable { name: name.to_owned(), ty, span, duplicated: false });
        self.unnamed.insert(var);
        var
    }

    pub fn read(&self, var: VarId, span: Span) -> Expr {
        Expr::new(ExprKind::Var(var), self.variables[var.0].ty.clone(), span)
    }

    pub fn read_all(&self, vars: &[VarId], span: Span) -> Vec<Expr> {
        vars.iter().map(|&var| self.read(var, span)).collect()
    }

    /// The value of a variable of the source, where it is used.
    pub fn local(&self, variable: PatternId, span: Span) -> Expr {
        let mut value = match self.updated.get(&variable) {
            _ if self.meter.is_spent() => return Expr::new(ExprKind::Unreachable, self.type_of(variable), span),
            Some((ty, fields)) => {
                Expr::new(ExprKind::Construct { constructor: 0, fields: self.read_all(fields, span) }, ty.clone(), span)
            }
            None => self.locals[&variable].clone(),
        };
        let _ = self.meter.allocate(value.walk().skip(1).count() * KEPT_PER_EXPR);
        value.span = span;
        value
    }

    fn type_of(&self, variable: PatternId) -> Type {
        self.updated.get(&variable).map_or_else(|| self.locals[&variable].ty.clone(), |(ty, _)| ty.clone())
    }

    /// New variables for the fields of a record, each called `name` of its own name.
    pub fn record_fields(
        &mut self,
        data: &DataType,
        args: &[Type],
        span: Span,
        name: impl Fn(&str) -> String,
    ) -> Vec<VarId> {
        let declared = data.record_fields().into_iter().flatten().zip(self.field_types(data, 0, args));
        declared.map(|(field, ty)| self.variable(&name(&field.name), ty, span)).collect()
    }

    pub fn field_types(&self, data: &DataType, constructor: usize, args: &[Type]) -> Vec<Type> {
        if !args.is_empty() {
            let parts = data.constructors[constructor].fields.iter().flat_map(Type::walk).count();
            let _ = self.meter.allocate(parts * (2 * size_of::<Type>() + args.len() / 8));
        }
        data.fields(constructor, args)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}
