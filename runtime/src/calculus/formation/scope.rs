//! Checks that each definition is a closed tree, and finds the variables that the branches of each `case` share.
//!
//! One walk numbers the subterms in order. A variable is free in both branches of a `case` exactly when two of its
//! consecutive occurrences lie one in each, so each occurrence needs only one binary search among the open cases.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Fault, FormationError};
use crate::calculus::stack::deep;
use crate::calculus::term::{Branch, DefId, Module, Term, TermId, VarId};
use crate::calculus::word::WordOp;

#[derive(Debug, Default)]
pub(super) struct Scopes {
    shared: FxHashMap<TermId, Vec<VarId>>,
    /// The word operations that occur.
    pub operations: Vec<WordOp>,
}

impl Scopes {
    pub fn of(module: &Module) -> Result<Scopes, FormationError> {
        let mut walk = Walk {
            module,
            scopes: Scopes::default(),
            definition: DefId::at(0),
            seen: vec![false; module.term_count()],
            variables: vec![Variable::default(); module.variable_count()],
            time: 0,
            cases: Vec::new(),
        };
        for (id, definition) in module.definitions() {
            walk.definition = id;
            walk.term(definition.body).map_err(|error| *error)?;
        }
        Ok(walk.scopes)
    }

    pub fn shared(&self, case: TermId) -> &[VarId] {
        self.shared.get(&case).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone, Copy, Default)]
struct Variable {
    bound_at: Option<usize>,
    last_used_at: Option<usize>,
    is_in_scope: bool,
}

/// A `case` whose right branch is being walked.
struct OpenCase {
    left_branch: Range<usize>,
    shared: Vec<VarId>,
}

struct Walk<'a> {
    module: &'a Module,
    scopes: Scopes,
    definition: DefId,
    seen: Vec<bool>,
    variables: Vec<Variable>,
    /// Counts the binders and occurrences so far.
    time: usize,
    /// Outermost first, so their left branches are in order.
    cases: Vec<OpenCase>,
}

/// The error is boxed to keep the frames of the recursion small.
type Checked<T = ()> = Result<T, Box<FormationError>>;

impl Walk<'_> {
    fn term(&mut self, at: TermId) -> Checked {
        match self.seen.get_mut(at.index()) {
            None => return self.fail(Fault::Foreign, at),
            Some(true) => return self.fail(Fault::NotATree, at),
            Some(seen) => *seen = true,
        }
        deep(|| match self.module[at] {
            Term::Var(var) => self.occurrence(var, at),
            Term::Lambda { var, body } => self.under(&[var], body, at),
            Term::Bang(inner) | Term::Left(inner) | Term::Right(inner) => self.term(inner),
            Term::Apply { function: first, argument: second } | Term::Pair(first, second) => {
                self.term(first)?;
                self.term(second)
            }
            Term::LetBang { value, var, body } | Term::Let { value, var, body } => {
                self.term(value)?;
                self.under(&[var], body, at)
            }
            Term::LetPair { value, first, second, body } => {
                self.term(value)?;
                self.under(&[first, second], body, at)
            }
            Term::Case { value, left, right } => {
                self.term(value)?;
                self.branches(left, right, at)
            }
            Term::Def(used) if used >= self.definition => self.too_early(used, at),
            Term::Numeral(numeral) if numeral.index() >= self.module.numeral_count() => self.fail(Fault::Foreign, at),
            Term::Operation(operation) if !self.scopes.operations.contains(&operation) => {
                self.scopes.operations.push(operation);
                Ok(())
            }
            Term::Stuck | Term::Def(_) | Term::Numeral(_) | Term::Word(_) | Term::Char(_) | Term::Operation(_) => {
                Ok(())
            }
        })
    }

    fn under(&mut self, bound: &[VarId], body: TermId, at: TermId) -> Checked {
        for &var in bound {
            if self.variable(var, at)?.bound_at.is_some() {
                return self.fail(Fault::BoundTwice(self.module[var].into()), at);
            }
            self.variables[var.index()] = Variable { bound_at: Some(self.time), last_used_at: None, is_in_scope: true };
            self.time += 1;
        }
        self.term(body)?;
        for var in bound {
            self.variables[var.index()].is_in_scope = false;
        }
        Ok(())
    }

    fn branches(&mut self, left: Branch, right: Branch, case: TermId) -> Checked {
        let start = self.time;
        self.under(&[left.var], left.body, case)?;
        self.cases.push(OpenCase { left_branch: start..self.time, shared: Vec::new() });
        self.under(&[right.var], right.body, case)?;
        if let Some(OpenCase { mut shared, .. }) = self.cases.pop().filter(|open| !open.shared.is_empty()) {
            shared.sort_unstable_by_key(|var| self.variables[var.index()].bound_at);
            self.scopes.shared.insert(case, shared);
        }
        Ok(())
    }

    fn occurrence(&mut self, var: VarId, at: TermId) -> Checked {
        if !self.variable(var, at)?.is_in_scope {
            return self.fail(Fault::Unbound(self.module[var].into()), at);
        }
        if let Some(previous) = self.variables[var.index()].last_used_at.replace(self.time) {
            let position = self.cases.partition_point(|case| case.left_branch.end <= previous);
            if let Some(case) = self.cases.get_mut(position).filter(|case| case.left_branch.contains(&previous)) {
                case.shared.push(var);
            }
        }
        self.time += 1;
        Ok(())
    }

    fn variable(&self, var: VarId, at: TermId) -> Checked<Variable> {
        self.variables.get(var.index()).map_or_else(|| self.fail(Fault::Foreign, at), |&variable| Ok(variable))
    }

    fn too_early(&self, used: DefId, at: TermId) -> Checked {
        let definition = self.module.definitions().nth(used.index());
        self.fail(definition.map_or(Fault::Foreign, |(_, later)| Fault::NotYetDefined(later.name.clone())), at)
    }

    fn fail<T>(&self, fault: Fault, at: TermId) -> Checked<T> {
        Err(Box::new(FormationError { fault, at, other: None, definition: self.definition }))
    }
}
