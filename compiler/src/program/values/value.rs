//! Values, and their conversions from and to Rust's.

use std::sync::Arc;

use smallvec::SmallVec;

use super::node::{self, Json, Node};
use crate::report::{Sources, Span};

/// An argument or a result of a run.
///
/// Make one with [`From`], [`str::parse`], [`Value::from_json`] or [`Value::from_serde`]. It displays as the language
/// writes it.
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
    /// Exactly one tree. A leaf needs no allocation.
    pub(super) nodes: SmallVec<[Node; 1]>,
    /// Where it was written, if it was read from text.
    pub(super) origin: Option<Arc<Origin>>,
}

/// The text that a value was read from.
pub(super) struct Origin {
    pub sources: Arc<Sources>,
    /// The first token of each node.
    pub spans: Vec<Span>,
}

impl Value {
    pub(super) fn new(nodes: Vec<Node>) -> Value {
        Value { nodes: nodes.into(), origin: None }
    }

    #[inline]
    fn leaf(node: Node) -> Value {
        Value { nodes: SmallVec::from_buf([node]), origin: None }
    }

    fn with_parts(parts: impl IntoIterator<Item = Value>, root: impl FnOnce(usize) -> Node) -> Value {
        let parts = parts.into_iter();
        let mut nodes = Vec::with_capacity(parts.size_hint().0 + 1);
        nodes.push(Node::Tuple(0));
        let mut count = 0;
        for part in parts {
            count += 1;
            match part.nodes[..] {
                [Node::Int(value)] => node::append(&mut nodes, || Node::Int(value)),
                _ => nodes.extend(part.nodes),
            }
        }
        nodes[0] = root(count);
        Value::new(nodes)
    }

    /// A `Nat`.
    pub fn nat(value: u64) -> Value {
        Value::leaf(Node::Nat(value))
    }

    /// A constructor of a data type, applied to its fields.
    pub fn construct(name: &str, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::with_parts(fields, |count| Node::Constructor(name.into(), count as u32))
    }

    /// A record, from its fields in any order.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        let named = fields.into_iter().map(|(name, value)| Value::with_parts([value], |_| Node::Field(name.into())));
        Value::with_parts(named, Node::Record)
    }

    /// The number, if this is an `Int`.
    pub fn as_int(&self) -> Option<i64> {
        self.nodes[0].int()
    }

    /// The number, if this is a `Nat`.
    pub fn as_nat(&self) -> Option<u64> {
        if let Node::Nat(value) = self.nodes[0] { Some(value) } else { None }
    }

    /// The truth value, if this is a `Bool`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Node::Bool(value) | Node::Json(Json::Bool(value)) = self.nodes[0] { Some(value) } else { None }
    }

    /// The character, if this is a `Char`.
    pub fn as_char(&self) -> Option<char> {
        if let Node::Char(value) = self.nodes[0] { Some(value) } else { None }
    }

    /// The text, if this is a `String`.
    pub fn as_str(&self) -> Option<&str> {
        if let Node::String(text) | Node::Json(Json::String(text)) = &self.nodes[0] { Some(text) } else { None }
    }

    /// The name of the constructor, if this is an `Option` or of a declared data type.
    pub fn constructor(&self) -> Option<&str> {
        self.nodes[0].constructor()
    }

    /// Copies of the elements of a list or a set, the pairs of a map, the parts of a tuple, or the fields of a
    /// constructor or a record.
    pub fn parts(&self) -> Vec<Value> {
        let ends = node::ends(&self.nodes);
        let parent = usize::from(matches!(self.nodes[0], Node::Collection(_)));
        node::children(&self.nodes, &ends, parent).map(|child| self.part(child, &ends)).collect()
    }

    /// A copy of the field called `name`, if this is a record that has one.
    pub fn field(&self, name: &str) -> Option<Value> {
        let ends = node::ends(&self.nodes);
        let is_named = |&child: &usize| matches!(&self.nodes[child], Node::Field(found) if found == name);
        node::children(&self.nodes, &ends, 0).find(is_named).map(|child| self.part(child, &ends))
    }

    fn part(&self, index: usize, ends: &[usize]) -> Value {
        let first = index + usize::from(matches!(self.nodes[index], Node::Field(_)));
        Value::new(self.nodes[first..ends[index]].to_vec())
    }
}

/// Values are equal when they are written alike, so `[1]` differs from `1 :: []`. A result has only one spelling.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.nodes.len() == other.nodes.len()
            && self.nodes.iter().zip(&other.nodes).all(|(one, other)| one.is_written_like(other))
    }
}

impl Eq for Value {}

macro_rules! from_leaf {
    ($($rust:ty => $node:ident),*) => {$(
        impl From<$rust> for Value {
            #[inline]
            fn from(value: $rust) -> Value {
                Value::leaf(Node::$node(value.into()))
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
        Value::with_parts(option.map(T::into), |count| Node::Option(count == 1))
    }
}
