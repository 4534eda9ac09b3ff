//! Checks a value against its type while turning it into core data.

mod collections;
mod json;
mod literal;

use std::cell::OnceCell;

use smallvec::{SmallVec, smallvec};
use soft_runtime::{Data, Piece};

use super::node::{self, Node};
use super::shapes::{Form, Names, ShapeId, Shapes};
use super::value::Value;
use crate::bounds::sizes::LARGEST_ARGUMENT;
use crate::front::types::show;
use crate::ir::DataType;

/// The most core constructors that the arguments of one run may need. An element of a list of integers needs three.
pub const MAX_PIECES: usize = 25_000_000;
const _: () = assert!(MAX_PIECES as u64 <= LARGEST_ARGUMENT, "the analysis counts on this");
/// A message lists at most this many names.
const MAX_CHOICES: usize = 20;

const NONE: [Piece; 2] = [Piece::Left, Piece::Unit];

/// Why a value does not fit its type.
pub struct Mismatch {
    /// The node at fault, in prefix order.
    pub node: usize,
    /// The key that this node lacks, if that is the fault.
    pub missing: Option<String>,
    pub message: String,
}

type Fit<T = ()> = Result<T, Box<Mismatch>>;

/// What is to be written next.
enum Task {
    /// The next node's value, which opens a `⊗` unless it is the last of its siblings.
    Value { shape: ShapeId, last: bool },
    /// The same for the field at this index. A missing one is `None`.
    Field { index: Option<usize>, shape: ShapeId, last: bool },
    /// What is left of a list in brackets.
    Elements { element: ShapeId, remaining: usize },
    /// Nothing, but the next node is the one at this index.
    Seek(usize),
}

struct Encoder<'a> {
    data: &'a [DataType],
    shapes: &'a Shapes,
    nodes: &'a [Node],
    /// Only records, maps and sets are read out of order.
    ends: OnceCell<Vec<usize>>,
    next: usize,
    tasks: SmallVec<[Task; 8]>,
    pieces: Vec<Piece>,
    room: usize,
    collections: collections::Context,
}

/// The core data for `value`. It may take `room` pieces.
pub fn encode(data: &[DataType], shapes: &Shapes, shape: ShapeId, value: &Value, room: usize) -> Fit<Data> {
    let nodes = &value.nodes[..];
    let pieces =
        Vec::with_capacity(room.min(3 * nodes.len() + 3 * nodes.iter().map(Node::text_bytes).sum::<usize>() + 2));
    let (ends, tasks, collections) = Default::default();
    let mut encoder = Encoder { data, shapes, nodes, ends, next: 0, tasks, pieces, room, collections };
    encoder.value(0, shape)?;
    Ok(Data::new(encoder.pieces).expect("every constructor was given its fields"))
}

fn mismatch<T>(node: usize, message: String) -> Fit<T> {
    Err(Box::new(Mismatch { node, missing: None, message }))
}

#[cold]
fn too_large(node: usize) -> Fit {
    mismatch(node, format!("too large: the arguments of a run may have {MAX_PIECES} core constructors"))
}

