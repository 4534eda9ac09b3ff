//! The variables of the function that is being built.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::front::syntax::tree::PatternId;
use crate::ir::{Expr, ExprKind, Label, Type, TypeVar, VarId, Variable};
use crate::report::Span;

#[derive(Default)]
pub struct Frame {
    pub type_params: Vec<TypeVar>,
    pub variables: Vec<Variable>,
    /// The variables that will take the name of the first pattern to bind them.
    pub unnamed: FxHashSet<VarId>,
    /// A variable of the source stands for one of the function, or for a tuple or a constructor of those.
    pub locals: FxHashMap<PatternId, Expr>,
    pub labels: usize,
}

impl Frame {
    /// A new variable, which is called `name` unless a pattern binds it.
    pub fn variable(&mut self, name: &str, ty: Type, span: Span) -> VarId {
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
        let mut value = self.locals[&variable].clone();
        value.span = span;
        value
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}
