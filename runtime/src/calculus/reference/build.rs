//! Makes the reference reducer's terms from definitions, data and the results of word operations.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::tree::{Label, Name, Shape, Term};
use crate::calculus::data::{Data, Piece};
use crate::calculus::plain::{BinderId, Call, Node, NodeId, Plain};
use crate::calculus::run_error::RunError;
use crate::calculus::stack::deep;
use crate::calculus::word::{Answer, Bits, Split};

/// Parts of words up to this width are built once and shared.
const SHARED_WIDTH: u32 = 8;

/// Builds closed data.
pub(super) struct Builder {
    names: [Name; 3],
    unit: Term,
    small_bits: FxHashMap<Bits, Term>,
}

fn var(index: u32) -> Term {
    Term::new(Shape::Var(index))
}

impl Builder {
    pub fn new() -> Builder {
        let unit = Term::new(Shape::Lambda("x".into(), var(0)));
        Builder { names: ["k", "l", "r"].map(Name::from), unit, small_bits: FxHashMap::default() }
    }

    /// The entry applied to the arguments. `on_piece` is called as they grow.
    pub fn call(&mut self, call: Call, mut on_piece: impl FnMut() -> Result<(), RunError>) -> Result<Term, RunError> {
        let depths = vec![0; call.plain.binders.len()];
        let mut loader =
            Loader { plain: call.plain, builder: self, globals: Vec::new(), depths, is_pure: call.is_pure };
        for global in &call.plain.globals[..=call.entry.index()] {
            let mut body = loader.term(global.body, 0);
            if matches!(body.label.as_deref(), None | Some(Label::Definition(_))) {
                body = Term::labelled(body.shape.clone(), Some(Label::Definition(global.name.into())));
            }
            loader.globals.push(body);
        }
        let entry = loader.globals[call.entry.index()].clone();
        call.arguments.iter().try_fold(entry, |function, data| Ok(function.apply(self.data(data, &mut on_piece)?)))
    }

    fn data(&mut self, data: &Data, on_piece: &mut impl FnMut() -> Result<(), RunError>) -> Result<Term, RunError> {
        let mut built = Vec::new();
        let next = |built: &mut Vec<Term>| built.pop().expect("data spells exactly one value");
        for &piece in data.pieces().iter().rev() {
            let term = match piece {
                Piece::Unit => self.unit.clone(),
                Piece::Left | Piece::Right => self.inject(piece == Piece::Right, next(&mut built)),
                Piece::Pair => Term::new(self.pair(next(&mut built), next(&mut built))),
                Piece::Word(word) => self.word(word),
            };
            built.push(term);
            on_piece()?;
        }
        Ok(next(&mut built))
    }

    pub fn answer(&mut self, answer: Answer) -> Term {
        match answer {
            Answer::Word(word) => self.word(word),
            Answer::Bool(value) => self.bool(value),
            Answer::Order(Ordering::Less) => self.bool(false),
            Answer::Order(order) => self.inject(true, self.bool(order.is_gt())),
            Answer::Copies(word) => {
                let word = self.word(word);
                Term::new(self.pair(word.clone(), word))
            }
            Answer::Boxed(word) => Term::new(Shape::Bang(self.word(word))),
        }
    }

    fn word(&mut self, word: i64) -> Term {
        self.bits(Bits::of_word(word))
    }

    fn bits(&mut self, bits: Bits) -> Term {
        if let Some(term) = self.small_bits.get(&bits) {
            return term.clone();
        }
        let term = match bits.split() {
            Split::Bool(bit) => self.bool(bit),
            Split::Pair(low, high) => {
                let (low, high) = (self.bits(low), self.bits(high));
                let label = (bits.width == Bits::WORD_WIDTH).then_some(Label::Word(bits.word()));
                Term::labelled(self.pair(low, high), label)
            }
        };
        if bits.width <= SHARED_WIDTH {
            self.small_bits.insert(bits, term.clone());
        }
        term
    }

    fn bool(&self, value: bool) -> Term {
        self.inject(value, self.unit.clone())
    }

    fn inject(&self, is_right: bool, inner: Term) -> Term {
        let [_, l, r] = &self.names;
        let body = var(if is_right { 0 } else { 1 }).apply(inner);
        Term::new(Shape::Lambda(l.clone(), Term::new(Shape::Lambda(r.clone(), body))))
    }

    fn pair(&self, first: Term, second: Term) -> Shape {
        let [k, ..] = &self.names;
        Shape::Lambda(k.clone(), var(0).apply(first).apply(second))
    }
}

fn numeral(value: &BigUint) -> Term {
    let opened = Term::new(Shape::Let(var(1), "f".into(), var(0).repeat(value.clone(), var(1))));
    let shape = Shape::Lambda("s".into(), Term::new(Shape::Lambda("x".into(), opened)));
    Term::labelled(shape, Some(Label::Numeral(Rc::new(value.clone()))))
}

struct Loader<'a> {
    plain: &'a Plain<'a>,
    builder: &'a mut Builder,
    globals: Vec<Term>,
    /// How many binders each variable's own is under.
    depths: Vec<u32>,
    is_pure: bool,
}

impl Loader<'_> {
    fn term(&mut self, id: NodeId, binders: u32) -> Term {
        deep(|| {
            Term::new(match self.plain[id] {
                Node::Var(binder) => Shape::Var(binders - 1 - self.depths[binder.index()]),
                Node::Lambda(binder, body) => Shape::Lambda(self.bind(binder, binders), self.term(body, binders + 1)),
                Node::Apply(function, argument) => {
                    Shape::Apply(self.term(function, binders), self.term(argument, binders))
                }
                Node::Bang(contents) => Shape::Bang(self.term(contents, binders)),
                Node::Let(value, binder, body) => {
                    Shape::Let(self.term(value, binders), self.bind(binder, binders), self.term(body, binders + 1))
                }
                Node::Stuck => Shape::Stuck,
                Node::Operation(operation, global) if !self.is_pure => {
                    Shape::Operation(operation, self.globals[global.index()].clone())
                }
                Node::Global(global) | Node::Operation(_, global) => return self.globals[global.index()].clone(),
                Node::Numeral(value) => return numeral(value),
                Node::Word(word) => return self.builder.word(word),
            })
        })
    }

    fn bind(&mut self, binder: BinderId, binders: u32) -> Name {
        self.depths[binder.index()] = binders;
        self.plain[binder].name.into()
    }
}
