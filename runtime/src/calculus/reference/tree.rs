//! The reference reducer's terms: immutable trees with de Bruijn indices, in which equal parts may be shared.

use std::cell::{Cell, OnceCell};
use std::mem::replace;
use std::ops::Deref;
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::rules::Rule;
use crate::calculus::word::WordOp;

pub(super) type Name = Rc<str>;

#[derive(Clone)]
pub(super) struct Term(Rc<Node>);

#[derive(Clone)]
pub(super) enum Shape {
    /// Counts the binders between a variable and its own.
    Var(u32),
    Lambda(Name, Term),
    Apply(Term, Term),
    Bang(Term),
    /// `let value be !name in body`.
    Let(Term, Name, Term),
    Stuck,
    /// A notation for `f (f (… x))` with this many applications, at least one.
    Repeat(Term, Rc<BigUint>, Term),
    /// An operation's term, kept folded in the hope that its operands will be words.
    Operation(WordOp, Term),
}

/// What a closed term was written as, for as long as it is unchanged.
pub(super) enum Label {
    Definition(Name),
    Numeral(Rc<BigUint>),
    Word(i64),
}

pub(super) struct Node {
    pub shape: Shape,
    pub label: Option<Box<Label>>,
    /// Every free variable's index is below this.
    pub free: u32,
    pub is_normal: bool,
    pub holds_operation: bool,
    pub weight: OnceCell<Box<Weight>>,
}

#[derive(Default)]
pub(super) struct Weight {
    /// `W(t, n)`.
    pub total: BigUint,
    /// The number of `let`s, and the sum of the weights of their bodies.
    pub lets: BigUint,
    pub bodies: BigUint,
}

thread_local! {
    static LIVE_NODES: Cell<usize> = const { Cell::new(0) };
}

/// The memory that this thread's terms take up, with their reference counts and the allocator's headers.
pub(super) fn live_bytes() -> usize {
    LIVE_NODES.get() * (size_of::<Node>() + 4 * size_of::<usize>())
}

impl Term {
    pub fn new(shape: Shape) -> Term {
        Term::labelled(shape, None)
    }

    pub fn labelled(shape: Shape, label: Option<Label>) -> Term {
        let mut node = Node {
            label: label.map(Box::new),
            free: if let Shape::Var(index) = shape { index + 1 } else { 0 },
            is_normal: Rule::at(&shape).is_none(),
            holds_operation: matches!(shape, Shape::Operation(..)),
            weight: OnceCell::new(),
            shape,
        };
        for (part, binders) in node.shape.parts() {
            node.free = node.free.max(part.free.saturating_sub(binders));
            node.is_normal &= part.is_normal;
            node.holds_operation |= part.holds_operation;
        }
        LIVE_NODES.set(LIVE_NODES.get() + 1);
        Term(Rc::new(node))
    }

    pub fn apply(self, argument: Term) -> Term {
        Term::new(Shape::Apply(self, argument))
    }

    /// `self` applied `count` times to `base`.
    pub fn repeat(self, count: BigUint, base: Term) -> Term {
        if count.is_zero() { base } else { Term::new(Shape::Repeat(self, Rc::new(count), base)) }
    }

    /// The same term, with its outermost construct written out.
    pub fn unrolled(&self) -> Term {
        let Shape::Repeat(function, count, base) = &self.shape else { return self.clone() };
        function.clone().apply(function.clone().repeat(&**count - 1_u8, base.clone()))
    }

    pub fn word(&self) -> Option<i64> {
        if let Some(&Label::Word(word)) = self.label.as_deref() { Some(word) } else { None }
    }

    pub fn address(&self) -> *const Node {
        Rc::as_ptr(&self.0)
    }

    /// The same construct with other parts. `change` is also told how many binders a part is under.
    pub fn map(&self, mut change: impl FnMut(&Term, u32) -> Term) -> Term {
        Term::new(match &self.shape {
            Shape::Var(_) | Shape::Stuck | Shape::Operation(..) => return self.clone(),
            Shape::Lambda(name, body) => Shape::Lambda(name.clone(), change(body, 1)),
            Shape::Apply(function, argument) => Shape::Apply(change(function, 0), change(argument, 0)),
            Shape::Bang(contents) => Shape::Bang(change(contents, 0)),
            Shape::Let(value, name, body) => Shape::Let(change(value, 0), name.clone(), change(body, 1)),
            Shape::Repeat(function, count, base) => Shape::Repeat(change(function, 0), count.clone(), change(base, 0)),
        })
    }
}

impl Shape {
    /// The immediate subterms from the left, each with the number of binders that it is under.
    pub fn parts(&self) -> impl Iterator<Item = (&Term, u32)> {
        let (first, second) = match self {
            Shape::Var(_) | Shape::Stuck | Shape::Operation(..) => (None, None),
            Shape::Lambda(_, body) => (Some((body, 1)), None),
            Shape::Bang(contents) => (Some((contents, 0)), None),
            Shape::Apply(first, second) | Shape::Repeat(first, _, second) => (Some((first, 0)), Some((second, 0))),
            Shape::Let(value, _, body) => (Some((value, 0)), Some((body, 1))),
        };
        first.into_iter().chain(second)
    }

    fn into_parts(self) -> impl Iterator<Item = Term> {
        let mut parts = self.parts().map(|(part, _)| part.clone());
        [parts.next(), parts.next()].into_iter().flatten()
    }
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        LIVE_NODES.set(LIVE_NODES.get() - 1);
        // Parts that only this node holds are emptied in a loop, since the term may be of any depth.
        let (mut next, mut pending) = (Some(replace(&mut self.shape, Shape::Stuck)), Vec::new());
        while let Some(shape) = next.take().or_else(|| pending.pop()) {
            for mut node in shape.into_parts().filter_map(|part| Rc::into_inner(part.0)) {
                pending.extend(next.replace(replace(&mut node.shape, Shape::Stuck)));
            }
        }
    }
}
