//! The free variables of each λ, found when they are first needed.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Module, Term, TermId, VarId, deep};

/// The most uses of variables that are looked at. Nested λs can capture quadratically many.
const MAX_WORK: usize = 1 << 26;

pub type Environment<V> = FxHashMap<VarId, V>;

pub struct Captures<'a> {
    module: &'a Module,
    known: FxHashMap<TermId, Rc<[VarId]>>,
    work: usize,
}

impl<'a> Captures<'a> {
    pub fn new(module: &'a Module) -> Self {
        Captures { module, known: FxHashMap::default(), work: 0 }
    }

    /// The values that a closure of `lambda` holds. Like the others here, this gives `None` past the limit on work.
    pub fn close<V: Clone>(&mut self, lambda: TermId, environment: &Environment<V>) -> Option<Vec<V>> {
        Some(self.of(lambda)?.iter().map(|var| environment[var].clone()).collect())
    }

    /// The environment and the term that are left when a closure is applied to one argument for each of its first λs.
    pub fn open<V: Clone>(
        &mut self,
        lambda: TermId,
        captured: &[V],
        arguments: impl IntoIterator<Item = V>,
    ) -> Option<(Environment<V>, TermId)> {
        let mut environment: Environment<V> = self.of(lambda)?.iter().copied().zip(captured.iter().cloned()).collect();
        let mut term = lambda;
        for argument in arguments {
            let Term::Lambda { var, body } = self.module[term] else { unreachable!("each argument has its λ") };
            environment.insert(var, argument);
            term = body;
        }
        Some((environment, term))
    }

    /// The free variables of `lambda`, in a fixed order.
    fn of(&mut self, lambda: TermId) -> Option<Rc<[VarId]>> {
        if let Some(known) = self.known.get(&lambda) {
            return Some(known.clone());
        }
        // A variable has one binder, so it is free if it is used here and not bound here.
        let (mut used, mut bound) = (Vec::new(), FxHashSet::default());
        let mut body = lambda;
        while let Term::Lambda { var, body: inner } = self.module[body] {
            bound.insert(var);
            body = inner;
        }
        let mut pending = vec![body];
        while let Some(id) = pending.pop() {
            self.work += 1;
            match self.module[id] {
                Term::Var(var) => used.push(var),
                Term::Lambda { .. } => used.extend(deep(|| self.of(id))?.iter()),
                term => {
                    bound.extend(term.binders());
                    pending.extend(term.children());
                }
            }
        }
        self.work += used.len();
        used.retain(|var| bound.insert(*var));
        (self.work <= MAX_WORK).then(|| self.known.entry(lambda).or_insert(used.into()).clone())
    }
}

/// The function of an application, and its arguments from the last to the first.
pub fn spine(module: &Module, mut term: TermId) -> (TermId, Vec<TermId>) {
    let mut arguments = Vec::new();
    while let Term::Apply { function, argument } = module[term] {
        arguments.push(argument);
        term = function;
    }
    (term, arguments)
}

/// How many of `available` arguments only take `lambda` to another λ, with one left over for that. Passing them all at
/// once keeps a call linear in its width.
pub fn curried(module: &Module, lambda: TermId, available: usize) -> usize {
    lambdas(module, lambda).skip(1).take(available - 1).take_while(|inner| !is_identity(module, *inner)).count()
}

/// The λs that a term starts with.
pub fn lambdas(module: &Module, term: TermId) -> impl Iterator<Item = TermId> {
    let body = |term: &TermId| if let Term::Lambda { body, .. } = module[*term] { Some(body) } else { None };
    std::iter::successors(Some(term), body).take_while(|term| matches!(module[*term], Term::Lambda { .. }))
}

/// Whether a term is `λx. x`.
pub fn is_identity(module: &Module, term: TermId) -> bool {
    matches!(module[term], Term::Lambda { var, body } if module[body] == Term::Var(var))
}
