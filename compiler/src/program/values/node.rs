//! The nodes of a value, which lie in prefix order.

/// A node of a value, whose text is a `T`. The numbers count the children, which follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node<T> {
    /// An `Int`, a `Nat` without its `n`, or a `Decimal` without its point.
    Int(i64),
    Nat(u64),
    /// A number with a point, in its normal form.
    Decimal(T),
    Bool(bool),
    Char(char),
    String(T),
    List(usize),
    Tuple(usize),
    Constructor(T, u32),
    /// `Some` if true, and known to be an `Option`'s. JSON writes a `None` of another type differently.
    Option(bool),
    /// `head :: tail`.
    Cons,
    /// Its children are fields.
    Record(usize),
    /// A name for its one child.
    Field(T),
    /// Its one child is the list of its entries.
    Collection(Collection),
    Json(Json<T>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Collection {
    Set,
    Map,
    /// A map whose keys are known to be strings, which JSON writes as an object even if it is empty.
    TextMap,
}

/// A node that has a meaning only at a type: `"A"` may be a string, a character, a constructor or `Some` of any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Json<T> {
    Null,
    Bool(bool),
    Int(i64),
    /// A number that is no `Int`, as it was spelled.
    Number(T),
    /// The integer key of a host's map, which JSON would put in quotes. That map is an array of pairs.
    IntegerKey(T),
    String(T),
    /// A string with half a surrogate pair, as it was spelled. It fits no type, but may be ignored.
    BrokenString(T),
    /// The same in the place of a [`Node::Field`].
    BrokenKey(T),
    Array(usize),
    /// Its children are fields.
    Object(usize),
}

impl<T> Node<T> {
    #[inline]
    pub fn children(&self) -> usize {
        match *self {
            Node::List(count) | Node::Tuple(count) | Node::Record(count) => count,
            Node::Json(Json::Array(count) | Json::Object(count)) => count,
            Node::Constructor(_, count) => count as usize,
            Node::Option(is_some) => is_some.into(),
            Node::Field(_) | Node::Json(Json::BrokenKey(_)) | Node::Collection(_) => 1,
            Node::Cons => 2,
            _ => 0,
        }
    }

    /// The count of a node that is written in brackets, and may have any number of children.
    #[inline]
    pub fn count_mut(&mut self) -> Option<&mut usize> {
        match self {
            Node::List(count) | Node::Tuple(count) | Node::Record(count) => Some(count),
            Node::Json(Json::Array(count) | Json::Object(count)) => Some(count),
            _ => None,
        }
    }

    #[inline]
    pub fn int(&self) -> Option<i64> {
        if let Node::Int(value) | Node::Json(Json::Int(value)) = *self { Some(value) } else { None }
    }

    /// The same node, with its text in another form.
    #[inline(always)]
    pub fn map<'a, U>(&'a self, change: impl FnOnce(&'a T) -> U) -> Node<U> {
        match *self {
            Node::Int(value) => Node::Int(value),
            Node::Nat(value) => Node::Nat(value),
            Node::Decimal(ref text) => Node::Decimal(change(text)),
            Node::Bool(value) => Node::Bool(value),
            Node::Char(value) => Node::Char(value),
            Node::String(ref text) => Node::String(change(text)),
            Node::List(count) => Node::List(count),
            Node::Tuple(count) => Node::Tuple(count),
            Node::Constructor(ref name, count) => Node::Constructor(change(name), count),
            Node::Option(is_some) => Node::Option(is_some),
            Node::Cons => Node::Cons,
            Node::Record(count) => Node::Record(count),
            Node::Field(ref name) => Node::Field(change(name)),
            Node::Collection(collection) => Node::Collection(collection),
            Node::Json(ref json) => Node::Json(match *json {
                Json::Null => Json::Null,
                Json::Bool(value) => Json::Bool(value),
                Json::Int(value) => Json::Int(value),
                Json::Number(ref text) => Json::Number(change(text)),
                Json::IntegerKey(ref text) => Json::IntegerKey(change(text)),
                Json::String(ref text) => Json::String(change(text)),
                Json::BrokenString(ref text) => Json::BrokenString(change(text)),
                Json::BrokenKey(ref text) => Json::BrokenKey(change(text)),
                Json::Array(count) => Json::Array(count),
                Json::Object(count) => Json::Object(count),
            }),
        }
    }
}

impl<'a> Node<&'a str> {
    /// Whether a sink is told where it ends. Brackets are, even with nothing in them.
    #[inline]
    pub fn is_parent(mut self) -> bool {
        self.count_mut().is_some() || self.children() > 0
    }

    #[inline]
    pub fn text_bytes(self) -> usize {
        let mut bytes = 0;
        self.map(|text| bytes = text.len());
        bytes
    }

    pub fn constructor(self) -> Option<&'a str> {
        match self {
            Node::Constructor(name, _) => Some(name),
            Node::Option(is_some) => Some(if is_some { "Some" } else { "None" }),
            _ => None,
        }
    }

    /// Equal, but for what only a type tells.
    pub fn is_written_like(self, other: Node<&'a str>) -> bool {
        match (self, other) {
            (Node::Collection(one), Node::Collection(other)) => one.spelling() == other.spelling(),
            _ if self.constructor().is_some() => {
                self.constructor() == other.constructor() && self.children() == other.children()
            }
            _ => self == other,
        }
    }
}

impl Collection {
    /// The function of the library that makes one from its entries.
    pub fn spelling(self) -> &'static str {
        match self {
            Collection::Set => "Set.from_list",
            Collection::Map | Collection::TextMap => "Map.from_list",
        }
    }
}
