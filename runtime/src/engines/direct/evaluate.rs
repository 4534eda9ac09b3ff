//! The rules of evaluation, one arm each.

use num_traits::ToPrimitive;

use super::value::{Head, Value};
use super::{Evaluator, Flow, Halt, mismatch};
use crate::calculus::word::Answer;
use crate::engines::captures::{self, curried, is_identity, spine};
use crate::engines::prices::{
    CASE_STEPS, ITERATE_STEPS, NUMERAL_STEPS, ROUND_COST, SPLIT_STEPS, TEST_COST, injection_cost, is_round_of_it,
};
use crate::{Term, TermId, WordOp};

/// An idle round builds the pair of its state again, and an empty list.
const REBUILT_DEPTH: usize = 2;

pub type Environment = captures::Environment<Value>;

impl Evaluator<'_, '_> {
    pub(super) fn evaluate(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        self.nested(|this| {
            let mut term = term;
            while let Some(body) = this.bind(term, environment)? {
                term = body;
            }
            this.construct(term, environment)
        })
    }

    /// If `term` binds variables, does so and gives the term to go on with.
    fn bind(&mut self, term: TermId, environment: &mut Environment) -> Flow<Option<TermId>> {
        let (var, value, body) = match self.module[term] {
            Term::Let { value, var, body } => {
                self.charge(1);
                (var, self.evaluate(value, environment)?, body)
            }
            Term::LetBang { value, var, body } => {
                let boxed = self.evaluate(value, environment)?;
                (var, self.open(&boxed)?, body)
            }
            Term::LetPair { value, first, second, body } => {
                let pair = self.evaluate(value, environment)?;
                let pair = match pair.head {
                    Head::Bundle(bundle) => self.evaluate(self.module[bundle].body, &mut Environment::default())?,
                    _ => self.outermost_round(pair)?,
                };
                let (Head::Pair, [a, b]) = (pair.head, pair.parts()) else { return Err(mismatch(pair.head)) };
                self.charge(SPLIT_STEPS);
                environment.insert(first, a.clone());
                (second, b.clone(), body)
            }
            Term::Case { value, left, right } => {
                let sum = self.evaluate(value, environment)?;
                self.charge(CASE_STEPS + self.subject.checked.shared(term).len() as u64);
                self.pay(TEST_COST);
                match (sum.head, sum.parts()) {
                    (Head::Left, [contents]) => (left.var, contents.clone(), left.body),
                    (Head::Right, [contents]) => (right.var, contents.clone(), right.body),
                    (head, _) => return Err(mismatch(head)),
                }
            }
            _ => return Ok(None),
        };
        environment.insert(var, value);
        Ok(Some(body))
    }

    fn construct(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        Ok(match self.module[term] {
            Term::Var(var) => environment[&var].clone(),
            Term::Def(definition) => self.definition(definition)?,
            Term::Stuck => Value::atom(Head::Stuck),
            Term::Word(word) => Value::atom(Head::Word(word)),
            Term::Char(character) => Value::atom(Head::Word(u32::from(character).into())),
            Term::Operation(op) => Value::atom(Head::Operation(op)),
            Term::Numeral(id) => Value::atom(Head::Numeral(self.module[id].to_u64().unwrap_or(u64::MAX))),
            Term::Lambda { .. } if is_identity(self.module, term) => Value::atom(Head::Identity),
            Term::Lambda { .. } => {
                let captured = self.captures.close(term, environment).ok_or(Halt::GaveUp)?;
                self.work(captured.len())?;
                Value::new(Head::Lambda(term), captured)
            }
            Term::Bang(contents) => Value::new(Head::Bang, [self.evaluate(contents, environment)?]),
            Term::Left(contents) => self.inject(Head::Left, contents, environment)?,
            Term::Right(contents) => self.inject(Head::Right, contents, environment)?,
            Term::Pair(a, b) => {
                Value::new(Head::Pair, [self.evaluate(a, environment)?, self.evaluate(b, environment)?])
            }
            Term::Apply { .. } => self.application(term, environment)?,
            Term::Let { .. } | Term::LetBang { .. } | Term::LetPair { .. } | Term::Case { .. } => {
                unreachable!("this term binds variables")
            }
        })
    }

    fn inject(&mut self, side: Head, contents: TermId, environment: &mut Environment) -> Flow<Value> {
        let value = self.evaluate(contents, environment)?;
        self.pay(injection_cost(self.module, contents));
        Ok(Value::new(side, [value]))
    }

    fn application(&mut self, term: TermId, environment: &mut Environment) -> Flow<Value> {
        let (function, mut operands) = spine(self.module, term);
        let mut function = self.evaluate(function, environment)?;
        if let Head::Lambda(lambda) = function.head
            && let early @ 1.. = curried(self.module, lambda, operands.len())
        {
            let arguments = operands.drain(operands.len() - early..).rev().map(|it| self.evaluate(it, environment));
            let arguments = arguments.collect::<Flow<Vec<_>>>()?;
            function = self.enter(lambda, function.parts(), arguments)?;
        }
        operands.into_iter().try_rfold(function, |function, operand| {
            let argument = self.evaluate(operand, environment)?;
            self.apply(function, argument)
        })
    }

