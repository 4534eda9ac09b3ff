//! Proves that a function copies or boxes its data, by symbolic execution and induction on its clocks.
//!
//! The data is an unknown *part*. Taking a part apart gives new parts, and fills in its node of the walk. Each path must
//! end in the data rebuilt from its parts. A call that follows a round is assumed to do the same for the part that it
//! is given, and its function is then checked in turn. The round makes that an induction.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clocks, Copier, Copies, Gives, Node, NodeId};
use crate::engines::captures::Environment;
use crate::engines::pattern::{Count, Pattern, Symbol, Viewed};
use crate::{Term, TermId, deep};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    /// Unknown data, by its node.
    Part(NodeId),
    Stuck,
    Identity,
    Pair,
    Left,
    Right,
    Code(Symbol),
}

#[derive(Clone)]
pub struct Value(Rc<(Head, Parts)>);

struct Parts(Vec<Value>);

impl Drop for Parts {
    fn drop(&mut self) {
        deep(|| self.0.clear());
    }
}

impl Value {
    pub fn new(head: Head, parts: impl Into<Vec<Value>>) -> Value {
        Value(Rc::new((head, Parts(parts.into()))))
    }

    pub fn form(&self) -> (Head, &[Value]) {
        (self.0.0, &self.0.1.0)
    }

    /// What a copier gives for `part`.
    pub fn given(gives: Gives, part: NodeId) -> Value {
        let part = Value::new(Head::Part(part), []);
        match gives {
            Gives::Copies => Value::new(Head::Pair, [part.clone(), part]),
            Gives::Box => Value::new(Head::Code(Symbol::Bang), [part]),
        }
    }
}

impl Viewed for Value {
    fn view(&self) -> Option<(Symbol, &[Value])> {
        match self.form() {
            (Head::Part(_), _) => Some((Symbol::Hole, &[])),
            (Head::Code(symbol), parts) => Some((symbol, parts)),
            _ => None,
        }
    }
}

/// A numeral that has been applied to a round and to `stuck`.
pub struct StartedClock {
    pub count: Count,
    pub round: Value,
    /// The body that started it, until the one call that this body may make on it.
    pub starter: Option<NodeId>,
}

/// The function whose paths are being followed.
#[derive(Clone, Copy)]
pub struct Body {
    /// The part that it is given.
    pub root: NodeId,
    /// The clock whose round it is.
    pub clock: Option<usize>,
}

pub struct Checker<'c, 'a> {
    pub copies: &'c mut Copies<'a>,
    gives: Gives,
    /// Whether each call hands back the rounds that it did not use, beside its result.
    is_threaded: bool,
    pub body: Body,
    pub started: Vec<StartedClock>,
    /// The clock of the round that has been taken, and that no call has followed yet.
    pub ticked: Option<usize>,
    pub clocks: Clocks,
    /// The node of each function that a round leads to, by its clock and its pattern.
    members: FxHashMap<(usize, Pattern), NodeId>,
    /// The parts whose node is filled in. Each may be only once, or the walk would leave out some rounds.
    used: FxHashSet<NodeId>,
    /// The side that each sum is on, along this path.
    sides: FxHashMap<NodeId, Head>,
}

/// The copier that a call with this pattern is, if it is one.
pub fn prove(copies: &mut Copies, pattern: &Pattern) -> Option<Copier> {
    let guesses = [(Gives::Copies, false), (Gives::Box, false), (Gives::Copies, true), (Gives::Box, true)];
    guesses.into_iter().find_map(|(gives, is_threaded)| {
        let body = Body { root: copies.walks.add(Node::Unit), clock: None };
        let (started, ticked, clocks, members, used, sides) = Default::default();
        let mut checker = Checker { copies, gives, is_threaded, body, started, ticked, clocks, members, used, sides };
        checker.function(pattern, body)?;
        Some(Copier { gives, walk: body.root, clocks: checker.clocks })
    })
}

impl Checker<'_, '_> {
    /// Checks the call that has this pattern, with the body's root in its hole.
    fn function(&mut self, pattern: &Pattern, body: Body) -> Option<()> {
        self.spend(pattern.0.len())?;
        let mut values = Vec::new();
        for &(symbol, arity) in pattern.0.iter().rev() {
            let parts: Vec<_> = values.drain(values.len() - arity..).rev().collect();
            let head = if symbol == Symbol::Hole { Head::Part(body.root) } else { Head::Code(symbol) };
            values.push(Value::new(head, parts));
        }
        let [argument, function] = <[Value; 2]>::try_from(values).ok()?;
        let (Head::Code(Symbol::Lambda(lambda)), captured) = function.form() else { return None };
        let (mut environment, term) = self.copies.captures.open(lambda, captured, [argument])?;
        let outer = std::mem::replace(&mut self.body, body);
        deep(|| self.paths(term, &mut environment))?;
        self.body = outer;
        Some(())
    }

