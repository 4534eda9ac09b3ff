//! Names and applications. What has a known number of parameters is always given exactly that many.

use std::rc::Rc;

use super::bindings::Bindings;
use super::exprs::construct;
use super::{Callee, Lifter};
use crate::front::names::{Helper, Primitive, Target};
use crate::front::syntax::Operator;
use crate::front::syntax::tree::{ConstructorId, ExprId, ExprKind as Source, PatternId};
use crate::ir::{Expr, ExprKind, Type, UNNAMED, VarId};
use crate::report::Span;

/// What is applied.
enum Head {
    /// A function, and its type arguments.
    Function(Rc<Callee>, Vec<Type>),
    Constructor(ConstructorId),
    Operator(Operator),
    Primitive(Primitive),
    /// A value, of which only the type is known.
    Value(Expr),
}

impl Lifter<'_> {
    pub(super) fn application(&mut self, id: ExprId) -> Expr {
        let (span, mut function, mut args) = (self.tree[id].span, id, vec![]);
        while let Source::Apply { function: inner, args: more } = &self.tree[function].kind {
            // `x |> f a` is the call `f a x`, and makes no closure.
            let (inner, more) =
                if self.tree.as_pipe(function).is_some() { (more[1], &more[..1]) } else { (*inner, &more[..]) };
            args.extend(more.iter().rev());
            function = self.tree.bare(inner);
        }
        args.reverse();
        let head = self.head(function);
        let (arity, mut args) = (self.arity(&head), self.exprs(&args));
        let ty = (0..arity.min(args.len())).fold(&self.typing.exprs[function], |ty, _| &ty.parts()[1]);
        if args.len() < arity {
            return self.partial(head, args, ty, span);
        }
        let extra = args.split_off(arity);
        extra.into_iter().fold(self.saturated(head, args, ty, span), |function, argument| {
            let ty = function.ty.parts()[1].clone();
            Expr::new(ExprKind::Apply { function, argument }, ty, span)
        })
    }

    fn head(&mut self, id: ExprId) -> Head {
        let span = self.tree[id].span;
        let instance = self.typing.instances.get(&id).map_or(&[][..], Vec::as_slice);
        let function = |callee: &Rc<Callee>| Head::Function(callee.clone(), self.type_args(callee, instance));
        match (self.names.targets.get(id), &self.tree[id].kind) {
            (Some(&Target::Definition(definition)), _) => {
                match self.names.targets.get(self.tree[definition].body) {
                    // A definition that only gives a primitive its public name is not called.
                    Some(&Target::Primitive(primitive)) if self.tree[definition].params.is_empty() => {
                        Head::Primitive(primitive)
                    }
                    _ => function(&self.definitions[definition]),
                }
            }
            (Some(Target::Constructor(constructor)), _) => Head::Constructor(*constructor),
            (Some(&Target::Primitive(primitive)), _) => Head::Primitive(primitive),
            (Some(&Target::Local(variable)), _) => match self.lifted.get(&variable).cloned() {
                None => Head::Value(self.frame.local(variable, span)),
                Some((callee, pattern)) if self.tree.bare_pattern(pattern) == variable => function(&callee),
                Some((callee, pattern)) => Head::Value(self.part_of_result(&callee, instance, pattern, variable, span)),
            },
            (None, Source::Operator(operator)) => Head::Operator(*operator),
            (None, _) => Head::Value(self.expr(id)),
        }
    }

    /// One variable of a `let` that takes a value apart and is used at several types.
    fn part_of_result(
        &mut self,
        callee: &Callee,
        instance: &[(crate::ir::TypeVar, Type)],
        pattern: PatternId,
        variable: PatternId,
        span: Span,
    ) -> Expr {
        let type_args = self.type_args(callee, instance);
        let ty = self.typing.patterns[pattern].substitute(&callee.type_params, &type_args);
        let whole = Expr::new(self.call(callee, type_args, vec![], span), ty, span);
        let mut bindings = Bindings::default();
        self.destructure(pattern, whole, &mut bindings);
        bindings.around(self.frame.local(variable, span))
    }

    fn arity(&self, head: &Head) -> usize {
        match head {
            Head::Function(callee, _) => callee.arity,
            Head::Constructor(id) => self.names.data[id.data.0].constructors[id.index].fields.len(),
            Head::Operator(_) | Head::Primitive(Primitive::Word(_)) => 2,
            Head::Value(_) | Head::Primitive(Primitive::Trap(_)) => 0,
            Head::Primitive(_) => 1,
        }
    }

    /// Computes the arguments that are there now, and waits for the others, which `ty` lists.
    fn partial(&mut self, head: Head, given: Vec<Expr>, mut ty: &Type, span: Span) -> Expr {
        let mut bindings = Bindings::default();
        let mut args: Vec<Expr> = given.into_iter().map(|arg| self.computed(arg, "given", &mut bindings)).collect();
        let mut params: Vec<VarId> = vec![];
        for _ in args.len()..self.arity(&head) {
            params.push(self.frame.variable(UNNAMED, ty.parts()[0].clone(), span));
            ty = &ty.parts()[1];
        }
        args.extend(self.frame.read_all(&params, span));
        let body = self.saturated(head, args, ty, span);
        bindings.around(self.abstracted(&params, body, span))
    }

    /// `value` if it takes no computing, and otherwise a variable that holds it.
    pub(super) fn computed(&mut self, value: Expr, name: &str, bindings: &mut Bindings) -> Expr {
        use ExprKind::{Char, Int, Lambda, Nat};
        if matches!(*value.kind, Int(_) | Char(_) | Nat(_) | Lambda { .. }) {
            value
        } else {
            self.held(value, name, bindings)
        }
    }

    /// A call of a helper. One that is polymorphic is used on strings.
    pub(super) fn call_helper(&mut self, helper: Helper, args: Vec<Expr>, ty: Type, span: Span) -> Expr {
        let callee = self.definitions[self.names.helpers[&helper]].clone();
        Expr::new(self.call(&callee, vec![Type::Char; callee.type_params.len()], args, span), ty, span)
    }

    fn saturated(&mut self, head: Head, mut args: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        let kind = match head {
            Head::Value(value) => return value,
            Head::Function(callee, type_args) => self.call(&callee, type_args, args, span),
            Head::Constructor(constructor) => construct(constructor, args),
            Head::Primitive(Primitive::Reinterpret) => ExprKind::Reinterpret(args.remove(0)),
            Head::Primitive(Primitive::Trap(claim)) => ExprKind::Trap(claim),
            Head::Primitive(Primitive::Size) => ExprKind::Size(args.remove(0)),
            Head::Primitive(Primitive::Word(op)) => ExprKind::Arithmetic(op, args.remove(0), args.remove(0)),
            Head::Operator(operator) => return self.operation(operator, args.remove(0), args.remove(0), ty, span),
        };
        Expr::new(kind, ty.clone(), span)
    }
}
