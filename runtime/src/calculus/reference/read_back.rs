//! Turns the reference reducer's terms into data, or back into core terms.

use rustc_hash::FxHashMap;

use super::tree::{Label, Name, Shape, Term};
use crate::calculus::data::{Data, Piece};
use crate::calculus::meter::SUBTERM_BYTES;
use crate::calculus::resugar::resugar;
use crate::calculus::run_error::RunError;
use crate::calculus::term;
use crate::calculus::term::{Fragment, Module, TermId, VarId};

/// Is told the memory that the result takes up so far, and may stop the reading.
type Budget<'a> = &'a mut dyn FnMut(usize) -> Result<(), RunError>;

pub(super) fn data(term: &Term, budget: Budget) -> Result<Data, RunError> {
    let (mut pieces, mut pending) = (Vec::new(), vec![term]);
    while let Some(value) = pending.pop() {
        pieces.push(piece(value, &mut pending)?);
        budget(pieces.len() * size_of::<Piece>())?;
    }
    Data::new(pieces).ok_or(RunError::NotData)
}

/// The outermost constructor of a value. Its fields are added to `fields`, last first.
fn piece<'a>(value: &'a Term, fields: &mut Vec<&'a Term>) -> Result<Piece, RunError> {
    if let Some(word) = value.word() {
        return Ok(Piece::Word(word));
    }
    let (mut head, mut lambdas, mut arguments) = (value, 0, 0);
    while let Shape::Lambda(_, body) = &head.shape {
        (head, lambdas) = (body, lambdas + 1);
    }
    if is_stuck(head) {
        return Err(RunError::ClockRanOut);
    }
    while let Shape::Apply(function, argument) = &head.shape {
        fields.push(argument);
        (head, arguments) = (function, arguments + 1);
    }
    match (lambdas, &head.shape, arguments) {
        (1, Shape::Var(0), 0) => Ok(Piece::Unit),
        (1, Shape::Var(0), 2) => Ok(Piece::Pair),
        (2, Shape::Var(1), 1) => Ok(Piece::Left),
        (2, Shape::Var(0), 1) => Ok(Piece::Right),
        _ => Err(RunError::NotData),
    }
}

/// Whether `stuck` is at the head of a term, or of an operand that the operation at its head is waiting for.
fn is_stuck(mut term: &Term) -> bool {
    let mut arguments = Vec::new();
    loop {
        term = match &term.shape {
            Shape::Apply(function, argument) | Shape::Repeat(function, _, argument) => {
                arguments.push(argument);
                function
            }
            Shape::Let(value, ..) => {
                arguments.clear();
                value
            }
            Shape::Operation(operation, _) if arguments.len() >= operation.arity() => {
                let mut operands = std::mem::take(&mut arguments).into_iter().rev().take(operation.arity());
                let Some(awaited) = operands.find(|operand| operand.word().is_none()) else { return false };
                awaited
            }
            shape => return matches!(shape, Shape::Stuck),
        };
    }
}

/// The whole of a closed term, with no definitions.
pub(super) fn whole(term: &Term, is_pure: bool, budget: Budget) -> Result<Fragment, RunError> {
    let mut writer = Writer { is_pure, ..Writer::default() };
    let term = writer.later(term, None);
    while writer.write_next() {
        budget(writer.module.term_count() * SUBTERM_BYTES)?;
    }
    Ok(Fragment { module: writer.module, term })
}

/// The first `max_subterms` of a term from the left, for a person to read. `context` gives the names of the binders
/// around it, nearest first. Those variables, definitions, and `…` for what is left out, become free variables.
pub(super) fn excerpt<'a>(
    term: &Term,
    context: impl Iterator<Item = &'a Name>,
    max_subterms: usize,
    is_pure: bool,
) -> Fragment {
    let context = context.take(term.free as usize).cloned().collect();
    let mut writer = Writer { context, is_pure, names_definitions: true, ..Writer::default() };
    let term = writer.later(term, None);
    while writer.module.term_count() < max_subterms && writer.write_next() {}
    for Pending { hole, .. } in std::mem::take(&mut writer.pending) {
        let dots = writer.free_variable(Free::Named("…".into()));
        writer.module.replace(hole, dots);
    }
    if !is_pure {
        resugar(&mut writer.module);
    }
    Fragment { module: writer.module, term }
}

#[derive(PartialEq, Eq, Hash)]
enum Free {
    /// The variable at this index of the context.
    Outer(usize),
    Named(Name),
}

/// A term that is yet to be written.
struct Pending {
    term: Term,
    /// The subterm that it replaces.
    hole: TermId,
    /// How many binders its parent is under, and the parent's own variable if that is in scope.
    outer_binders: usize,
    binder: Option<VarId>,
}

#[derive(Default)]
struct Writer {
    module: Module,
    pending: Vec<Pending>,
    /// The binders around the term in hand, outermost first.
    bound: Vec<VarId>,
    context: Vec<Name>,
    free: FxHashMap<Free, VarId>,
    is_pure: bool,
    names_definitions: bool,
}

impl Writer {
    /// `false` if nothing is left to write.
    fn write_next(&mut self) -> bool {
        let Some(Pending { term, hole, outer_binders, binder }) = self.pending.pop() else { return false };
        self.bound.truncate(outer_binders);
        self.bound.extend(binder);
        let written = match term.label.as_deref() {
            Some(&Label::Word(word)) if !self.is_pure => term::Term::Word(word),
            Some(Label::Numeral(value)) if !self.is_pure => self.module.numeral((**value).clone()),
            // A definition at the root is what the reader wants to see.
            Some(Label::Definition(name)) if self.names_definitions && hole.index() > 0 => {
                self.free_variable(Free::Named(name.clone()))
            }
            _ => self.construct(&term),
        };
        self.module.replace(hole, written);
        true
    }

    /// The last part is left for later first, so that parts are written from the left.
    fn construct(&mut self, term: &Term) -> term::Term {
        match &term.shape {
            &Shape::Var(index) => match self.bound.iter().nth_back(index as usize) {
                Some(&var) => term::Term::Var(var),
                None => self.free_variable(Free::Outer(index as usize - self.bound.len())),
            },
            Shape::Lambda(name, body) => {
                let var = self.module.variable(name);
                term::Term::Lambda { var, body: self.later(body, Some(var)) }
            }
            Shape::Apply(function, argument) => {
                term::Term::Apply { argument: self.later(argument, None), function: self.later(function, None) }
            }
            Shape::Bang(contents) => term::Term::Bang(self.later(contents, None)),
            Shape::Let(value, name, body) => {
                let var = self.module.variable(name);
                term::Term::LetBang { body: self.later(body, Some(var)), var, value: self.later(value, None) }
            }
            Shape::Stuck => term::Term::Stuck,
            Shape::Repeat(..) => self.construct(&term.unrolled()),
            &Shape::Operation(operation, _) => term::Term::Operation(operation),
        }
    }

    fn later(&mut self, term: &Term, binder: Option<VarId>) -> TermId {
        let hole = self.module.add(term::Term::Stuck);
        self.pending.push(Pending { term: term.clone(), hole, outer_binders: self.bound.len(), binder });
        hole
    }

    fn free_variable(&mut self, free: Free) -> term::Term {
        term::Term::Var(*self.free.entry(free).or_insert_with_key(|free| match free {
            Free::Outer(index) => self.module.variable(&self.context[*index]),
            Free::Named(name) => self.module.variable(name),
        }))
    }
}
