//! Partly known values, and their shapes.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::engines::compiled::ir::Atom;
use crate::engines::pattern::{Count, Symbol, Viewed};
use crate::{DefId, TermId, WordOp, deep};

/// Data with more constructs than this is large.
const SMALL_DATA: u32 = 64;

/// One application of a numeral to a round, one shared arm or one budget. Each has its own functions, so none is used at two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site(pub usize);

impl Site {
    /// No numeral has this one. Its functions are the definitions that are not inlined.
    pub const DEFINITIONS: Site = Site(0);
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
    /// A λ and the values of its free variables. `site` is set if the λ is called, and not inlined.
    Lambda {
        term: TermId,
        site: Option<Site>,
    },
    /// An operation and the arguments it has so far.
    Operation(WordOp),
    /// A numeral and the arguments it has so far.
    Numeral(Count),
    /// `round (round (… stuck))`, of the parts `round` and how many there are.
    Rounds(Site),
    /// `λl. step (step (… (start l)))` with this many steps, of the parts `step` and `start`.
    Iterate(Count),
    Bundle(DefId),
    /// A trap that waits for its limit.
    Trap(DefId),
    /// A budget and the arguments it has so far.
    Budget(DefId),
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
    /// How many known constructs it has, if they are all data.
    data_size: Option<u32>,
}

impl Drop for Form {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}

impl Value {
    pub fn new(head: Head, parts: impl Into<Vec<Value>>) -> Value {
        let parts: Vec<Value> = parts.into();
        let own = matches!(head, Head::Identity | Head::Pair | Head::Left | Head::Right).then_some(1_u32);
        let data_size =
            own.and_then(|own| parts.iter().try_fold(own, |sum, it| Some(sum.saturating_add(it.data_size()?))));
        Value::Known(Rc::new(Form { head, parts, data_size }))
    }

    fn data_size(&self) -> Option<u32> {
        match self {
            Value::Dynamic(_) => Some(0),
            Value::Known(form) => form.data_size,
        }
    }

    pub fn is_large_data(&self) -> bool {
        self.data_size().is_some_and(|size| size > SMALL_DATA)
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

impl Viewed for Value {
    fn view(&self) -> Option<(Symbol, &[Value])> {
        let (symbol, parts) = match self.form() {
            None | Some((Head::Identity | Head::Pair | Head::Left | Head::Right, _)) => (Symbol::Hole, &[][..]),
            Some((Head::Lambda { term, .. }, parts)) => (Symbol::Lambda(term), parts),
            Some((Head::Bang, parts)) => (Symbol::Bang, parts),
            Some((Head::Operation(op), parts)) => (Symbol::Operation(op), parts),
            Some((Head::Numeral(count), parts)) => (Symbol::Numeral(count), parts),
            Some((Head::Bundle(bundle), parts)) => (Symbol::Bundle(bundle), parts),
            Some((Head::Stuck | Head::Rounds(_) | Head::Iterate(_) | Head::Trap(_) | Head::Budget(_), _)) => {
                return None;
            }
        };
        Some((symbol, parts))
    }
}

/// What stays known of a value where paths meet or a function begins: its functions, and not its data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A part that is passed at run time.
    Hole,
    Known(Rc<KnownShape>),
}

/// It can be deeper than a small stack, so its traits are not derived.
#[derive(Debug, Eq)]
pub struct KnownShape {
    head: Head,
    pub parts: Vec<Shape>,
}

impl PartialEq for KnownShape {
    fn eq(&self, other: &Self) -> bool {
        self.head == other.head && deep(|| self.parts == other.parts)
    }
}

impl Hash for KnownShape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| (self.head, &self.parts).hash(state));
    }
}

impl Drop for KnownShape {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}

impl Shape {
    /// A pair or a box with no function in it is data, so it is one hole.
    pub fn new(head: Head, parts: Vec<Shape>) -> Shape {
        let is_data = matches!(head, Head::Pair | Head::Bang) && parts.iter().all(|part| *part == Shape::Hole);
        if is_data { Shape::Hole } else { Shape::Known(Rc::new(KnownShape { head, parts })) }
    }

    /// What two shapes have in common.
    pub fn join(&self, other: &Shape) -> Shape {
        match (self, other) {
            (Shape::Known(ours), Shape::Known(theirs))
                if ours.head == theirs.head && ours.parts.len() == theirs.parts.len() =>
            {
                let parts = ours.parts.iter().zip(&theirs.parts).map(|(ours, theirs)| deep(|| ours.join(theirs)));
                Shape::new(ours.head, parts.collect())
            }
            _ => Shape::Hole,
        }
    }

    /// The value of this shape whose holes, from the left, come from `next`.
    pub fn fill(&self, next: &mut impl FnMut() -> Atom) -> Value {
        match self {
            Shape::Hole => Value::Dynamic(next()),
            Shape::Known(known) => {
                Value::new(known.head, known.parts.iter().map(|part| deep(|| part.fill(next))).collect::<Vec<_>>())
            }
        }
    }
}
