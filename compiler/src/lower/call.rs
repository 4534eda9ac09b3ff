//! Lowers a call: into the same recursive group, or of another definition.

use super::body::Body;
use super::model::{Callee, Cause, Code, Input, Site};
use super::recursion::Recursion;
use super::steps::Steps;
use crate::ir::{Expr, ExprKind, FunctionId, Type};
use crate::report::Span;

/// A function whose `fun`s would be written out again more often than this is specialised instead.
const MAX_REPEATS: usize = 64;

impl Body<'_, '_> {
    pub fn call(&mut self, function: FunctionId, type_args: &[Type], args: &[Expr], span: Span) -> Steps {
        if let Some(recursion) = self.recursion
            && let Ok(member) = recursion.group.binary_search(&function)
        {
            return self.recursive_call(recursion, member, args);
        }
        let Some((callee, type_args)) = self.lowering.resolve(self.version, function, type_args) else {
            return self.lowering.blocked().into();
        };
        let name = self.lowering.program(self.version)[function].name.clone();
        self.call_definition(&callee, &type_args, args, &Site::new(Cause::Call(name), Some(span)))
    }

    fn recursive_call(&mut self, recursion: &Recursion, member: usize, args: &[Expr]) -> Steps {
        let changing = args.iter().enumerate().filter(|(index, _)| !recursion.unchanged.contains(index));
        Steps::after(self.all(changing.map(|(_, arg)| arg)), |mut arguments| {
            if arguments.is_empty() {
                arguments.push(self.lowering.tuple(vec![]));
            }
            self.lowering.recursive_call(recursion.rounds, member, arguments)
        })
    }

    fn call_definition(&mut self, callee: &Callee, type_args: &[Type], args: &[Expr], site: &Site) -> Steps {
        let (mut operands, mut hoisted, mut previous) = (vec![], vec![], None);
        for (input, param) in callee.inputs.iter().filter_map(|input| Some((input, input.param()?))) {
            let is_repeat = previous.replace(param) == Some(param);
            operands.push(match (input, args.get(param)) {
                (Input::Function(..), Some(arg)) if !callee.uses_once(param) => {
                    hoisted.extend(leading_bindings(arg).filter(|_| !is_repeat));
                    self.repeatable(arg.after_bindings(), is_repeat).into()
                }
                (_, Some(arg)) => self.expr(arg),
                (_, None) => self.lowering.tuple(vec![]).into(),
            });
        }
        let call =
            Steps::after(operands, |arguments| self.lowering.call(callee, type_args, Some(site), arguments).into());
        hoisted.into_iter().rev().fold(call, |call, binding| self.bind(binding, call))
    }

    /// A function argument that goes into a box, or is passed more than once. Only one that takes no work to make may.
    fn repeatable(&mut self, function: &Expr, is_repeat: bool) -> Code {
        let is_lambda = matches!(*function.kind, ExprKind::Lambda { .. });
        self.repeats += usize::from(is_lambda && is_repeat);
        if self.repeats > MAX_REPEATS || !(is_lambda || function.as_variable().is_some()) {
            return self.lowering.blocked();
        }
        let steps = self.expr(function);
        self.lowering.unthreaded(steps)
    }
}

/// The `Let`s and `Split`s that an expression starts with, outermost first.
fn leading_bindings(expr: &Expr) -> impl Iterator<Item = &Expr> {
    std::iter::successors(Some(expr), |expr| expr.scope()).filter(|expr| expr.scope().is_some())
}
