//! Copies, constants, traps and budgets.

use super::evaluate::Environment;
use super::value::{Head, Value};
use super::{Evaluator, Flow, Halt};
use crate::engines::copies::{Gives, Heap, Node, NodeId, Verdict, Walks};
use crate::engines::pattern::Pattern;
use crate::engines::prices::BUDGET_STEPS;
use crate::engines::roles::Role;
use crate::{Breach, DefId, RunError, TermId};

impl Evaluator<'_, '_> {
    pub(super) fn definition(&mut self, definition: DefId) -> Flow<Value> {
        let body = self.module[definition].body;
        let evaluate = |this: &mut Self| this.evaluate(body, &mut Environment::default());
        match self.roles[definition] {
            Role::Plain => evaluate(self),
            Role::Constant => self.constant(Pattern::of_definition(body), evaluate),
            Role::Clock => Ok(Value::atom(Head::Numeral(self.clock_length))),
            Role::Bundle => Ok(Value::atom(Head::Bundle(definition))),
            Role::Trap => Err(self.trap(definition, None)),
            Role::TrapWithLimit => Ok(Value::atom(Head::Trap(definition))),
            Role::Budget => Ok(Value::atom(Head::Budget(definition))),
        }
    }

    /// Applies `function`, which is a closure of `lambda`.
    pub(super) fn call_lambda(&mut self, lambda: TermId, function: &Value, argument: Value) -> Flow<Value> {
        if self.roles.may_copy(lambda)
            && let Some(shared) = self.share(function, &argument)?
        {
            return Ok(shared);
        }
        let constant = self.roles.makes_data(lambda).then(|| Pattern::of_constant(function, &argument)).flatten();
        let enter = |this: &mut Self| this.enter(lambda, function.parts(), vec![argument]);
        match constant {
            Some(pattern) => self.constant(pattern, enter),
            None => enter(self),
        }
    }

    /// The result of a call that copies or boxes its data.
    fn share(&mut self, function: &Value, argument: &Value) -> Flow<Option<Value>> {
        let Some((copier, data)) = self.copies.recognise(function, argument) else { return Ok(None) };
        let mut values = Values { walks: &self.copies.walks, visits: 0, lifetime: std::marker::PhantomData };
        let verdict = self.copies.walks.follow(copier.walk, data, self.clock_length, &mut values);
        self.work(values.visits)?;
        match verdict {
            Verdict::Mismatch => return Ok(None),
            Verdict::ClockRunsOut => return Err(Halt::Stuck),
            Verdict::Copied => self.charge(1),
        }
        Ok(Some(match copier.gives {
            Gives::Copies => Value::new(Head::Pair, [data.clone(), data.clone()]),
            Gives::Box => Value::new(Head::Bang, [data.clone()]),
        }))
    }

    fn constant(&mut self, pattern: Pattern, compute: impl FnOnce(&mut Self) -> Flow<Value>) -> Flow<Value> {
        if let Some(value) = self.constants.get(&pattern) {
            return Ok(value.clone());
        }
        let value = compute(self)?;
        self.constants.insert(pattern, value.clone());
        Ok(value)
    }

    pub(super) fn trap(&self, definition: DefId, limit: Option<&Value>) -> Halt {
        Halt::from(match limit.map(Value::word) {
            Some(Ok(limit)) => RunError::LimitBroken { definition, limit, breach: Breach::Trap },
            _ => RunError::Trapped { definition, name: self.module[definition].name.clone() },
        })
    }

    pub(super) fn within_budget(&mut self, budget: DefId, limit: &Value, body: Value) -> Flow<Value> {
        self.charge(BUDGET_STEPS);
        self.report()?;
        let spent = self.meter.cost();
        self.meter.budgets.open(budget, limit.word()?, spent);
        let result = self.nested(|this| this.apply(body, Value::atom(Head::Identity)))?;
        self.report()?;
        if result.head == Head::Stuck {
            return Err(Halt::Stuck);
        }
        self.meter.budgets.close(result.may_have_a_size());
        Ok(result)
    }
}

/// This tier's values, for a walk to follow.
struct Values<'w, 'v> {
    walks: &'w Walks,
    visits: usize,
    lifetime: std::marker::PhantomData<&'v Value>,
}

impl<'v> Heap for Values<'_, 'v> {
    type Place = &'v Value;

    fn parts(&mut self, node: NodeId, value: &'v Value) -> Option<[Option<(NodeId, &'v Value)>; 2]> {
        self.visits += 1;
        match (self.walks[node], value.head, value.parts()) {
            (Node::Unit, Head::Identity, _) | (Node::Word, Head::Word(_), _) => Some([None, None]),
            (Node::Pair(first, second), Head::Pair, [a, b]) => Some([Some((first, a)), Some((second, b))]),
            (Node::Sum(side, _), Head::Left, [contents]) | (Node::Sum(_, side), Head::Right, [contents]) => {
                Some([Some((side, contents)), None])
            }
            _ => None,
        }
    }

    fn recall(&mut self, node: NodeId, value: &Value) -> Option<u64> {
        value.rounds_of(node)
    }

    fn remember(&mut self, node: NodeId, value: &Value, rounds: u64) {
        value.remember_rounds(node, rounds);
    }
}
