//! Values, and the memory that they take.

use std::cell::Cell;
use std::rc::Rc;

use crate::{TermId, WordOp};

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
}

#[derive(Clone)]
pub struct Value {
    pub head: Head,
    parts: Option<Rc<Parts>>,
}

struct Parts(Vec<Value>);

impl Parts {
    fn bytes(&self) -> usize {
        const BOOKKEEPING: usize = 64;
        BOOKKEEPING + size_of_val(&self.0[..])
    }
}

impl Drop for Parts {
    fn drop(&mut self) {
        LIVE_BYTES.set(live_bytes() - self.bytes());
        let mut pending = std::mem::take(&mut self.0);
        while let Some(value) = pending.pop() {
            if let Some(mut parts) = value.parts.and_then(Rc::into_inner) {
                LIVE_BYTES.set(live_bytes() - size_of_val(&parts.0[..]));
                pending.append(&mut parts.0);
            }
        }
    }
}

impl Value {
    pub fn atom(head: Head) -> Value {
        Value { head, parts: None }
    }

    pub fn new(head: Head, parts: impl Into<Vec<Value>>) -> Value {
        let parts = Parts(parts.into());
        LIVE_BYTES.set(live_bytes() + parts.bytes());
        Value { head, parts: Some(Rc::new(parts)) }
    }

    pub fn parts(&self) -> &[Value] {
        self.parts.as_ref().map_or(&[], |parts| &parts.0)
    }

    /// Whether this is `earlier`, with at most its outermost `depth` constructs built again.
    pub fn rebuilds(&self, earlier: &Value, depth: usize) -> bool {
        let (ours, theirs) = (self.parts(), earlier.parts());
        let is_rebuilt = || depth > 0 && ours.iter().zip(theirs).all(|(ours, theirs)| ours.rebuilds(theirs, depth - 1));
        self.head == earlier.head && ours.len() == theirs.len() && (std::ptr::eq(ours, theirs) || is_rebuilt())
    }
}
