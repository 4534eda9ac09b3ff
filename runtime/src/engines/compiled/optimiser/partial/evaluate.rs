//! The rules of evaluation, one arm each. A known value is taken apart now, and a dynamic one by a statement.

use num_traits::ToPrimitive;

use super::value::{Head, Shape, Value};
use super::{Environment, Flow, Halt, Specialiser};
use crate::engines::captures::{curried, is_identity, spine};
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::Op;
use crate::engines::pattern::Count;
use crate::engines::prices::{CASE_STEPS, SPLIT_STEPS, TEST_COST, injection_cost};
use crate::{Branch, Term, TermId, WordOp, deep};

impl Specialiser<'_> {
    pub(super) fn evaluate(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        self.spend(1)?;
        deep(|| self.rule(term, environment))
    }

    fn rule(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        Ok(match self.module[term] {
            Term::Var(var) => environment[&var].clone(),
            Term::Def(definition) => self.definition(definition)?,
            Term::Stuck => Value::new(Head::Stuck, []),
            Term::Word(word) => Value::constant(word.cast_unsigned()),
            Term::Char(character) => Value::constant(character.into()),
            Term::Operation(op) => Value::new(Head::Operation(op), []),
            Term::Numeral(id) => {
                Value::new(Head::Numeral(Count::Fixed(self.module[id].to_u64().unwrap_or(u64::MAX))), [])
            }
            Term::Lambda { .. } if is_identity(self.module, term) => Value::new(Head::Identity, []),
            Term::Lambda { .. } => {
                let captured = self.captures.close(term, environment).ok_or(Unsupported::TooLarge)?;
                self.spend(captured.len())?;
                let site = self.inlining.lambdas.contains(&term).then(|| self.instances.new_site());
                Value::new(Head::Lambda { term, site }, captured)
            }
            Term::Bang(contents) => Value::new(Head::Bang, [self.evaluate(contents, environment)?]),
            Term::Left(contents) => self.inject(Head::Left, contents, environment)?,
            Term::Right(contents) => self.inject(Head::Right, contents, environment)?,
            Term::Pair(a, b) => {
                let parts = [self.evaluate(a, environment)?, self.evaluate(b, environment)?];
                self.construct(Head::Pair, parts)?
            }
            Term::Apply { .. } => self.application(term, environment)?,
            Term::Let { value, var, body } => {
                let value = self.evaluate(value, environment)?;
                self.charge(1);
                environment.insert(var, value);
                self.evaluate(body, environment)?
            }
            Term::LetBang { value, var, body } => {
                let value = self.evaluate(value, environment)?;
                environment.insert(var, self.open(value)?);
                self.evaluate(body, environment)?
            }
            Term::LetPair { value, first, second, body } => {
                let value = self.evaluate(value, environment)?;
                environment.extend([first, second].into_iter().zip(self.split(value)?));
                self.evaluate(body, environment)?
            }
            Term::Case { value, left, right } => {
                let value = self.evaluate(value, environment)?;
                self.charge(CASE_STEPS + self.subject.checked.shared(term).len() as u64);
                self.pay(TEST_COST);
                self.case(value, [left, right], environment)?
            }
        })
    }

    fn inject(&mut self, side: Head, contents: TermId, environment: &mut Environment) -> Flow<Value> {
        let value = self.evaluate(contents, environment)?;
        self.pay(injection_cost(self.module, contents));
        self.construct(side, [value])
    }

    /// Large data is built at once. If it stayed known, each path that uses it would have code to build it.
    fn construct(&mut self, head: Head, parts: impl Into<Vec<Value>>) -> Flow<Value> {
        let value = Value::new(head, parts);
        if value.is_large_data() { self.residualise(&value).map(Value::Dynamic) } else { Ok(value) }
    }

    fn application(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        let (function, mut operands) = spine(self.module, term);
        let mut function = self.evaluate(function, environment)?;
        if let Some((Head::Lambda { term: lambda, site }, captured)) = function.form()
            && let early @ 1.. = curried(self.module, lambda, operands.len())
        {
            let arguments = operands.drain(operands.len() - early..).rev().map(|it| self.argument(it, environment));
            let arguments = arguments.collect::<Flow<Vec<_>>>()?;
            let closure = self.enter(lambda, captured, arguments)?;
            function = site.map_or(Ok(closure.clone()), |site| self.mark(&closure, site))?;
        }
        operands.into_iter().try_rfold(function, |function, operand| {
            let argument = self.argument(operand, environment)?;
            self.apply(&function, argument)
        })
    }

    fn argument(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        let value = self.evaluate(term, environment)?;
        if self.inlining.arguments && matches!(value.head(), Some(Head::Lambda { site: None, .. })) {
            let site = self.instances.new_site();
            return Ok(self.mark(&value, site)?);
        }
        Ok(value)
    }

    pub(super) fn apply(&mut self, function: &Value, argument: Value) -> Flow<Value> {
        self.spend(1)?;
        deep(|| match function.form() {
            None => self.emit(Op::Invoke, &[function.clone(), argument]).map(|[result]| result),
            Some((Head::Identity, _)) => {
                self.charge(1);
                Ok(argument)
            }
            Some((Head::Lambda { term, site }, _)) => self.call_lambda(term, site, function, argument),
            Some((Head::Trap(trap), _)) => self.trap(trap, &[argument]),
            Some((head @ Head::Budget(_), [])) => Ok(Value::new(head, [argument])),
            Some((Head::Budget(budget), [limit])) => self.within_budget(budget, limit, &argument),
            Some((Head::Operation(op), earlier)) => self.operate(op, earlier, argument),
            Some((Head::Numeral(count), [])) => Ok(Value::new(Head::Numeral(count), [argument])),
            Some((Head::Numeral(count), [step])) => self.start_clock(count, step.clone(), argument),
            Some((Head::Rounds(_), _)) => self.next_round(function).and_then(|round| self.apply(&round, argument)),
            Some((Head::Iterate(count), [step, start])) => self.iterate(count, step, start, argument),
            Some((head, _)) => Err(mismatch(head)),
        })
    }

    /// The β rule, once for each argument.
    pub(super) fn enter(&mut self, lambda: TermId, captured: &[Value], arguments: Vec<Value>) -> Flow<Value> {
        self.spend(captured.len())?;
        self.charge(arguments.len() as u64);
        let (mut environment, body) = self.captures.open(lambda, captured, arguments).ok_or(Unsupported::TooLarge)?;
        self.evaluate(body, &mut environment)
    }

    /// The bang rule.
    pub(super) fn open(&mut self, value: Value) -> Flow<Value> {
        self.charge(1);
        match value.form() {
            None => self.emit(Op::Open, &[value]).map(|[contents]| contents),
            Some((Head::Bang, [contents])) => Ok(contents.clone()),
            Some((head, _)) => Err(mismatch(head)),
        }
    }

    fn split(&mut self, value: Value) -> Flow<[Value; 2]> {
        match value.form() {
            Some((Head::Rounds(_), _)) => self.next_round(&value).and_then(|round| deep(|| self.split(round))),
            Some((Head::Bundle(bundle), _)) => {
                let clocks = self.evaluate(self.module[bundle].body, &mut Environment::default())?;
                self.split(clocks)
            }
            Some((Head::Pair, [first, second])) => {
                self.charge(SPLIT_STEPS);
                Ok([first.clone(), second.clone()])
            }
            Some((head, _)) => Err(mismatch(head)),
            None => {
                self.charge(SPLIT_STEPS);
                self.emit(Op::Split, &[value])
            }
        }
    }

    fn case(&mut self, value: Value, [left, right]: [Branch; 2], environment: &mut Environment) -> Flow<Value> {
        let mut take = |this: &mut Self, branch: Branch, contents: Value| {
            environment.insert(branch.var, contents);
            this.evaluate(branch.body, environment)
        };
        match value.form() {
            Some((Head::Left, [contents])) => take(self, left, contents.clone()),
            Some((Head::Right, [contents])) => take(self, right, contents.clone()),
            Some((head, _)) => Err(mismatch(head)),
            None => {
                let mut side = |branch| {
                    self.open_block(|this| {
                        let contents = this.parameter(&Shape::Hole);
                        take(this, branch, contents)
                    })
                };
                let sides = vec![side(left)?, side(right)?];
                self.emit_with_blocks(Op::Case, &[value], sides)
            }
        }
    }

    fn operate(&mut self, op: WordOp, earlier: &[Value], last: Value) -> Flow<Value> {
        let result = match (op, earlier) {
            (WordOp::Copy | WordOp::Box, _) => {
                let [] = self.emit(Op::ExpectWord, std::slice::from_ref(&last))?;
                if op == WordOp::Box {
                    Value::new(Head::Bang, [last])
                } else {
                    Value::new(Head::Pair, [last.clone(), last])
                }
            }
            (WordOp::Not, _) => {
                self.emit(Op::Compute(WordOp::Xor), &[last, Value::constant(u64::MAX)]).map(|[result]| result)?
            }
            (_, [first]) => self.emit(Op::Compute(op), &[first.clone(), last]).map(|[result]| result)?,
            _ => return Ok(Value::new(Head::Operation(op), [last])),
        };
        self.charge(op.steps());
        self.pay(op.cost());
        Ok(result)
    }
}

/// What comes of taking a value apart as something that it is not.
pub fn mismatch(found: Head) -> Halt {
    if found == Head::Stuck { Halt::Stuck } else { Unsupported::Untyped.into() }
}