    pub(super) fn apply(&mut self, function: Value, argument: Value) -> Flow<Value> {
        let function = self.outermost_round(function)?;
        match (function.head, function.parts()) {
            (Head::Identity, _) => {
                self.charge(1);
                Ok(argument)
            }
            (Head::Lambda(lambda), _) => self.call_lambda(lambda, &function, argument),
            (Head::Trap(trap), _) => Err(self.trap(trap, Some(&argument))),
            (Head::Budget(_), []) => Ok(Value::new(function.head, [argument])),
            (Head::Budget(budget), [limit]) => self.within_budget(budget, limit, argument),
            (Head::Operation(op), earlier) if earlier.len() + 1 < op.arity() => {
                Ok(Value::new(function.head, [argument]))
            }
            (Head::Operation(op), earlier) => self.operate(op, earlier.first().unwrap_or(&argument), &argument),
            (Head::Numeral(_), []) => Ok(Value::new(function.head, [argument])),
            (Head::Numeral(count), [step]) => self.nested(|this| this.start_clock(count, step, argument)),
            (Head::Iterate(count), [step, start]) => self.nested(|this| {
                let state = this.apply(start.clone(), argument)?;
                this.repeat(count, step, state, ITERATE_STEPS)
            }),
            (head, _) => Err(mismatch(head)),
        }
    }

    /// The β rule, once for each argument.
    pub(super) fn enter(&mut self, lambda: TermId, captured: &[Value], arguments: Vec<Value>) -> Flow<Value> {
        self.work(captured.len())?;
        self.charge(arguments.len() as u64);
        let (mut environment, body) = self.captures.open(lambda, captured, arguments).ok_or(Halt::GaveUp)?;
        self.evaluate(body, &mut environment)
    }

    /// The bang rule.
    fn open(&mut self, boxed: &Value) -> Flow<Value> {
        let (Head::Bang, [contents]) = (boxed.head, boxed.parts()) else { return Err(mismatch(boxed.head)) };
        self.charge(1);
        Ok(contents.clone())
    }

    fn operate(&mut self, op: WordOp, first: &Value, second: &Value) -> Flow<Value> {
        let [first, second] = [first.word()?, second.word()?];
        self.charge(op.steps());
        self.pay(op.cost());
        let word = |word| Value::atom(Head::Word(word));
        let boolean = |holds| Value::new(if holds { Head::Right } else { Head::Left }, [Value::atom(Head::Identity)]);
        Ok(match op.apply(first, second) {
            Answer::Word(result) => word(result),
            Answer::Bool(holds) => boolean(holds),
            Answer::Order(order) if order.is_lt() => boolean(false),
            Answer::Order(order) => Value::new(Head::Right, [boolean(order.is_gt())]),
            Answer::Copies(copied) => Value::new(Head::Pair, [word(copied), word(copied)]),
            Answer::Boxed(contents) => Value::new(Head::Bang, [word(contents)]),
        })
    }

    /// `#count step base`.
    fn start_clock(&mut self, count: u64, step: &Value, base: Value) -> Flow<Value> {
        self.charge(NUMERAL_STEPS);
        let round = self.open(step)?;
        match (base.head, round.head, round.parts()) {
            (Head::Stuck, ..) => Ok(Value::new(Head::Rounds(count), [round])),
            (_, Head::Lambda(term), [step]) if is_round_of_it(self.module, term) => {
                Ok(Value::new(Head::Iterate(count), [step.clone(), base]))
            }
            (Head::Word(_) | Head::Pair | Head::Left | Head::Right, ..) => self.repeat(count, &round, base, 0),
            // A loop would build a closure for every round, whether or not it is ever called.
            _ => Err(Halt::GaveUp),
        }
    }

    fn repeat(&mut self, count: u64, step: &Value, mut state: Value, steps_per_round: u64) -> Flow<Value> {
        for rounds_left in (0..count).rev() {
            self.work(1)?;
            let before = self.meter.steps().saturating_add(self.unreported.steps);
            self.charge(steps_per_round);
            self.pay(ROUND_COST);
            let next = self.apply(step.clone(), state.clone())?;
            if next.rebuilds(&state, REBUILT_DEPTH) {
                let steps = self.meter.steps().saturating_add(self.unreported.steps) - before;
                self.charge(steps.saturating_mul(rounds_left));
                break;
            }
            state = next;
        }
        Ok(state)
    }

    /// `value`, unless it is some rounds: then the outermost of them, applied to the others.
    fn outermost_round(&mut self, mut value: Value) -> Flow<Value> {
        while let (Head::Rounds(count), [round]) = (value.head, value.parts()) {
            self.pay(ROUND_COST);
            let others = Value::new(Head::Rounds(count.checked_sub(1).ok_or(Halt::Stuck)?), [round.clone()]);
            let round = round.clone();
            value = self.nested(|this| this.apply(round, others))?;
        }
        Ok(value)
    }
}