impl Encoder<'_> {
    /// Writes the whole value whose node is at `index`.
    fn value(&mut self, index: usize, shape: ShapeId) -> Fit {
        let outer = self.tasks.len();
        self.next = index;
        self.node(shape)?;
        while self.tasks.len() > outer
            && let Some(task) = self.tasks.pop()
        {
            match task {
                Task::Value { shape, last } => {
                    self.pieces.extend((!last).then_some(Piece::Pair));
                    self.node(shape)?;
                }
                Task::Field { index, shape, last } => {
                    self.pieces.extend((!last).then_some(Piece::Pair));
                    match index {
                        Some(index) => {
                            self.next = index + 1;
                            self.node(shape)?;
                        }
                        None => self.pieces.extend(NONE),
                    }
                }
                Task::Elements { element, remaining } => self.elements(element, remaining)?,
                Task::Seek(index) => self.next = index,
            }
        }
        Ok(())
    }

    /// Writes the next node, and leaves tasks for its children.
    fn node(&mut self, shape: ShapeId) -> Fit {
        let index = self.next;
        self.next += 1;
        self.make_room(index, 0)?;
        match &self.nodes[index] {
            Node::Json(json) => self.json(index, json, shape),
            literal => self.literal(index, literal, shape),
        }
    }

    fn elements(&mut self, element: ShapeId, mut remaining: usize) -> Fit {
        // Numbers are the commonest elements, and need no task each.
        if let Form::Int = self.shapes[element].form {
            let nodes = &self.nodes[self.next..][..remaining];
            let numbers = &nodes[..nodes.iter().take_while(|node| node.int().is_some()).count()];
            self.make_room(self.next - 1, 3 * numbers.len())?;
            self.pieces.extend(numbers.iter().flat_map(|node| cell(Piece::Word(node.int().unwrap_or(0)))));
            (self.next, remaining) = (self.next + numbers.len(), remaining - numbers.len());
        }
        if remaining == 0 {
            self.pieces.extend(NONE);
            return Ok(());
        }
        self.pieces.extend([Piece::Right, Piece::Pair]);
        self.tasks.push(Task::Elements { element, remaining: remaining - 1 });
        self.node(element)
    }

    /// A constructor, whose fields are the nodes that come next.
    fn variant(&mut self, shape: ShapeId, index: usize) {
        let variants = &self.shapes[shape].variants;
        self.shapes.write_injections(index, variants.len(), &mut self.pieces);
        let fields = &variants[index].fields;
        self.pieces.extend(fields.is_empty().then_some(Piece::Unit));
        for (from_the_right, &shape) in fields.iter().rev().enumerate() {
            self.tasks.push(Task::Value { shape, last: from_the_right == 0 });
        }
    }

    /// A record, or an object, which may have other keys and may lack an optional one.
    fn record(&mut self, index: usize, shape: ShapeId, names: &Names) -> Fit {
        let (shapes, nodes) = (self.shapes, self.nodes);
        let (fields, is_json) = (&shapes[shape].variants[0].fields, matches!(nodes[index], Node::Json(_)));
        let mut given: SmallVec<[Option<usize>; 8]> = smallvec![None; fields.len()];
        for (place, child) in self.children(index).enumerate() {
            let Node::Field(name) = &nodes[child] else { unreachable!("a record holds only fields") };
            let is_in_order = names.in_order.get(place).is_some_and(|known| known.as_str() == name.as_str());
            match is_in_order.then_some(place).or_else(|| names.position(name)) {
                Some(position) if given[position].replace(child).is_some() => {
                    return mismatch(child, format!("the field `{name}` is given twice"));
                }
                None if !is_json => {
                    let (ty, names) = (self.show(shape), choices(names, '`'));
                    return mismatch(child, format!("`{ty}` has no field `{name}`; its fields are {names}"));
                }
                _ => {}
            }
        }
        let may_lack = |field: ShapeId| is_json && matches!(shapes[field].form, Form::Option(_));
        if let Some(at) = (0..fields.len()).find(|&at| given[at].is_none() && !may_lack(fields[at])) {
            let name = &names.in_order[at];
            let message = match is_json {
                true => format!("expected {}, but the key is missing", self.wanted(fields[at])),
                false => format!("this `{}` has no value for its field `{name}`", self.show(shape)),
            };
            return Err(Box::new(Mismatch { node: index, missing: Some(name.to_string()), message }));
        }
        self.pieces.extend(fields.is_empty().then_some(Piece::Unit));
        self.tasks.push(Task::Seek(self.ends()[index]));
        for (from_the_right, (&shape, &index)) in fields.iter().zip(&given).rev().enumerate() {
            self.tasks.push(Task::Field { index, shape, last: from_the_right == 0 });
        }
        Ok(())
    }

    fn nat(&mut self, index: usize, value: u64) -> Fit {
        let value = usize::try_from(value).unwrap_or(usize::MAX);
        self.make_room(index, value).or_else(|it| mismatch(index, format!("{}, and a `Nat` is unary", it.message)))?;
        self.pieces.extend(std::iter::repeat_n(Piece::Right, value).chain(NONE));
        Ok(())
    }

    fn string(&mut self, index: usize, text: &str) -> Fit {
        if text.is_ascii() {
            self.make_room(index, 3 * text.len())?;
            self.pieces.extend(text.bytes().flat_map(|byte| cell(word(byte.into()))));
        } else {
            self.make_room(index, 3 * text.chars().count())?;
            self.pieces.extend(text.chars().flat_map(|character| cell(word(character))));
        }
        self.pieces.extend(NONE);
        Ok(())
    }

    #[inline]
    fn make_room(&self, index: usize, pieces: usize) -> Fit {
        if self.pieces.len().saturating_add(pieces) > self.room { too_large(index) } else { Ok(()) }
    }

    fn ends(&self) -> &[usize] {
        self.ends.get_or_init(|| node::ends(self.nodes))
    }

    fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        node::children(self.nodes, self.ends(), index)
    }

    fn show(&self, shape: ShapeId) -> String {
        show(self.data, self.shapes.ty(shape))
    }
}

fn choices(names: &Names, quote: char) -> String {
    let listed: Vec<_> = names.in_order.iter().take(MAX_CHOICES).map(|name| format!("{quote}{name}{quote}")).collect();
    match names.in_order.len() - listed.len() {
        0 => listed.join(", "),
        others => format!("{} and {others} more", listed.join(", ")),
    }
}

/// A cell of a list, without the rest.
fn cell(element: Piece) -> [Piece; 3] {
    [Piece::Right, Piece::Pair, element]
}

fn word(character: char) -> Piece {
    Piece::Word(u32::from(character).into())
}
