//! Where each part of a module was written.

use std::ops::Range;

use crate::{DefId, Module, Term, TermId, VarId};

/// A range of bytes, kept small because there is one for every token and subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The reader refuses a text whose offsets would not fit.
    pub fn new(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Range<usize> {
        span.start as usize..span.end as usize
    }
}

/// The byte ranges of a module's parts in the text it was read from. A part added since then has the range `0..0`.
#[derive(Clone, Debug, Default)]
pub struct Positions {
    pub(super) terms: Vec<Span>,
    pub(super) binders: Vec<Span>,
    pub(super) definitions: Vec<Span>,
    pub(super) signatures: Vec<Span>,
    pub(super) abbreviations: Vec<Span>,
}

impl Positions {
    /// A subterm.
    pub fn term(&self, id: TermId) -> Range<usize> {
        range(&self.terms, id.index())
    }

    /// Every box of the module that was read.
    pub fn boxes(&self, module: &Module) -> impl Iterator<Item = Range<usize>> {
        let subterms = (0..module.term_count()).map(TermId::at);
        subterms.filter(|&id| matches!(module[id], Term::Bang(_))).map(|id| self.term(id))
    }

    /// A variable's name at its binder.
    pub fn binder(&self, id: VarId) -> Range<usize> {
        range(&self.binders, id.index())
    }

    /// The name after `def`.
    pub fn definition(&self, id: DefId) -> Range<usize> {
        range(&self.definitions, id.index())
    }

    /// A definition's signature, or its name if it has none.
    pub fn signature(&self, id: DefId) -> Range<usize> {
        range(&self.signatures, id.index())
    }

    /// A `type` declaration, by its index in [`Module::abbreviations`](crate::Module::abbreviations).
    pub fn abbreviation(&self, index: usize) -> Range<usize> {
        range(&self.abbreviations, index)
    }
}

fn range(spans: &[Span], index: usize) -> Range<usize> {
    spans.get(index).map_or(0..0, |&span| span.into())
}
