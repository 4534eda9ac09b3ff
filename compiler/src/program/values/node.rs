//! The nodes of a value, which lie in prefix order.

use smol_str::SmolStr;

/// A node of a value. The numbers count the children, which follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Node {
    /// An `Int`, or a `Nat` without its `n`.
    Int(i64),
    Nat(u64),
    Bool(bool),
    Char(char),
    String(SmolStr),
    List(usize),
    Tuple(usize),
    Constructor(SmolStr, u32),
    /// `Some` if true, and known to be an `Option`'s. JSON writes a `None` of another type differently.
    Option(bool),
    /// `head :: tail`.
    Cons,
    /// Its children are fields.
    Record(usize),
    /// A name for its one child.
    Field(SmolStr),
    /// Its one child is the list of its entries.
    Collection(Collection),
    Json(Json),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Collection {
    Set,
    Map,
    /// A map whose keys are known to be strings, which JSON writes as an object even if it is empty.
    TextMap,
}

/// A node that has a meaning only at a type: `"A"` may be a string, a character, a constructor or `Some` of any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Json {
    Null,
    Bool(bool),
    Int(i64),
    /// A number that is not whole, as it was spelled.
    Fraction(SmolStr),
    /// A whole number that needs more than 64 bits, as it was spelled.
    Huge(SmolStr),
    String(SmolStr),
    Array(usize),
    /// Its children are fields.
    Object(usize),
}

impl Node {
    pub fn children(&self) -> usize {
        match *self {
            Node::List(count) | Node::Tuple(count) | Node::Record(count) => count,
            Node::Json(Json::Array(count) | Json::Object(count)) => count,
            Node::Constructor(_, count) => count as usize,
            Node::Option(is_some) => is_some.into(),
            Node::Field(_) | Node::Collection(_) => 1,
            Node::Cons => 2,
            Node::Int(_) | Node::Nat(_) | Node::Bool(_) | Node::Char(_) | Node::String(_) | Node::Json(_) => 0,
        }
    }

    pub fn int(&self) -> Option<i64> {
        if let Node::Int(value) | Node::Json(Json::Int(value)) = *self { Some(value) } else { None }
    }

    pub fn text_bytes(&self) -> usize {
        if let Node::String(text) | Node::Json(Json::String(text)) = self { text.len() } else { 0 }
    }

    pub fn constructor(&self) -> Option<&str> {
        match self {
            Node::Constructor(name, _) => Some(name),
            Node::Option(is_some) => Some(if *is_some { "Some" } else { "None" }),
            _ => None,
        }
    }

    /// Equal, but for what only a type tells.
    pub fn is_written_like(&self, other: &Node) -> bool {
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

/// Adds a node by making it in its place. To copy one that was just made, as `push` does, stalls the processor.
#[inline]
pub(super) fn append(nodes: &mut Vec<Node>, node: impl FnOnce() -> Node) {
    nodes.extend(std::iter::once_with(node));
}

/// For each node, the index just past its last descendant.
pub(super) fn ends(nodes: &[Node]) -> Vec<usize> {
    let mut ends = vec![0; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        ends[index] = (0..node.children()).fold(index + 1, |child, _| ends[child]);
    }
    ends
}

/// The indices of the children of the node at `index`.
pub(super) fn children<'a>(nodes: &[Node], ends: &'a [usize], index: usize) -> impl Iterator<Item = usize> + use<'a> {
    std::iter::successors(Some(index + 1), |&child| ends.get(child).copied()).take(nodes[index].children())
}

/// The way from the root to the node at `target`, as in `[1].age`.
pub(super) fn path(nodes: &[Node], target: usize) -> String {
    let (ends, mut path, mut index) = (ends(nodes), String::new(), 0);
    while let Some((position, child)) =
        children(nodes, &ends, index).enumerate().find(|&(_, child)| (child..ends[child]).contains(&target))
    {
        match (&nodes[index], &nodes[child]) {
            (_, Node::Field(name)) => path += &key(name),
            (Node::Field(_) | Node::Option(_) | Node::Collection(_), _) => {}
            _ => path += &format!("[{position}]"),
        }
        index = child;
    }
    path
}

/// One step of a path.
pub(super) fn key(name: &str) -> String {
    let is_plain = !name.is_empty() && name.chars().all(|character| character.is_alphanumeric() || character == '_');
    if is_plain { format!(".{name}") } else { format!("[{name:?}]") }
}
