//! Values, and their conversions from and to Rust's.

use std::sync::Arc;

use crate::report::{Sources, Span};

/// An argument or a result of a run.
///
/// Make one with [`From`] or [`str::parse`]. It displays as the language writes it.
///
/// ```
/// use soft::Value;
///
/// let pair = Value::from((vec![1, 2], Some("text")));
/// assert_eq!(pair.to_string(), r#"([1, 2], Some "text")"#);
/// assert_eq!(pair, r#"([1, 2], Some "text")"#.parse()?);
/// assert_eq!(pair.parts()[0].parts()[1].as_int(), Some(2));
/// # Ok::<(), soft::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    /// Exactly one tree, in prefix order.
    pub(super) nodes: Vec<Node>,
    /// Where it was written, if it was read from text.
    pub(super) origin: Option<Arc<Origin>>,
}

/// The text that a value was read from.
pub(super) struct Origin {
    pub sources: Arc<Sources>,
    /// The first token of each node.
    pub spans: Vec<Span>,
}

/// A node of a value. The numbers count the children, which follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Node {
    /// An `Int`, or a `Nat` without its `n`.
    Int(i64),
    Nat(u64),
    Bool(bool),
    Char(char),
    String(Box<str>),
    List(usize),
    Tuple(usize),
    Constructor(Arc<str>, u32),
    /// `head :: tail`.
    Cons,
}

impl Node {
    pub fn children(&self) -> usize {
        match *self {
            Node::Int(_) | Node::Nat(_) | Node::Bool(_) | Node::Char(_) | Node::String(_) => 0,
            Node::List(count) | Node::Tuple(count) => count,
            Node::Constructor(_, count) => count as usize,
            Node::Cons => 2,
        }
    }
}

impl Value {
    pub(super) fn new(nodes: Vec<Node>) -> Value {
        Value { nodes, origin: None }
    }

    fn with_parts(parts: impl IntoIterator<Item = Value>, root: impl FnOnce(usize) -> Node) -> Value {
        let mut nodes = vec![Node::Tuple(0)];
        let count = parts.into_iter().map(|part| nodes.extend(part.nodes)).count();
        nodes[0] = root(count);
        Value::new(nodes)
    }

    /// A `Nat`.
    pub fn nat(value: u64) -> Value {
        Value::new(vec![Node::Nat(value)])
    }

    /// A constructor of a data type, applied to its fields.
    pub fn construct(name: &str, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::with_parts(fields, |count| Node::Constructor(name.into(), count as u32))
    }

    /// The number, if this is an `Int`.
    pub fn as_int(&self) -> Option<i64> {
        if let Node::Int(value) = self.nodes[0] { Some(value) } else { None }
    }

    /// The number, if this is a `Nat`.
    pub fn as_nat(&self) -> Option<u64> {
        if let Node::Nat(value) = self.nodes[0] { Some(value) } else { None }
    }

    /// The truth value, if this is a `Bool`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Node::Bool(value) = self.nodes[0] { Some(value) } else { None }
    }

    /// The character, if this is a `Char`.
    pub fn as_char(&self) -> Option<char> {
        if let Node::Char(value) = self.nodes[0] { Some(value) } else { None }
    }

    /// The text, if this is a `String`.
    pub fn as_str(&self) -> Option<&str> {
        if let Node::String(text) = &self.nodes[0] { Some(text) } else { None }
    }

    /// The name of the constructor, if this is an `Option` or of a declared data type.
    pub fn constructor(&self) -> Option<&str> {
        if let Node::Constructor(name, _) = &self.nodes[0] { Some(name) } else { None }
    }

    /// Copies of the elements of a list, the parts of a tuple or the fields of a constructor.
    pub fn parts(&self) -> Vec<Value> {
        let mut missing = 1;
        let ends_a_part = |node: &Node| {
            missing = missing + node.children() - 1;
            let complete = missing == 0;
            missing += usize::from(complete);
            complete
        };
        self.nodes[1..].split_inclusive(ends_a_part).map(|part| Value::new(part.to_vec())).collect()
    }
}

/// Values are equal when they are written alike, so `[1]` differs from `1 :: []`. A result has only one spelling.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.nodes == other.nodes
    }
}

impl Eq for Value {}

macro_rules! from_leaf {
    ($($rust:ty => $node:ident),*) => {$(
        impl From<$rust> for Value {
            fn from(value: $rust) -> Value {
                Value::new(vec![Node::$node(value.into())])
            }
        }
    )*};
}

from_leaf!(i64 => Int, bool => Bool, char => Char, &str => String, String => String);

macro_rules! from_tuple {
    ($(($($part:ident: $rust:ident),*)),*) => {$(
        impl<$($rust: Into<Value>),*> From<($($rust,)*)> for Value {
            fn from(($($part,)*): ($($rust,)*)) -> Value {
                Value::with_parts([$($part.into()),*], Node::Tuple)
            }
        }
    )*};
}

from_tuple!((), (a: A, b: B), (a: A, b: B, c: C), (a: A, b: B, c: C, d: D));

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Value {
        Value::with_parts(elements.into_iter().map(T::into), Node::List)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Value {
        Value::construct(if option.is_some() { "Some" } else { "None" }, option.map(T::into))
    }
}
