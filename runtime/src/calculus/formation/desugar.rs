//! Expands `let`, `⊗`, `⊕` and `case` to the five constructs, judging each variable of the expansion on the way.

use super::FormationError;
use super::scope::Scopes;
use super::usage::{Kind, Place, Usage};
use crate::calculus::plain::{Binder, BinderId, GlobalId, Node, NodeId, Plain};
use crate::calculus::stack::deep;
use crate::calculus::term::{Branch, DefId, Module, Term, TermId, VarId};
use crate::calculus::word::WordOp;

/// The error is boxed to keep the frames of the recursion small.
type Checked<T = NodeId> = Result<T, Box<FormationError>>;

pub(super) struct Desugar<'a, 'b> {
    module: &'a Module,
    scopes: &'b Scopes,
    operations: &'b [(WordOp, GlobalId)],
    plain: &'b mut Plain<'a>,
    globals: Vec<Option<GlobalId>>,
    /// What each variable stands for here: inside a branch, a variable of `Γ` is that branch's own.
    meanings: Vec<BinderId>,
    /// One for each binder from `first_binder` on.
    usages: Vec<Usage>,
    first_binder: usize,
    definition: DefId,
}

impl<'a, 'b> Desugar<'a, 'b> {
    pub fn new(
        module: &'a Module,
        scopes: &'b Scopes,
        operations: &'b [(WordOp, GlobalId)],
        plain: &'b mut Plain<'a>,
    ) -> Self {
        Desugar {
            module,
            scopes,
            operations,
            globals: vec![None; module.definitions().count()],
            meanings: vec![BinderId::at(0); module.variable_count()],
            usages: Vec::new(),
            first_binder: plain.binders.len(),
            definition: DefId::at(0),
            plain,
        }
    }

    /// Expands a definition, after those that it uses.
    pub fn definition(&mut self, id: DefId) -> Result<GlobalId, FormationError> {
        self.global(id).map_err(|error| *error)
    }

    fn global(&mut self, id: DefId) -> Checked<GlobalId> {
        if let Some(global) = self.globals[id.index()] {
            return Ok(global);
        }
        let user = std::mem::replace(&mut self.definition, id);
        let body = self.term(self.module[id].body, Place::default())?;
        self.definition = user;
        Ok(*self.globals[id.index()].insert(self.plain.define(&self.module[id].name, body)))
    }

    fn term(&mut self, id: TermId, place: Place) -> Checked {
        deep(|| self.node(id, place).map(|node| self.plain.add(node)))
    }

