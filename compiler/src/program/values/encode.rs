//! Checks a value against its type while turning it into core data, and counts its size.

use soft_runtime::{Data, Piece};

use super::shapes::{Shape, ShapeId, Shapes, Variant};
use super::value::{Node, Value};
use crate::front::types::show;
use crate::ir::{DataId, DataType};
use crate::report::counted;

/// The most core constructors that the arguments of one run may need. An element of a list of integers needs three.
pub const MAX_PIECES: usize = 25_000_000;

/// Why a value does not fit its type.
pub struct Mismatch {
    /// The node at fault, in prefix order.
    pub node: usize,
    pub message: String,
}

/// What the nodes that follow must be.
enum Expected {
    /// A value, which opens a `⊗` unless it is the last of its siblings.
    Value { shape: ShapeId, last: bool },
    /// What is left of a list in brackets.
    Elements { element: ShapeId, remaining: usize },
}

struct Encoder<'a> {
    data: &'a [DataType],
    shapes: &'a Shapes,
    expected: Vec<Expected>,
    pieces: Vec<Piece>,
    room: usize,
    size: usize,
}

/// The core data for `value`, and its number of recursive constructors. It may take `room` pieces.
pub fn encode(
    data: &[DataType],
    shapes: &Shapes,
    shape: ShapeId,
    value: &Value,
    room: usize,
) -> Result<(Data, usize), Mismatch> {
    let expected = vec![Expected::Value { shape, last: true }];
    let mut encoder = Encoder { data, shapes, expected, pieces: vec![], room, size: 0 };
    let mut nodes = value.nodes.iter().enumerate();
    while let Some(shape) = encoder.next_shape() {
        let (index, node) = nodes.next().expect("a node is followed by as many children as it says");
        encoder.node(node, shape).map_err(|message| Mismatch { node: index, message })?;
    }
    encoder.pieces.shrink_to_fit();
    Ok((Data::new(encoder.pieces).expect("every constructor was given its fields"), encoder.size))
}

impl Encoder<'_> {
    /// Writes whatever comes before the next node, and says what that node must be.
    fn next_shape(&mut self) -> Option<ShapeId> {
        loop {
            match self.expected.pop()? {
                Expected::Value { shape, last } => {
                    self.pieces.extend((!last).then_some(Piece::Pair));
                    return Some(shape);
                }
                Expected::Elements { remaining: 0, .. } => self.pieces.extend([Piece::Left, Piece::Unit]),
                Expected::Elements { element, remaining } => {
                    self.pieces.extend([Piece::Right, Piece::Pair]);
                    self.size += 1;
                    self.expected.push(Expected::Elements { element, remaining: remaining - 1 });
                    return Some(element);
                }
            }
        }
    }

    fn node(&mut self, node: &Node, shape: ShapeId) -> Result<(), String> {
        let shapes = self.shapes;
        self.make_room(0)?;
        match (node, &shapes[shape]) {
            (&Node::Int(value), Shape::Int) => self.pieces.push(Piece::Word(value)),
            (&Node::Char(character), Shape::Char) => self.pieces.push(word(character)),
            (&Node::Int(value @ 0..), Shape::Data(DataId::NAT, _)) => self.nat(value.unsigned_abs())?,
            (&Node::Nat(value), Shape::Data(DataId::NAT, _)) => self.nat(value)?,
            (&Node::Bool(value), Shape::Data(DataId::BOOL, variants)) => self.variant(variants, usize::from(value)),
            (Node::String(text), _) if shapes.is_string(shape) => self.string(text)?,
            (Node::Cons, Shape::Data(DataId::LIST, variants)) => self.variant(variants, 1),
            (&Node::List(remaining), _) if let Some(element) = shapes.element(shape) => {
                self.expected.push(Expected::Elements { element, remaining });
            }
            (&Node::Tuple(count), Shape::Tuple(parts)) if count == parts.len() => self.fields(parts),
            (Node::Constructor(name, _), Shape::Data(_, variants))
                if let Some(index) = variants.iter().position(|variant| variant.name == *name) =>
            {
                let (wanted, given) = (variants[index].fields.len(), node.children());
                if wanted != given {
                    return Err(format!("`{name}` takes {}, but has {given} here", counted(wanted, "field")));
                }
                self.variant(variants, index);
            }
            _ => return Err(self.wrong_type(node, shape)),
        }
        Ok(())
    }

    fn variant(&mut self, variants: &[Variant], index: usize) {
        self.pieces.extend(std::iter::repeat_n(Piece::Right, index));
        self.pieces.extend((index + 1 < variants.len()).then_some(Piece::Left));
        self.size += usize::from(variants[index].recursive);
        self.fields(&variants[index].fields);
    }

    fn fields(&mut self, fields: &[ShapeId]) {
        self.pieces.extend(fields.is_empty().then_some(Piece::Unit));
        let from_the_right = fields.iter().rev().enumerate();
        self.expected.extend(from_the_right.map(|(index, &shape)| Expected::Value { shape, last: index == 0 }));
    }

    fn nat(&mut self, value: u64) -> Result<(), String> {
        let value = usize::try_from(value).unwrap_or(usize::MAX);
        self.make_room(value).map_err(|message| format!("{message}, and a `Nat` is unary"))?;
        self.pieces.extend(std::iter::repeat_n(Piece::Right, value).chain([Piece::Left, Piece::Unit]));
        self.size += value;
        Ok(())
    }

    fn string(&mut self, text: &str) -> Result<(), String> {
        let length = text.chars().count();
        self.make_room(3 * length)?;
        self.pieces.extend(text.chars().flat_map(|character| [Piece::Right, Piece::Pair, word(character)]));
        self.pieces.extend([Piece::Left, Piece::Unit]);
        self.size += length;
        Ok(())
    }

    fn make_room(&self, pieces: usize) -> Result<(), String> {
        if self.pieces.len().saturating_add(pieces) > self.room {
            return Err(format!("too large: the arguments of a run may have {MAX_PIECES} core constructors"));
        }
        Ok(())
    }

    fn wrong_type(&self, node: &Node, shape: ShapeId) -> String {
        let found = match node {
            Node::Int(value) => format!("the number {value}"),
            Node::Nat(value) => format!("the `Nat` {value}n"),
            Node::Bool(value) => format!("`{value}`"),
            Node::Char(_) => "a character".into(),
            Node::String(_) => "a string".into(),
            Node::List(_) | Node::Cons => "a list".into(),
            Node::Tuple(0) => "`()`".into(),
            Node::Tuple(count) => format!("a tuple of {count}"),
            Node::Constructor(name, _) => format!("`{name}`"),
        };
        let ty = self.shapes.ty(shape);
        let choices = match &self.shapes[shape] {
            _ if self.shapes.is_string(shape) => "; put double quotes around it, or use `--text`".into(),
            Shape::Data(id, variants) if matches!(node, Node::Constructor(..)) && *id != DataId::LIST => {
                let names: Vec<_> = variants.iter().map(|variant| format!("`{}`", variant.name)).collect();
                format!("; its constructors are {}", names.join(", "))
            }
            _ => String::new(),
        };
        format!("expected a value of type `{}`, found {found}{choices}", show(self.data, ty))
    }
}

fn word(character: char) -> Piece {
    Piece::Word(u32::from(character).into())
}
