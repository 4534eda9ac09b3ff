//! Results as JSON.

use std::io::{self, Write};

use smallvec::SmallVec;

use crate::program::values::decode::View;
use crate::program::values::node::{Collection, Json, Node};
use crate::program::values::sink::{Flow, Sink};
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
    is_empty: bool,
}

pub(in crate::program::values) struct Writer<W> {
    out: W,
    open: SmallVec<[Open; 16]>,
}

impl Value {
    /// Writes the result of a run, on one line.
    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        Ok(self.feed(View::Declared, &mut Writer::new(out))?)
    }
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> Self {
        Writer { out, open: SmallVec::new() }
    }
}

impl<W: Write> Sink for Writer<W> {
    fn node(&mut self, node: Node<&str>) -> Flow {
        if let Some(parent) = self.open.last_mut()
            && !std::mem::take(&mut parent.is_empty)
        {
            self.out.write_all(if parent.brackets == Brackets::Member { b":" } else { b"," })?;
        }
        let brackets = write_head(node, self.open.last().map(|parent| parent.brackets), &mut self.out)?;
        if node.is_parent() {
            self.open.push(Open { brackets, is_empty: true });
        }
        Ok(())
    }

    fn close(&mut self) -> Flow {
        Ok(self.open.pop().map_or(Ok(()), |open| self.out.write_all(open.brackets.closer()))?)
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
fn write_head(node: Node<&str>, parent: Option<Brackets>, out: &mut impl Write) -> io::Result<Brackets> {
    let (opener, brackets): (&[u8], _) = match node {
        _ if parent == Some(Brackets::TextMap) => (b"", Brackets::Members),
        _ if parent == Some(Brackets::Members) => (b"", Brackets::Member),
        Node::Int(value) | Node::Json(Json::Int(value)) => return write_leaf(&value, out),
        Node::Nat(value) => return write_leaf(&value, out),
        Node::Bool(value) | Node::Json(Json::Bool(value)) => return write_leaf(&value, out),
        Node::Char(character) => return write_leaf(&character, out),
        Node::String(text) | Node::Json(Json::String(text)) | Node::Constructor(text, 0) => {
            return write_leaf(&text, out);
        }
        Node::Decimal(text) | Node::Json(Json::Number(text) | Json::IntegerKey(text)) => {
            (text.as_bytes(), Brackets::None)
        }
        Node::Json(Json::BrokenString(spelling)) => return write!(out, "\"{spelling}\"").map(|()| Brackets::None),
        Node::Json(Json::BrokenKey(spelling)) => return write!(out, "\"{spelling}\":").map(|()| Brackets::None),
        Node::Constructor(name, fields) => {
            out.write_all(b"{")?;
            write_leaf(&name, out)?;
            if fields == 1 { (b":", Brackets::Object) } else { (b":[", Brackets::TaggedArray) }
        }
        Node::Field(name) => (b":", write_leaf(&name, out)?),
        Node::Option(false) | Node::Json(Json::Null) => (b"null", Brackets::None),
        Node::Option(true) | Node::Collection(Collection::Set | Collection::Map) => (b"", Brackets::None),
        Node::Collection(Collection::TextMap) => (b"{", Brackets::TextMap),
        Node::List(_) | Node::Tuple(_) | Node::Json(Json::Array(_)) => (b"[", Brackets::Array),
        Node::Record(_) | Node::Json(Json::Object(_)) => (b"{", Brackets::Object),
        Node::Cons => return Err(io::Error::other("a list must be written in brackets")),
    };
    out.write_all(opener).map(|()| brackets)
}

fn write_leaf(leaf: &impl serde::Serialize, out: &mut impl Write) -> io::Result<Brackets> {
    serde_json::to_writer(out, leaf)?;
    Ok(Brackets::None)
}
