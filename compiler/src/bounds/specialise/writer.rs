//! Writes the expressions of code that the compiler adds to a function.

use soft_runtime::WordOp;

use crate::ir::{Branch, Claim, Comparison, Expr, ExprKind, FunctionId, Type, VarId, Variable};
use crate::report::Span;

pub struct Writer {
    pub variables: Vec<Variable>,
    /// What the code is blamed on.
    pub span: Span,
}

impl Writer {
    pub fn declare(&mut self, name: &str, ty: Type) -> VarId {
        self.variables.push(Variable { name: name.to_owned(), ty, span: self.span, duplicated: false });
        VarId(self.variables.len() - 1)
    }

    pub fn expr(&self, kind: ExprKind, ty: Type) -> Expr {
        Expr::new(kind, ty, self.span)
    }

    pub fn read(&self, var: VarId) -> Expr {
        self.expr(ExprKind::Var(var), self.variables[var.0].ty.clone())
    }

    pub fn read_all(&self, vars: &[VarId]) -> Vec<Expr> {
        vars.iter().map(|&var| self.read(var)).collect()
    }

    pub fn int(&self, value: i64) -> Expr {
        self.expr(ExprKind::Int(value), Type::Int)
    }

    pub fn arithmetic(&self, operator: WordOp, left: Expr, right: Expr) -> Expr {
        self.expr(ExprKind::Arithmetic(operator, left, right), Type::Int)
    }

    pub fn call(&self, function: FunctionId, args: Vec<Expr>, result: Type) -> Expr {
        self.expr(ExprKind::Call { function, type_args: vec![], args }, result)
    }

    pub fn tuple(&self, parts: Vec<Expr>) -> Expr {
        let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
        self.expr(ExprKind::Tuple(parts), ty)
    }

    pub fn let_in(&self, var: VarId, value: Expr, body: Expr) -> Expr {
        let ty = body.ty.clone();
        self.expr(ExprKind::Let { var, value, body }, ty)
    }

    pub fn split(&self, value: Expr, parts: Vec<VarId>, body: Expr) -> Expr {
        let ty = body.ty.clone();
        self.expr(ExprKind::Split { value, parts, body }, ty)
    }

    pub fn case(&self, value: Expr, branches: Vec<Branch>) -> Expr {
        let ty = branches[0].body.ty.clone();
        self.expr(ExprKind::Case { value, branches }, ty)
    }

    /// `body`, with a mark for the analysis around it.
    pub fn marked(&self, claim: Claim, limit: Expr, body: Expr) -> Expr {
        let ty = body.ty.clone();
        self.expr(ExprKind::Declare { claim, limit, body }, ty)
    }

    /// Ends the run, which has broken this `limit`.
    pub fn trap(&mut self, claim: Claim, limit: Expr, ty: Type) -> Expr {
        let broken = self.declare("limit", Type::Int);
        self.let_in(broken, limit, self.expr(ExprKind::Trap(claim), ty))
    }

    /// `if left < right then less else otherwise`
    pub fn if_less(&self, left: Expr, right: Expr, less: Expr, otherwise: Expr) -> Expr {
        let test = self.expr(ExprKind::Compare(Comparison::Less, left, right), Type::bool());
        self.case(test, [otherwise, less].map(|body| Branch { fields: vec![], body }).into())
    }
}

/// Takes an expression out of its place.
pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::new(ExprKind::Unreachable, Type::unit(), expr.span))
}