    pub fn spend(&mut self, fuel: usize) -> Option<()> {
        self.copies.fuel = self.copies.fuel.checked_sub(fuel)?;
        Some(())
    }

    /// Follows each path through a term that is in tail position.
    fn paths(&mut self, term: TermId, environment: &mut Environment<Value>) -> Option<()> {
        let term = self.bind_all(term, environment)?;
        let Term::Case { value, left, right } = self.copies.module[term] else {
            let result = self.evaluate(term, environment)?;
            return self.is_the_result(&result).then_some(());
        };
        let (Head::Part(sum), _) = self.evaluate(value, environment)?.form() else { return None };
        let contents = self.take_apart(sum, Node::Sum).filter(|_| self.ticked.is_none())?;
        for ((side, branch), contents) in [(Head::Left, left), (Head::Right, right)].into_iter().zip(contents) {
            self.sides.insert(sum, side);
            environment.insert(branch.var, contents);
            deep(|| self.paths(branch.body, environment))?;
        }
        self.sides.remove(&sum).map(drop)
    }

    pub fn fill(&mut self, part: NodeId, node: Node) -> Option<()> {
        self.used.insert(part).then(|| self.copies.walks[part] = node)
    }

    /// Makes `part` a pair or a sum of two new parts.
    pub fn take_apart(&mut self, part: NodeId, node: fn(NodeId, NodeId) -> Node) -> Option<[Value; 2]> {
        let parts @ [first, second] = [(); 2].map(|()| self.copies.walks.add(Node::Unit));
        self.fill(part, node(first, second))?;
        Some(parts.map(|part| Value::new(Head::Part(part), [])))
    }

    /// The result of the call that follows a round of `clock`.
    pub fn call(&mut self, clock: usize, function: &Value, argument: &Value, part: NodeId) -> Option<Value> {
        let (pattern, _) = Pattern::of_call(function, argument)?;
        self.spend(pattern.0.len())?;
        let key = (clock, pattern);
        let known = self.members.get(&key).copied();
        let member = known.unwrap_or_else(|| self.copies.walks.add(Node::Unit));
        let node = if self.body.clock == Some(clock) {
            Node::Round(member)
        } else {
            let StartedClock { count, starter, .. } = &mut self.started[clock];
            starter.take().filter(|starter| *starter == self.body.root)?;
            self.clocks.add(*count);
            Node::Clock(*count, self.copies.walks.add(Node::Round(member)))
        };
        self.fill(part, node)?;
        if known.is_none() {
            self.members.insert(key.clone(), member);
            self.function(&key.1, Body { root: member, clock: Some(clock) })?;
        }
        let (result, rounds) = (Value::given(self.gives, part), Value::new(Head::Code(Symbol::Rounds(clock)), []));
        Some(if self.is_threaded { Value::new(Head::Pair, [result, rounds]) } else { result })
    }

    fn is_the_result(&mut self, value: &Value) -> bool {
        let result = match (self.body.clock.filter(|_| self.is_threaded), value.form()) {
            (None, _) => value,
            (Some(clock), (Head::Pair, [result, rest])) if rest.form().0 == Head::Code(Symbol::Rounds(clock)) => result,
            _ => return false,
        };
        let has_the_form = match self.gives {
            Gives::Copies => result.form().0 == Head::Pair,
            Gives::Box => result.form().0 == Head::Code(Symbol::Bang),
        };
        has_the_form && self.ticked.is_none() && result.form().1.iter().all(|copy| self.is_same(copy, self.body.root))
    }

    /// Whether `value` is `part` on this path. If it is the unit, the part is required to be one.
    fn is_same(&mut self, value: &Value, part: NodeId) -> bool {
        let (side, node) = (self.sides.get(&part).copied(), self.copies.walks[part]);
        deep(|| match (value.form(), node) {
            _ if self.spend(1).is_none() => false,
            ((Head::Part(other), _), _) => other == part,
            ((Head::Identity, _), Node::Unit) => {
                self.used.insert(part);
                true
            }
            ((Head::Pair, [a, b]), Node::Pair(first, second)) => self.is_same(a, first) && self.is_same(b, second),
            ((Head::Left, [contents]), Node::Sum(left, _)) if side == Some(Head::Left) => self.is_same(contents, left),
            ((Head::Right, [contents]), Node::Sum(_, right)) if side == Some(Head::Right) => {
                self.is_same(contents, right)
            }
            _ => false,
        })
    }
}
