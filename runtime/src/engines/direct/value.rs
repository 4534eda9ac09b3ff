//! Values, and the memory that they take.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Flow, mismatch};
use crate::engines::copies::NodeId;
use crate::engines::pattern::{Count, Symbol, Viewed};
use crate::{DefId, TermId, WordOp};

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// The memory of this thread's values.
pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// The outermost construct of a value, and the meaning of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Stuck,
    /// `λx. x`.
    Identity,
    Word(i64),
    Pair,
    Left,
    Right,
    Bang,
    /// A λ and the values of its free variables.
    Lambda(TermId),
    /// An operation and the arguments it has so far.
    Operation(WordOp),
    /// A numeral and the arguments it has so far.
    Numeral(u64),
    /// This many applications of its one part to `stuck`.
    Rounds(u64),
    /// `λl. step (step (… (start l)))` with this many steps, of the parts `step` and `start`.
    Iterate(u64),
    Bundle(DefId),
    /// A trap that waits for its limit.
    Trap(DefId),
    /// A budget and the arguments it has so far.
    Budget(DefId),
}

#[derive(Clone)]
pub struct Value {
    pub head: Head,
    parts: Option<Rc<Parts>>,
}

struct Parts {
    values: Vec<Value>,
    /// The rounds that each walk which has passed here takes over the value.
    walked: RefCell<Vec<(NodeId, u64)>>,
}

/// What a value with parts takes, beside them. It covers the record of a few walks.
const BOOKKEEPING: usize = 160;

impl Drop for Parts {
    fn drop(&mut self) {
        LIVE_BYTES.set(live_bytes() - BOOKKEEPING - size_of_val(&self.values[..]));
        let mut pending = std::mem::take(&mut self.values);
        while let Some(value) = pending.pop() {
            if let Some(mut parts) = value.parts.and_then(Rc::into_inner) {
                LIVE_BYTES.set(live_bytes() - size_of_val(&parts.values[..]));
                pending.append(&mut parts.values);
            }
        }
    }
}

impl Viewed for Value {
    fn view(&self) -> Option<(Symbol, &[Value])> {
        let symbol = match self.head {
            Head::Identity | Head::Word(_) | Head::Pair | Head::Left | Head::Right => return Some((Symbol::Hole, &[])),
            Head::Lambda(lambda) => Symbol::Lambda(lambda),
            Head::Bang => Symbol::Bang,
            Head::Operation(op) => Symbol::Operation(op),
            Head::Numeral(count) => Symbol::Numeral(Count::Fixed(count)),
            Head::Bundle(bundle) => Symbol::Bundle(bundle),
            Head::Stuck | Head::Rounds(_) | Head::Iterate(_) | Head::Trap(_) | Head::Budget(_) => return None,
        };
        Some((symbol, self.parts()))
    }
}

impl Value {
    pub fn atom(head: Head) -> Value {
        Value { head, parts: None }
    }

    pub fn new(head: Head, parts: impl Into<Vec<Value>>) -> Value {
        let parts = Parts { values: parts.into(), walked: RefCell::default() };
        LIVE_BYTES.set(live_bytes() + BOOKKEEPING + size_of_val(&parts.values[..]));
        Value { head, parts: Some(Rc::new(parts)) }
    }

    pub fn parts(&self) -> &[Value] {
        self.parts.as_ref().map_or(&[], |parts| &parts.values)
    }

    pub(super) fn word(&self) -> Flow<i64> {
        if let Head::Word(word) = self.head { Ok(word) } else { Err(mismatch(self.head)) }
    }

    pub fn rounds_of(&self, walk: NodeId) -> Option<u64> {
        self.parts.as_ref()?.walked.borrow().iter().find(|(node, _)| *node == walk).map(|(_, rounds)| *rounds)
    }

    pub fn remember_rounds(&self, walk: NodeId, rounds: u64) {
        self.parts.iter().for_each(|parts| parts.walked.borrow_mut().push((walk, rounds)));
    }

    /// False if it is a few words, units and constructors without fields.
    pub fn may_have_a_size(&self) -> bool {
        const FEW: usize = 64;
        let mut pending = vec![self];
        for _ in 0..FEW {
            let Some(value) = pending.pop() else { return false };
            match (value.head, value.parts()) {
                (Head::Left | Head::Right, [contents]) if contents.head == Head::Pair => return true,
                (Head::Left | Head::Right | Head::Pair, parts) => pending.extend(parts),
                _ => {}
            }
        }
        true
    }

    /// Whether this is `earlier`, with at most its outermost `depth` constructs built again.
    pub fn rebuilds(&self, earlier: &Value, depth: usize) -> bool {
        let (ours, theirs) = (self.parts(), earlier.parts());
        let is_rebuilt = || depth > 0 && ours.iter().zip(theirs).all(|(ours, theirs)| ours.rebuilds(theirs, depth - 1));
        self.head == earlier.head && ours.len() == theirs.len() && (std::ptr::eq(ours, theirs) || is_rebuilt())
    }
}
