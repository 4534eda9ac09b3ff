//! Results as JSON.

use std::io::{self, Write};

use smallvec::SmallVec;

use crate::program::values::node::{Collection, Node};
use crate::program::values::value::Value;

/// What stands around and between the children of a node.
#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    /// It has no children, or its one child stands for it.
    None,
    Array,
    Object,
    /// `{"Name":[…]}`
    TaggedArray,
    /// A map that is an object, the list inside it, and one pair of that.
    TextMap,
    Members,
    Member,
}

struct Open {
    brackets: Brackets,
    remaining: usize,
}

impl Value {
    /// Writes the result of a run, on one line.
    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut open: SmallVec<[Open; 8]> = SmallVec::new();
        for node in &self.nodes {
            let brackets = write_head(node, open.last().map(|parent| parent.brackets), out)?;
            open.push(Open { brackets, remaining: node.children() });
            while let Some(&Open { brackets, remaining: 0 }) = open.last() {
                open.pop();
                out.write_all(brackets.closer())?;
                let Some(parent) = open.last_mut() else { break };
                parent.remaining -= 1;
                if parent.remaining > 0 {
                    out.write_all(if parent.brackets == Brackets::Member { b":" } else { b"," })?;
                }
            }
        }
        Ok(())
    }
}

impl Brackets {
    fn closer(self) -> &'static [u8] {
        match self {
            Brackets::None | Brackets::Members | Brackets::Member => b"",
            Brackets::Array => b"]",
            Brackets::Object | Brackets::TextMap => b"}",
            Brackets::TaggedArray => b"]}",
        }
    }
}

/// Writes what comes before the children of `node`.
fn write_head(node: &Node, parent: Option<Brackets>, out: &mut impl Write) -> io::Result<Brackets> {
    let (opener, brackets): (&[u8], _) = match node {
        _ if parent == Some(Brackets::TextMap) => (b"", Brackets::Members),
        _ if parent == Some(Brackets::Members) => (b"", Brackets::Member),
        Node::Int(value) => return write_leaf(value, out),
        Node::Nat(value) => return write_leaf(value, out),
        Node::Bool(value) => return write_leaf(value, out),
        Node::Char(character) => return write_leaf(character, out),
        Node::String(text) | Node::Constructor(text, 0) => return write_leaf(&text.as_str(), out),
        Node::Constructor(name, fields) => {
            out.write_all(b"{")?;
            write_leaf(&name.as_str(), out)?;
            if *fields == 1 { (b":", Brackets::Object) } else { (b":[", Brackets::TaggedArray) }
        }
        Node::Field(name) => (b":", write_leaf(&name.as_str(), out)?),
        Node::Option(false) => (b"null", Brackets::None),
        Node::Option(true) | Node::Collection(Collection::Set | Collection::Map) => (b"", Brackets::None),
        Node::Collection(Collection::TextMap) => (b"{", Brackets::TextMap),
        Node::List(_) | Node::Tuple(_) => (b"[", Brackets::Array),
        Node::Record(_) => (b"{", Brackets::Object),
        Node::Cons | Node::Json(_) => unreachable!("a result has only one spelling"),
    };
    out.write_all(opener).map(|()| brackets)
}

fn write_leaf(leaf: &impl serde::Serialize, out: &mut impl Write) -> io::Result<Brackets> {
    serde_json::to_writer(out, leaf)?;
    Ok(Brackets::None)
}
