//! Partly known values, and their shapes.

use std::rc::Rc;

use crate::engines::compiled::ir::Atom;
use crate::{TermId, WordOp, deep};

/// One application of a numeral to a round. Each has its own functions, so none is used at two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site(pub usize);

impl Site {
    /// No numeral has this one. Its functions are the definitions that are not inlined.
    pub const DEFINITIONS: Site = Site(0);
}

/// The value of a numeral.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Count {
    /// No run lasts 2⁶⁴ rounds, so a longer one is cut to that.
    Fixed(u64),
    /// The length of the run's clock.
    Clock,
}

/// The outermost construct of a known value, and the meaning of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Stuck,
    /// `λx. x`.
    Identity,
    Pair,
    Left,
    Right,
    Bang,
    /// A λ and the values of its free variables. `round` is set if the λ is what a round of that site offers.
    Lambda {
        term: TermId,
        round: Option<Site>,
    },
    /// An operation and the arguments it has so far.
    Operation(WordOp),
    /// A numeral and the arguments it has so far.
    Numeral(Count),
    /// `round (round (… stuck))`, of the parts `round` and how many there are.
    Rounds(Site),
    /// `λl. step (step (… (start l)))` with this many steps, of the parts `step` and `start`.
    Iterate(Count),
}

#[derive(Clone, Debug)]
pub enum Value {
    /// Known only when the program runs.
    Dynamic(Atom),
    Known(Rc<Form>),
}

#[derive(Debug)]
pub struct Form {
    pub head: Head,
    pub parts: Vec<Value>,
}

impl Drop for Form {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}

impl Value {
    pub fn new(head: Head, parts: impl Into<Vec<Value>>) -> Value {
        Value::Known(Rc::new(Form { head, parts: parts.into() }))
    }

    pub fn constant(word: u64) -> Value {
        Value::Dynamic(Atom::Constant(word))
    }

    /// The head and the parts, if they are known.
    pub fn form(&self) -> Option<(Head, &[Value])> {
        match self {
            Value::Dynamic(_) => None,
            Value::Known(form) => Some((form.head, &form.parts)),
        }
    }

    pub fn head(&self) -> Option<Head> {
        self.form().map(|(head, _)| head)
    }
}

/// What stays known of a value where paths meet or a function begins: its functions, and not its data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A part that is passed at run time.
    Hole,
    Known(Head, Vec<Shape>),
}

impl Shape {
    /// A pair or a box with no function in it is data, so it is one hole.
    pub fn new(head: Head, parts: Vec<Shape>) -> Shape {
        let is_data = matches!(head, Head::Pair | Head::Bang) && parts.iter().all(|part| *part == Shape::Hole);
        if is_data { Shape::Hole } else { Shape::Known(head, parts) }
    }

    /// What two shapes have in common.
    pub fn join(&self, other: &Shape) -> Shape {
        match (self, other) {
            (Shape::Known(head, ours), Shape::Known(other, theirs)) if head == other && ours.len() == theirs.len() => {
                Shape::new(*head, ours.iter().zip(theirs).map(|(ours, theirs)| ours.join(theirs)).collect())
            }
            _ => Shape::Hole,
        }
    }

    /// The value of this shape whose holes, from the left, come from `next`.
    pub fn fill(&self, next: &mut impl FnMut() -> Atom) -> Value {
        match self {
            Shape::Hole => Value::Dynamic(next()),
            Shape::Known(head, parts) => {
                Value::new(*head, parts.iter().map(|part| part.fill(next)).collect::<Vec<_>>())
            }
        }
    }
}
