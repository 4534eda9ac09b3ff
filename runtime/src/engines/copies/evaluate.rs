//! Evaluation by value on unknown data. Each function gives `None` for what no copy does.

use num_traits::ToPrimitive;

use super::check::{Checker, Head, StartedClock, Value};
use super::{Gives, Node, NodeId};
use crate::engines::captures::{Environment, curried, is_identity, spine};
use crate::engines::pattern::{Count, Symbol};
use crate::engines::roles::Role;
use crate::{Term, TermId, WordOp, deep};

fn code(symbol: Symbol, parts: impl Into<Vec<Value>>) -> Value {
    Value::new(Head::Code(symbol), parts)
}

impl Checker<'_, '_> {
    /// Carries out the `let`s that a term starts with, and gives what follows them.
    pub(super) fn bind_all(&mut self, mut term: TermId, environment: &mut Environment<Value>) -> Option<TermId> {
        loop {
            self.spend(1)?;
            let (var, value, body) = match self.copies.module[term] {
                Term::Let { value, var, body } => (var, self.evaluate(value, environment)?, body),
                Term::LetBang { value, var, body } => (var, open(&self.evaluate(value, environment)?)?, body),
                Term::LetPair { value, first, second, body } => {
                    let pair = self.evaluate(value, environment)?;
                    let [a, b] = self.split(&pair)?;
                    environment.insert(first, a);
                    (second, b, body)
                }
                _ => return Some(term),
            };
            environment.insert(var, value);
            term = body;
        }
    }

    pub(super) fn evaluate(&mut self, term: TermId, environment: &mut Environment<Value>) -> Option<Value> {
        deep(|| {
            let (term, module) = (self.bind_all(term, environment)?, self.copies.module);
            let mut around = |head| {
                let parts = module[term].children().map(|part| self.evaluate(part, environment));
                Some(Value::new(head, parts.collect::<Option<Vec<_>>>()?))
            };
            match module[term] {
                Term::Bang(_) => around(Head::Code(Symbol::Bang)),
                Term::Left(_) => around(Head::Left),
                Term::Right(_) => around(Head::Right),
                Term::Pair(..) => around(Head::Pair),
                Term::Var(var) => Some(environment[&var].clone()),
                Term::Stuck => Some(Value::new(Head::Stuck, [])),
                Term::Operation(op) => Some(code(Symbol::Operation(op), [])),
                Term::Numeral(id) => {
                    Some(code(Symbol::Numeral(Count::Fixed(module[id].to_u64().unwrap_or(u64::MAX))), []))
                }
                Term::Def(definition) => match self.copies.roles[definition] {
                    Role::Clock => Some(code(Symbol::Numeral(Count::Clock), [])),
                    Role::Bundle => Some(code(Symbol::Bundle(definition), [])),
                    Role::Plain | Role::Constant => self.evaluate(module[definition].body, &mut Environment::default()),
                    Role::Trap | Role::TrapWithLimit | Role::Budget => None,
                },
                Term::Lambda { .. } if is_identity(module, term) => Some(Value::new(Head::Identity, [])),
                Term::Lambda { .. } => {
                    let captured = self.copies.captures.close(term, environment)?;
                    self.spend(captured.len()).map(|()| code(Symbol::Lambda(term), captured))
                }
                Term::Apply { .. } => self.application(term, environment),
                _ => None,
            }
        })
    }

    fn application(&mut self, term: TermId, environment: &mut Environment<Value>) -> Option<Value> {
        let module = self.copies.module;
        let (function, mut operands) = spine(module, term);
        let mut function = self.evaluate(function, environment)?;
        if let (Head::Code(Symbol::Lambda(lambda)), captured) = function.form()
            && let early @ 1.. = curried(module, lambda, operands.len())
        {
            let arguments = operands.drain(operands.len() - early..).rev().map(|it| self.evaluate(it, environment));
            let arguments = arguments.collect::<Option<Vec<_>>>()?;
            function = self.enter(lambda, captured, arguments)?;
        }
        operands.into_iter().try_rfold(function, |function, operand| {
            let argument = self.evaluate(operand, environment)?;
            self.apply(&function, argument)
        })
    }