    fn node(&mut self, id: TermId, place: Place) -> Checked<Node<'a>> {
        Ok(match self.module[id] {
            Term::Var(var) => self.occurrence(self.meanings[var.index()], id, place)?,
            Term::Lambda { var, body } => Node::Lambda(self.bind(var, Kind::Lambda, place), self.term(body, place)?),
            Term::Apply { function, argument } => Node::Apply(self.term(function, place)?, self.term(argument, place)?),
            Term::Bang(contents) => Node::Bang(self.term(contents, place.inside(id))?),
            Term::LetBang { value, var, body } => {
                Node::Let(self.term(value, place)?, self.bind(var, Kind::Let, place), self.term(body, place)?)
            }
            Term::Stuck => Node::Stuck,
            Term::Def(definition) => Node::Global(self.global(definition)?),
            Term::Let { value, var, body } => {
                let value = self.term(value, place)?;
                Node::Apply(self.function(&[var], body, place)?, value)
            }
            Term::Pair(first, second) => self.constructor(&["k"], 0, &[first, second], id, place)?,
            Term::LetPair { value, first, second, body } => {
                Node::Apply(self.term(value, place)?, self.function(&[first, second], body, place)?)
            }
            Term::Left(inner) => self.constructor(&["l", "r"], 0, &[inner], id, place)?,
            Term::Right(inner) => self.constructor(&["l", "r"], 1, &[inner], id, place)?,
            Term::Case { value, left, right } => self.case(value, [left, right], id, place)?,
            Term::Numeral(numeral) => Node::Numeral(&self.module[numeral]),
            Term::Word(word) => Node::Word(word),
            Term::Char(character) => Node::Word(u32::from(character).into()),
            Term::Operation(operation) => {
                let imported = self.operations.iter().find(|(imported, _)| *imported == operation);
                Node::Operation(operation, imported.expect("each operation that occurs was imported").1)
            }
        })
    }

    /// `λvariables. body`.
    fn function(&mut self, variables: &[VarId], body: TermId, place: Place) -> Checked {
        let binders: Vec<_> = variables.iter().map(|&var| self.bind(var, Kind::Lambda, place)).collect();
        let body = self.term(body, place)?;
        Ok(self.abstracted(&binders, body))
    }

    /// `λcontinuations. chosen fields`.
    fn constructor(
        &mut self,
        continuations: &[&'a str],
        chosen: usize,
        fields: &[TermId],
        at: TermId,
        place: Place,
    ) -> Checked<Node<'a>> {
        let binders: Vec<_> = continuations.iter().map(|name| self.fresh(name, Kind::Lambda, place)).collect();
        let mut body = self.occurrence(binders[chosen], at, place)?;
        for &field in fields {
            body = Node::Apply(self.plain.add(body), self.term(field, place)?);
        }
        let body = self.plain.add(body);
        Ok(Node::Lambda(binders[0], self.abstracted(&binders[1..], body)))
    }

    /// `value (λx Γ. s) (λy Γ. t) Γ`.
    fn case(&mut self, value: TermId, branches: [Branch; 2], at: TermId, place: Place) -> Checked<Node<'a>> {
        let shared = self.scopes.shared(at);
        let outer: Vec<_> = shared.iter().map(|var| self.meanings[var.index()]).collect();
        let value = self.term(value, place)?;
        let left = self.branch(branches[0], shared, place)?;
        // A fault in passing a variable is shown at its use in the left branch.
        let uses: Vec<_> = shared.iter().map(|var| self.usage(self.meanings[var.index()]).first_use()).collect();
        let mut whole = Node::Apply(self.plain.add(Node::Apply(value, left)), self.branch(branches[1], shared, place)?);
        for ((var, binder), used_at) in shared.iter().zip(outer).zip(uses) {
            self.meanings[var.index()] = binder;
            let argument = self.occurrence(binder, used_at.unwrap_or(at), place)?;
            whole = Node::Apply(self.plain.add(whole), self.plain.add(argument));
        }
        Ok(whole)
    }

    fn branch(&mut self, Branch { var, body }: Branch, shared: &[VarId], place: Place) -> Checked {
        let mut binders = vec![self.bind(var, Kind::Lambda, place)];
        binders.extend(shared.iter().map(|&var| self.bind(var, Kind::Shared, place)));
        let body = self.term(body, place)?;
        Ok(self.abstracted(&binders, body))
    }

    fn abstracted(&mut self, binders: &[BinderId], body: NodeId) -> NodeId {
        binders.iter().rfold(body, |body, &binder| self.plain.add(Node::Lambda(binder, body)))
    }

    fn bind(&mut self, var: VarId, kind: Kind, place: Place) -> BinderId {
        let binder = self.fresh(&self.module[var], kind, place);
        self.meanings[var.index()] = binder;
        binder
    }

    fn fresh(&mut self, name: &'a str, kind: Kind, place: Place) -> BinderId {
        self.usages.push(Usage::new(kind, place));
        self.plain.binders.push(Binder { name, uses: 0, is_temporary: false });
        BinderId::at(self.plain.binders.len() - 1)
    }

    fn usage(&self, binder: BinderId) -> &Usage {
        &self.usages[binder.index() - self.first_binder]
    }

    fn occurrence(&mut self, binder: BinderId, at: TermId, place: Place) -> Checked<Node<'a>> {
        let usage = &mut self.usages[binder.index() - self.first_binder];
        match usage.record(&mut self.plain.binders[binder.index()], at, place) {
            Ok(()) => Ok(Node::Var(binder)),
            Err((fault, other)) => Err(Box::new(FormationError { fault, at, other, definition: self.definition })),
        }
    }
}
