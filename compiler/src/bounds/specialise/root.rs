//! The places where specialisation starts.

use crate::ir::{Expr, ExprKind, Function, FunctionId, FunctionKind, Program, Type, UNNAMED, VarId, Variable};

/// A definition at particular types.
pub struct Root {
    pub function: FunctionId,
    pub type_args: Vec<Type>,
}

impl Root {
    /// A function that calls the root, and goes on applying the result for as long as that is a function.
    pub fn entry(&self, program: &Program) -> Function {
        let function = &program[self.function];
        let span = function.span;
        let concrete = |ty: &Type| ty.substitute(&function.type_params, &self.type_args);
        let mut variables = vec![];
        let mut parameter = |name: &str, ty: Type| {
            variables.push(Variable { name: name.to_owned(), ty: ty.clone(), span, duplicated: false });
            Expr::new(ExprKind::Var(VarId(variables.len() - 1)), ty, span)
        };
        let args =
            function.params.iter().map(|&var| parameter(&function[var].name, concrete(&function[var].ty))).collect();
        let call = ExprKind::Call { function: self.function, type_args: self.type_args.clone(), args };
        let mut body = Expr::new(call, concrete(&function.result), span);
        while let Type::Function(parts) = &body.ty.clone() {
            let argument = parameter(UNNAMED, parts[0].clone());
            body = Expr::new(ExprKind::Apply { function: body, argument }, parts[1].clone(), span);
        }
        Function {
            name: function.name.clone(),
            owner: function.owner.clone(),
            kind: FunctionKind::Entry,
            span,
            type_params: vec![],
            params: (0..variables.len()).map(VarId).collect(),
            result: body.ty.clone(),
            variables,
            body,
            degree: None,
            max: Default::default(),
        }
    }
}
