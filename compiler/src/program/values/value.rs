//! Values, and their conversions from and to Rust's.

use std::sync::Arc;

use super::decode::View;
use super::node::{Json, Node};
use super::result::Typed;
use super::sink::{Flow, Sink};
use super::tape::{Ends, Tape, Text};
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
pub struct Value(pub(super) Contents);

#[derive(Clone)]
pub(super) enum Contents {
    /// With where it was written, if it was read in the language's notation.
    Written(Tape, Option<Arc<Origin>>),
    Typed(Arc<Typed>),
}

/// The text that a value was read from.
pub(super) struct Origin {
    pub sources: Arc<Sources>,
    /// The first token of each node.
    pub spans: Vec<Span>,
}

impl Value {
    #[inline]
    pub(super) fn new(tape: Tape) -> Value {
        Value(Contents::Written(tape, None))
    }

    #[inline]
    fn leaf(node: Node<&str>) -> Value {
        let mut tape = Tape::default();
        tape.push(node);
        Value::new(tape)
    }

    fn with_parts<'a>(parts: impl IntoIterator<Item = Value>, root: impl FnOnce(usize) -> Node<&'a str>) -> Value {
        let (parts, mut tape, mut count) = (parts.into_iter(), Tape::default(), 0);
        tape.nodes.reserve(parts.size_hint().0 + 1);
        tape.push(Node::Tuple(0));
        for part in parts {
            count += 1;
            match part.tape().nodes[..] {
                [Node::Int(value)] => tape.push(Node::Int(value)),
                _ => tape.extend(part.tape().iter()),
            }
        }
        // The root is known only now, and takes the place of the first node.
        tape.push(root(count));
        tape.nodes.swap_remove(0);
        Value::new(tape)
    }

    /// Its nodes in the language's notation, or as it was given.
    #[inline]
    pub(super) fn tape(&self) -> &Tape {
        self.tape_in(View::Plain)
    }

    #[inline]
    pub(super) fn tape_in(&self, view: View) -> &Tape {
        match &self.0 {
            Contents::Written(tape, _) => tape,
            Contents::Typed(typed) => typed.tape(view),
        }
    }

    /// Gives `sink` the same nodes, without making a tape for them.
    pub(super) fn feed(&self, view: View, sink: &mut impl Sink) -> Flow {
        match &self.0 {
            Contents::Written(tape, _) => tape.replay(sink),
            Contents::Typed(typed) => typed.feed(view, sink),
        }
    }

    pub(super) fn origin(&self) -> Option<&Origin> {
        if let Contents::Written(_, origin) = &self.0 { origin.as_deref() } else { None }
    }

    /// The memory that it takes as an argument.
    pub(crate) fn bytes(&self) -> usize {
        self.tape().bytes() + self.origin().map_or(0, |origin| size_of_val(&origin.spans[..]))
    }

    /// A `Nat`.
    pub fn nat(value: u64) -> Value {
        Value::leaf(Node::Nat(value))
    }

    /// A constructor of a data type, applied to its fields.
    pub fn construct(name: &str, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::with_parts(fields, |count| Node::Constructor(name, count as u32))
    }

    /// A record, from its fields in any order.
    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        let named = fields.into_iter().map(|(name, value)| Value::with_parts([value], |_| Node::Field(name)));
        Value::with_parts(named, Node::Record)
    }

    /// The number, if this is an `Int`.
    pub fn as_int(&self) -> Option<i64> {
        self.tape().nodes[0].int()
    }

    /// The number, if this is a `Nat`.
    pub fn as_nat(&self) -> Option<u64> {
        if let Node::Nat(value) = self.tape().nodes[0] { Some(value) } else { None }
    }

    /// The truth value, if this is a `Bool`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Node::Bool(value) | Node::Json(Json::Bool(value)) = self.tape().nodes[0] { Some(value) } else { None }
    }

    /// The character, if this is a `Char`.
    pub fn as_char(&self) -> Option<char> {
        if let Node::Char(value) = self.tape().nodes[0] { Some(value) } else { None }
    }

    /// The text, if this is a `String`.
    pub fn as_str(&self) -> Option<&str> {
        if matches!(&self.0, Contents::Typed(typed) if !typed.is_string()) {
            return None;
        }
        if let Node::String(text) | Node::Json(Json::String(text)) = self.tape().get(0) { Some(text) } else { None }
    }

    /// The name of the constructor, if this is an `Option` or of a declared data type.
    pub fn constructor(&self) -> Option<&str> {
        self.tape().get(0).constructor()
    }

    /// Copies of the elements of a list or a set, the pairs of a map, the parts of a tuple, or the fields of a
    /// constructor or a record.
    pub fn parts(&self) -> Vec<Value> {
        let (tape, ends) = (self.tape(), self.tape().ends());
        let parent = usize::from(matches!(tape.nodes[0], Node::Collection(_)));
        tape.children(&ends, parent).enumerate().map(|(position, child)| self.part(position, child, &ends)).collect()
    }

    /// A copy of the field called `name`, if this is a record that has one.
    pub fn field(&self, name: &str) -> Option<Value> {
        let (tape, ends) = (self.tape(), self.tape().ends());
        let found = tape.children(&ends, 0).enumerate().find(|&(_, child)| tape.get(child) == Node::Field(name));
        found.map(|(position, child)| self.part(position, child, &ends))
    }

    fn part(&self, position: usize, index: usize, ends: &Ends) -> Value {
        let is_named = matches!(self.tape().nodes[index], Node::Field(_) | Node::Json(Json::BrokenKey(_)));
        let part = self.tape().part(ends, index + usize::from(is_named));
        let typed = if let Contents::Typed(typed) = &self.0 { typed.part(position, &part) } else { None };
        typed.unwrap_or_else(|| Value::new(part))
    }
}

/// Values are equal when they are written alike, so `[1]` differs from `1 :: []`. A result has only one spelling.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        let (own, others) = (self.tape().iter(), other.tape().iter());
        own.len() == others.len() && own.zip(others).all(|(one, other)| one.is_written_like(other))
    }
}

impl Eq for Value {}

macro_rules! from_leaf {
    ($($rust:ty => $node:ident),*) => {$(
        impl From<$rust> for Value {
            #[inline]
            fn from(value: $rust) -> Value {
                Value::leaf(Node::$node(value))
            }
        }
    )*};
}

from_leaf!(i64 => Int, bool => Bool, char => Char, &str => String);

impl From<String> for Value {
    fn from(text: String) -> Value {
        let node = Node::String(Text { start: 0, end: text.len() });
        Value::new(Tape { nodes: [node].into(), text })
    }
}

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
