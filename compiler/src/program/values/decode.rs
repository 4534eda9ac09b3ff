//! Reads a result back from core data, by its type.

use smallvec::{SmallVec, smallvec};
use smol_str::SmolStr;
use soft_runtime::{Data, Piece};

use super::node::{Collection, Node};
use super::shapes::{Form, ShapeId, Shapes};
use super::value::Value;

/// Why data gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecodable {
    /// A built file can claim any type.
    WrongShape,
    /// A few pieces can stand for many nodes, or for long names.
    TooLarge,
}

type Step<T = ()> = Result<T, Undecodable>;

/// What the pieces that follow must be. Each opens a `⊗` unless it is the last of its siblings.
enum Expected<'a> {
    Value {
        shape: ShapeId,
        last: bool,
    },
    Field {
        name: &'a SmolStr,
        shape: ShapeId,
        last: bool,
    },
    /// What is left of the list whose node is at this index.
    Elements {
        element: ShapeId,
        list: usize,
    },
    /// A subtree of a map or a set, whose entries go in that list.
    Tree {
        entries: Entries,
        last: bool,
    },
    Entry(Entries),
    /// The `()` beside each element of a set.
    Unit,
}

#[derive(Clone, Copy)]
struct Entries {
    key: ShapeId,
    value: Option<ShapeId>,
    list: usize,
}

struct Decoder<'a> {
    shapes: &'a Shapes,
    pieces: &'a [Piece],
    expected: SmallVec<[Expected<'a>; 4]>,
    nodes: SmallVec<[Node; 1]>,
    /// The bytes that the value and its text may still take.
    room: usize,
}

/// The value that `data` stands for, if it and the names in it take at most `room` bytes.
pub fn decode(shapes: &Shapes, shape: ShapeId, data: &Data, room: usize) -> Step<Value> {
    let expected = smallvec![Expected::Value { shape, last: true }];
    let mut decoder = Decoder { shapes, pieces: data.pieces(), expected, nodes: smallvec![], room };
    // A lone constructor with one field leaves no piece, so `data T = T T` would be unfolded for ever.
    let mut idle = 0;
    while let Some(expected) = decoder.expected.pop() {
        let before = decoder.pieces.len();
        decoder.step(expected)?;
        idle = if decoder.pieces.len() == before { idle + 1 } else { 0 };
        if idle > shapes.ids().len() {
            return Err(Undecodable::WrongShape);
        }
    }
    Ok(Value { nodes: decoder.nodes, origin: None })
}

impl<'a> Decoder<'a> {
    fn step(&mut self, expected: Expected<'a>) -> Step {
        match expected {
            Expected::Value { shape, last } => self.value(shape, last)?,
            Expected::Field { name, shape, last } => {
                self.push(Node::Field(name.clone()))?;
                self.value(shape, last)?;
            }
            Expected::Elements { element, list } => {
                if self.goes_on()? {
                    self.lengthen(list);
                    self.expected.push(expected);
                    self.value(element, false)?;
                }
            }
            Expected::Tree { entries, last } => {
                self.open(last)?;
                if self.goes_on()? {
                    self.take(Piece::Pair)?;
                    self.word()?;
                    let tree = |last| Expected::Tree { entries, last };
                    self.expected.extend([tree(true), Expected::Entry(entries), tree(false)]);
                }
            }
            Expected::Entry(Entries { key, value, list }) => {
                self.lengthen(list);
                value.map_or(Ok(()), |_| self.push(Node::Tuple(2)))?;
                self.expected.push(value.map_or(Expected::Unit, |shape| Expected::Value { shape, last: false }));
                self.value(key, false)?;
            }
            Expected::Unit => self.take(Piece::Pair).and_then(|()| self.take(Piece::Unit))?,
        }
        Ok(())
    }

