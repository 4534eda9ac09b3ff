//! The typing rules of expressions.

use soft_runtime::{WordOp, deep};

use super::solver::{Demand, Head, Node, Ty};
use super::{Checked, Inference, Why};
use crate::front::names::{Primitive, Target};
use crate::front::syntax::Operator;
use crate::front::syntax::tree::{Arm, Attributes, ExprId, ExprKind, For, PatternId, PatternKind};
use crate::ir::DataId;
use crate::report::Span;

/// A type that several expressions in a row must have. If the first is what decides it, the others are told so.
struct Shared {
    ty: Ty,
    why: Why,
    blame: Option<fn(Span) -> Why>,
}

impl Inference<'_> {
    pub(super) fn infer(&mut self, id: ExprId) -> Checked<Ty> {
        let ty = self.solver.unknown();
        self.check(id, ty, Why::Free)?;
        Ok(ty)
    }

    pub(super) fn check(&mut self, id: ExprId, expected: Ty, why: Why) -> Checked {
        self.afford(self.meter.step(4))?;
        deep(|| self.rule(id, expected, why))?;
        self.found.exprs.push((id, expected));
        Ok(())
    }

    fn rule(&mut self, id: ExprId, expected: Ty, why: Why) -> Checked {
        let span = self.tree[id].span;
        let found = match &self.tree[id].kind {
            ExprKind::Name(_) | ExprKind::Qualified(_) | ExprKind::Operator(Operator::Append) => self.name(id)?,
            ExprKind::Operator(operator) => self.operator(*operator, span),
            ExprKind::Int(_) => self.solver.known(Head::Int, &[]),
            ExprKind::Decimal(_) => self.solver.known(Head::Data(self.names.decimal.expect("a literal loads it")), &[]),
            ExprKind::Zero => self.number(WordOp::Subtract, span),
            ExprKind::Char(_) => self.solver.known(Head::Char, &[]),
            ExprKind::Nat(_) => self.solver.known(Head::Data(DataId::NAT), &[]),
            ExprKind::Bool(_) => self.bool(),
            ExprKind::String(_) => self.string(),
            ExprKind::Interpolation(parts) => self.interpolation(parts)?,
            ExprKind::Tuple(parts) => {
                let parts: Vec<Ty> = parts.iter().map(|&part| self.infer(part)).collect::<Checked<_>>()?;
                self.solver.known(Head::Tuple, &parts)
            }
            ExprKind::List(elements) => self.elements(elements)?,
            ExprKind::Record { base, fields } => self.record(id, *base, fields, expected)?,
            ExprKind::Field(record, name) => self.field(id, *record, name)?,
            ExprKind::OptionalField(option, name) => self.optional_field(id, *option, name)?,
            ExprKind::Annotated(inner, annotation) => {
                let ty = self.annotation(*annotation);
                self.check(*inner, ty, Why::Annotation(self.tree[*annotation].span))?;
                ty
            }
            ExprKind::Apply { function, .. } if let Some(pipe) = self.tree.as_pipe(id) => self.pipe(*function, pipe)?,
            ExprKind::Apply { function, args } => self.application(*function, args)?,
            ExprKind::Fun { params, body } => {
                let (params, result) = (self.infer_patterns(params)?, self.infer(*body)?);
                self.solver.function(&params, result)
            }
            ExprKind::For(each) => self.for_loop(each)?,
            ExprKind::Let { attributes, pattern, params, value, body } => {
                self.binding(attributes, *pattern, params, *value)?;
                return self.check(*body, expected, why);
            }
            &ExprKind::Try { pattern, value, body } => return self.attempt(pattern, value, body, expected, why),
            ExprKind::If { condition, then, otherwise } => {
                self.condition(*condition)?;
                let mut result = self.shared(expected, why, Why::Branch);
                return [then, otherwise].into_iter().try_for_each(|&branch| self.check_shared(branch, &mut result));
            }
            ExprKind::Case(over) => {
                let value = self.infer(over.value)?;
                let matched = Why::Matched(self.tree[over.value].span);
                over.arms.iter().try_for_each(|arm| self.check_pattern(arm.pattern, value, matched))?;
                return self.arms(&over.arms, expected, why);
            }
            ExprKind::Fold(over) => {
                self.fold_patterns(over, expected)?;
                return self.arms(&over.arms, expected, why);
            }
            ExprKind::Invalid => unreachable!("a definition with a syntax error is not inferred"),
        };
        self.expect(span, found, expected, why).map_err(|error| self.note_folded(error, id))
    }

    fn bool(&mut self) -> Ty {
        self.solver.known(Head::Data(DataId::BOOL), &[])
    }

    fn list(&mut self, element: Ty) -> Ty {
        self.solver.known(Head::Data(DataId::LIST), &[element])
    }

    pub(super) fn string(&mut self) -> Ty {
        let character = self.solver.known(Head::Char, &[]);
        self.list(character)
    }

    fn name(&mut self, id: ExprId) -> Checked<Ty> {
        Ok(match self.names.targets[id] {
            Target::Local(variable) => self.instantiate_local(id, variable)?,
            Target::Definition(definition) => self.instantiate_definition(id, definition),
            Target::Constructor(constructor) => {
                let (fields, result) = self.instantiate_constructor(constructor);
                self.solver.function(&fields, result)
            }
            Target::Primitive(Primitive::Reinterpret | Primitive::Trap(_)) => self.solver.unknown(),
            Target::Primitive(Primitive::Word(_)) => {
                let int = self.solver.known(Head::Int, &[]);
                self.solver.function(&[int, int], int)
            }
            Target::Primitive(Primitive::Size) => {
                let value = self.solver.unknown_at(self.solver.level, Some(Demand::Size(self.tree[id].span)));
                let int = self.solver.known(Head::Int, &[]);
                self.solver.function(&[value], int)
            }
        })
    }

    fn operator(&mut self, operator: Operator, span: Span) -> Ty {
        let [left, right, result] = match operator {
            Operator::Pipe => {
                let (value, result) = (self.solver.unknown(), self.solver.unknown());
                [value, self.solver.function(&[value], result), result]
            }
            Operator::Or | Operator::And => [self.bool(); 3],
            Operator::Arithmetic(op) => [self.number(op, span); 3],
            Operator::Default => {
                let contents = self.solver.unknown();
                [self.option(contents), contents, contents]
            }
            Operator::Compare(_) => {
                let operand = self.solver.unknown_at(self.solver.level, Some(Demand::Comparison(span)));
                [operand, operand, self.bool()]
            }
            Operator::Cons | Operator::Append => {
                let element = self.solver.unknown();
                let list = self.list(element);
                [if operator == Operator::Cons { element } else { list }, list, list]
            }
        };
        self.solver.function(&[left, right], result)
    }

    fn application(&mut self, function: ExprId, args: &[ExprId]) -> Checked<Ty> {
        let whole = self.infer(function)?;
        args.iter().enumerate().try_fold(whole, |ty, (index, &arg)| {
            let (param, result) = match self.solver.look(ty).1 {
                Node::Known(Head::Function, parts) => (parts[0], parts[1]),
                Node::Known(..) => return Err(self.not_a_function(function, whole, index, arg)),
                Node::Unknown { .. } => {
                    let (param, result) = (self.solver.unknown(), self.solver.unknown());
                    let needed = self.solver.function(&[param], result);
                    self.expect(self.tree[function].span, ty, needed, Why::Free)?;
                    (param, result)
                }
            };
            self.check(arg, param, Why::Argument { function, index })?;
            Ok(result)
        })
    }

    /// Blames the value if it does not suit the function, as `f x` would.
    fn pipe(&mut self, operator: ExprId, [value, function]: [ExprId; 2]) -> Checked<Ty> {
        let (given, found) = (self.infer(value)?, self.infer(function)?);
        if self.solver.head(found).is_some_and(|head| head != Head::Function) {
            return Err(self.cannot_pipe(function, found));
        }
        let (param, result, span) = (self.solver.unknown(), self.solver.unknown(), self.tree[function].span);
        let needed = self.solver.function(&[param], result);
        self.expect(span, found, needed, Why::Free)?;
        self.expect(self.tree[value].span, given, param, Why::Piped(span))?;
        self.found.exprs.push((operator, self.solver.function(&[given, found], result)));
        Ok(result)
    }

    fn elements(&mut self, elements: &[ExprId]) -> Checked<Ty> {
        let ty = self.solver.unknown();
        let mut element = self.shared(ty, Why::Free, Why::Element);
        elements.iter().try_for_each(|&id| self.check_shared(id, &mut element))?;
        Ok(self.list(ty))
    }

    fn binding(&mut self, attributes: &Attributes, pattern: PatternId, params: &[PatternId], value: ExprId) -> Checked {
        // Alternatives are taken apart once, at one type.
        if self.tree.walk_pattern(pattern).any(|part| matches!(self.tree[part].kind, PatternKind::Or(_))) {
            let ty = self.infer_pattern(pattern)?;
            return self.check(value, ty, Why::Pattern(self.tree[pattern].span));
        }
        self.solver.level += 1;
        let changes = self.found.changes.len();
        let ty = if params.is_empty() {
            let ty = self.infer_pattern(pattern)?;
            self.check(value, ty, Why::Pattern(self.tree[pattern].span))?;
            ty
        } else {
            let (params, result) = (self.infer_patterns(params)?, self.solver.unknown());
            let ty = self.solver.function(&params, result);
            self.found.patterns.insert(pattern, ty);
            self.check(value, result, Why::Result(self.tree[pattern].span))?;
            ty
        };
        self.attributes(attributes, ty, params, value)?;
        self.solver.level -= 1;
        self.leave_changes(changes, ty, self.tree.all_params(params, value).0.len())?;
        self.generalise(pattern, ty)
    }

    fn for_loop(&mut self, each: &For) -> Checked<Ty> {
        let element = self.solver.unknown();
        let list = self.list(element);
        self.check(each.list, list, Why::ForList)?;
        self.check_pattern(each.item, element, Why::Item(self.tree[each.list].span))?;
        let (accumulator, start) = (self.infer(each.start)?, self.tree[each.start].span);
        self.check_pattern(each.accumulator, accumulator, Why::Matched(start))?;
        self.check(each.body, accumulator, Why::Accumulator(start))?;
        Ok(accumulator)
    }

    fn condition(&mut self, id: ExprId) -> Checked {
        let bool = self.bool();
        self.check(id, bool, Why::Condition)
    }

    fn arms(&mut self, arms: &[Arm], expected: Ty, why: Why) -> Checked {
        let mut result = self.shared(expected, why, Why::Branch);
        arms.iter().try_for_each(|arm| {
            arm.guard.into_iter().try_for_each(|guard| self.condition(guard))?;
            self.check_shared(arm.body, &mut result)
        })
    }

    fn shared(&mut self, ty: Ty, why: Why, blame: fn(Span) -> Why) -> Shared {
        Shared { ty, why, blame: self.solver.head(ty).is_none().then_some(blame) }
    }

    fn check_shared(&mut self, id: ExprId, shared: &mut Shared) -> Checked {
        self.check(id, shared.ty, shared.why)?;
        if self.solver.head(shared.ty).is_some()
            && let Some(blame) = shared.blame.take()
        {
            shared.why = blame(self.tree[id].span);
        }
        Ok(())
    }
}