    fn enter(&mut self, lambda: TermId, captured: &[Value], arguments: Vec<Value>) -> Option<Value> {
        self.spend(captured.len())?;
        let (mut environment, body) = self.copies.captures.open(lambda, captured, arguments)?;
        self.evaluate(body, &mut environment)
    }

    fn apply(&mut self, function: &Value, argument: Value) -> Option<Value> {
        let (symbol, parts) = match function.form() {
            (Head::Identity, _) => return Some(argument),
            (Head::Code(symbol), parts) => (symbol, parts),
            _ => return None,
        };
        deep(|| match (symbol, parts, argument.form().0) {
            (Symbol::Lambda(_), _, Head::Part(part)) if let Some(clock) = self.ticked.take() => {
                self.call(clock, function, &argument, part)
            }
            (Symbol::Lambda(lambda), ..)
                if self.copies.roles.may_copy(lambda)
                    && let Some(result) = self.inner_copy(function, &argument) =>
            {
                Some(result)
            }
            (Symbol::Lambda(lambda), captured, _) => self.enter(lambda, captured, vec![argument]),
            (Symbol::Operation(WordOp::Copy), [], Head::Part(part)) => self.word(Gives::Copies, part),
            (Symbol::Operation(WordOp::Box), [], Head::Part(part)) => self.word(Gives::Box, part),
            (Symbol::Numeral(_), [], _) => Some(code(symbol, [argument])),
            (Symbol::Numeral(count), [step], Head::Stuck) => {
                self.started.push(StartedClock { count, round: open(step)?, starter: Some(self.body.root) });
                Some(code(Symbol::Rounds(self.started.len() - 1), []))
            }
            (Symbol::Rounds(clock), ..) => self.tick(clock).and_then(|offer| self.apply(&offer, argument)),
            _ => None,
        })
    }

    fn word(&mut self, gives: Gives, part: NodeId) -> Option<Value> {
        self.fill(part, Node::Word).map(|()| Value::given(gives, part))
    }

    /// The result of a call that is a copy in its own right, and so is checked only once.
    fn inner_copy(&mut self, function: &Value, argument: &Value) -> Option<Value> {
        let (copier, data) = self.copies.recognise(function, argument)?;
        let (Head::Part(part), _) = data.form() else { unreachable!("only a part fills a hole") };
        self.fill(part, self.copies.walks[copier.walk])?;
        copier.clocks.shortest().for_each(|count| self.clocks.add(count));
        Some(Value::given(copier.gives, part))
    }

    /// The outermost round of a clock, applied to the others.
    fn tick(&mut self, clock: usize) -> Option<Value> {
        let round = self.started.get(clock).filter(|_| self.ticked.is_none())?.round.clone();
        self.ticked = Some(clock);
        self.apply(&round, code(Symbol::Rounds(clock), []))
    }

    fn split(&mut self, value: &Value) -> Option<[Value; 2]> {
        let opened = match value.form() {
            (Head::Pair, [first, second]) => return Some([first.clone(), second.clone()]),
            (Head::Part(part), _) => return self.take_apart(part, Node::Pair),
            (Head::Code(Symbol::Rounds(clock)), _) => self.tick(clock)?,
            (Head::Code(Symbol::Bundle(bundle)), _) => {
                self.evaluate(self.copies.module[bundle].body, &mut Environment::default())?
            }
            _ => return None,
        };
        self.split(&opened)
    }
}

fn open(boxed: &Value) -> Option<Value> {
    if let (Head::Code(Symbol::Bang), [contents]) = boxed.form() { Some(contents.clone()) } else { None }
}