    fn value(&mut self, id: ShapeId, last: bool) -> Step {
        self.open(last)?;
        let shape = &self.shapes[id];
        let node = match &shape.form {
            Form::Int => Node::Int(self.word()?),
            Form::Char => Node::Char(self.character()?),
            Form::Bool => Node::Bool(self.variant(id)? == 1),
            Form::Option(_) => Node::Option(self.variant(id)? == 1),
            Form::Tuple => Node::Tuple(shape.variants[self.variant(id)?].fields.len()),
            Form::Nat => Node::Nat(self.nat()?),
            Form::String => Node::String(self.string()?.into()),
            &Form::List(element) => {
                self.expected.push(Expected::Elements { element, list: self.nodes.len() });
                Node::List(0)
            }
            Form::Constructors(names) => {
                let index = self.variant(id)?;
                Node::Constructor(names.in_order[index].clone(), shape.variants[index].fields.len() as u32)
            }
            Form::Record(names) => {
                let fields = names.in_order.iter().zip(&shape.variants[0].fields).rev().enumerate();
                self.expected.extend(fields.map(|(at, (name, &shape))| Expected::Field { name, shape, last: at == 0 }));
                if names.in_order.is_empty() {
                    self.take(Piece::Unit)?;
                }
                Node::Record(names.in_order.len())
            }
            &Form::Map { key, value } => self.collection(key, Some(value))?,
            &Form::Set(element) => self.collection(element, None)?,
        };
        self.push(node)
    }

    /// Writes the node of a collection, and gives that of its list.
    fn collection(&mut self, key: ShapeId, value: Option<ShapeId>) -> Step<Node> {
        self.push(Node::Collection(match (&self.shapes[key].form, value) {
            (_, None) => Collection::Set,
            (Form::String, _) => Collection::TextMap,
            _ => Collection::Map,
        }))?;
        self.expected.push(Expected::Tree { entries: Entries { key, value, list: self.nodes.len() }, last: true });
        Ok(Node::List(0))
    }

    fn push(&mut self, node: Node) -> Step {
        let text = match &node {
            Node::String(text) | Node::Constructor(text, _) | Node::Field(text) => text.len(),
            _ => 0,
        };
        let waiting = self.expected.len() * size_of::<Expected>();
        self.room = self.room.checked_sub(size_of::<Node>() + text).ok_or(Undecodable::TooLarge)?;
        if waiting > self.room {
            return Err(Undecodable::TooLarge);
        }
        if self.nodes.len() == self.nodes.capacity() {
            // Doubling blindly could ask for twice the limit.
            let more = self.nodes.len().max(16).min(self.room / size_of::<Node>() + 1);
            self.nodes.try_reserve_exact(more).map_err(|_| Undecodable::TooLarge)?;
        }
        self.nodes.push(node);
        Ok(())
    }

    fn lengthen(&mut self, list: usize) {
        self.nodes[list] = Node::List(self.nodes[list].children() + 1);
    }

    fn nat(&mut self) -> Step<u64> {
        let mut value = 0;
        while self.goes_on()? {
            value += 1;
        }
        Ok(value)
    }

    fn string(&mut self) -> Step<String> {
        let mut text = String::new();
        while self.goes_on()? {
            self.take(Piece::Pair)?;
            text.push(self.character()?);
        }
        Ok(text)
    }

    /// Whether a list, a `Nat` or a tree has one more cell. Its end is read whole.
    fn goes_on(&mut self) -> Step<bool> {
        let (goes_on, rest) = match self.pieces {
            [Piece::Right, rest @ ..] => (true, rest),
            [Piece::Left, Piece::Unit, rest @ ..] => (false, rest),
            _ => return Err(Undecodable::WrongShape),
        };
        self.pieces = rest;
        Ok(goes_on)
    }

    /// Reads which constructor comes, and expects its fields.
    fn variant(&mut self, shape: ShapeId) -> Step<usize> {
        let variants = &self.shapes[shape].variants;
        let index = self.shapes.read_injections(variants.len(), || self.pieces.split_off_first().copied());
        let index = index.ok_or(Undecodable::WrongShape)?;
        if variants[index].fields.is_empty() {
            self.take(Piece::Unit)?;
        }
        let from_the_right = variants[index].fields.iter().rev().enumerate();
        self.expected.extend(from_the_right.map(|(at, &shape)| Expected::Value { shape, last: at == 0 }));
        Ok(index)
    }

    fn open(&mut self, last: bool) -> Step {
        if last { Ok(()) } else { self.take(Piece::Pair) }
    }

    fn take(&mut self, piece: Piece) -> Step {
        self.pieces = self.pieces.strip_prefix(&[piece]).ok_or(Undecodable::WrongShape)?;
        Ok(())
    }

    fn word(&mut self) -> Step<i64> {
        let (word, rest) = Piece::split_word(self.pieces).ok_or(Undecodable::WrongShape)?;
        self.pieces = rest;
        Ok(word)
    }

    fn character(&mut self) -> Step<char> {
        self.word()?.try_into().ok().and_then(char::from_u32).ok_or(Undecodable::WrongShape)
    }
}
