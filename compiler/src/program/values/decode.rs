//! Reads a result back from core data, by its type.

use soft_runtime::{Data, Piece};

use super::shapes::{Shape, ShapeId, Shapes};
use super::value::{Node, Value};
use crate::ir::DataId;

/// What the pieces that follow must be.
enum Expected {
    /// A value, which opens a `⊗` unless it is the last of its siblings.
    Value { shape: ShapeId, last: bool },
    /// What is left of the list whose node is at this index.
    Elements { element: ShapeId, list: usize },
}

struct Decoder<'a> {
    shapes: &'a Shapes,
    pieces: &'a [Piece],
    expected: Vec<Expected>,
    nodes: Vec<Node>,
}

/// The value that `data` stands for, unless it has another shape: a built file can claim any type.
pub fn decode(shapes: &Shapes, shape: ShapeId, data: &Data) -> Option<Value> {
    let expected = vec![Expected::Value { shape, last: true }];
    let mut decoder = Decoder { shapes, pieces: data.pieces(), expected, nodes: vec![] };
    // A lone constructor with one field leaves no piece, so `data T = T T` would be unfolded for ever.
    let mut idle = 0;
    while let Some(expected) = decoder.expected.pop() {
        let before = decoder.pieces.len();
        decoder.step(expected)?;
        idle = if decoder.pieces.len() == before { idle + 1 } else { 0 };
        if idle > shapes.ids().len() {
            return None;
        }
    }
    Some(Value::new(decoder.nodes))
}

impl Decoder<'_> {
    fn step(&mut self, expected: Expected) -> Option<()> {
        match expected {
            Expected::Value { shape, last } => {
                if !last {
                    self.take(Piece::Pair)?;
                }
                let node = self.node(shape)?;
                self.nodes.push(node);
            }
            Expected::Elements { element, list } => {
                if self.goes_on()? {
                    self.nodes[list] = Node::List(self.nodes[list].children() + 1);
                    self.expected.extend([expected, Expected::Value { shape: element, last: false }]);
                }
            }
        }
        Some(())
    }

    fn node(&mut self, shape: ShapeId) -> Option<Node> {
        let shapes = self.shapes;
        Some(match &shapes[shape] {
            Shape::Int => Node::Int(self.word()?),
            Shape::Char => Node::Char(self.character()?),
            Shape::Tuple(parts) => Node::Tuple(self.fields(parts)?),
            Shape::Data(DataId::NAT, _) => {
                let mut value = 0;
                while self.goes_on()? {
                    value += 1;
                }
                Node::Nat(value)
            }
            _ if shapes.is_string(shape) => {
                let mut text = String::new();
                while self.goes_on()? {
                    self.take(Piece::Pair)?;
                    text.push(self.character()?);
                }
                Node::String(text.into())
            }
            _ if let Some(element) = shapes.element(shape) => {
                self.expected.push(Expected::Elements { element, list: self.nodes.len() });
                Node::List(0)
            }
            Shape::Data(id, variants) => {
                let index = self.variant(variants.len())?;
                let count = self.fields(&variants[index].fields)?;
                match *id {
                    DataId::BOOL => Node::Bool(index == 1),
                    _ => Node::Constructor(variants[index].name.clone(), count as u32),
                }
            }
        })
    }

    /// Whether a list or a `Nat` has one more cell. Its end is read whole.
    fn goes_on(&mut self) -> Option<bool> {
        let goes_on = self.variant(2)? == 1;
        if !goes_on {
            self.take(Piece::Unit)?;
        }
        Some(goes_on)
    }

    fn variant(&mut self, count: usize) -> Option<usize> {
        for index in 0..count - 1 {
            if self.take(Piece::Left).is_some() {
                return Some(index);
            }
            self.take(Piece::Right)?;
        }
        Some(count - 1)
    }

    fn fields(&mut self, fields: &[ShapeId]) -> Option<usize> {
        if fields.is_empty() {
            self.take(Piece::Unit)?;
        }
        let from_the_right = fields.iter().rev().enumerate();
        self.expected.extend(from_the_right.map(|(index, &shape)| Expected::Value { shape, last: index == 0 }));
        Some(fields.len())
    }

    fn take(&mut self, piece: Piece) -> Option<()> {
        self.pieces = self.pieces.strip_prefix(&[piece])?;
        Some(())
    }

    fn word(&mut self) -> Option<i64> {
        let (word, rest) = Piece::split_word(self.pieces)?;
        self.pieces = rest;
        Some(word)
    }

    fn character(&mut self) -> Option<char> {
        char::from_u32(self.word()?.try_into().ok()?)
    }
}
