//! Takes a result apart by its type, and gives its nodes to a sink as they come.

mod pieces;

use smallvec::SmallVec;
use soft_runtime::{Data, Piece};

use self::pieces::Pieces;
use super::members::{Constructors, Fields, JSON_CONSTRUCTORS};
use super::memory::Exhausted;
use super::node::{Collection, Json, Node};
use super::shapes::{Form, ShapeId, Shapes};
use super::sink::{Flow, Halt, Sink};
use crate::ir::Tagging;

/// Which nodes a value gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    /// Those of the language's notation.
    Plain,
    /// The same after the declarations of its shape in JSON: renamed, flattened, untagged and so on.
    Declared,
}

/// What the pieces that follow must be.
#[derive(Clone, Copy)]
enum Expected<'a> {
    /// The fields of a constructor or a tuple that are still to come.
    Fields(&'a [ShapeId]),
    /// The same for a record, from the field at this position.
    Named(Object, usize),
    /// What is left of a list.
    Elements(ShapeId),
    /// A subtree of a map or a set, which opens a `⊗` unless it is the last field.
    Tree {
        entries: Entries,
        is_last: bool,
    },
    Entry(Entries),
    /// The value of an entry, or the `()` beside an element of a set.
    EntryValue(Option<ShapeId>),
    /// Nothing, but so many parents end here.
    Close(usize),
    /// Nothing, but an entry that was left out ends here.
    Unmute,
}

/// A record, with the type whose tag is among its keys.
#[derive(Clone, Copy)]
struct Object {
    record: ShapeId,
    tagged: Option<ShapeId>,
}

#[derive(Clone, Copy)]
enum Entries {
    /// Those of this map or set.
    Of(ShapeId),
    /// Those of the flattened field of this object.
    Flattened(Object),
}

struct Decoder<'a, I: Iterator<Item = Piece>, S> {
    shapes: &'a Shapes,
    view: View,
    pieces: Pieces<I>,
    expected: SmallVec<[Expected<'a>; 8]>,
    sink: &'a mut S,
    /// Nothing reaches the sink while this is above zero.
    muted: usize,
    /// The last string that was read.
    text: String,
}

/// Gives `sink` the value that `data` stands for.
pub fn decode(shapes: &Shapes, shape: ShapeId, data: &Data, view: View, sink: &mut impl Sink) -> Flow {
    let (pieces, expected, text) = (Pieces::new(data.stream()), SmallVec::new(), String::new());
    let mut decoder = Decoder { shapes, view, pieces, expected, sink, muted: 0, text };
    decoder.value(shape)?;
    while let Some(expected) = decoder.expected.pop() {
        decoder.step(expected)?;
    }
    Ok(())
}

impl<'a, I: Iterator<Item = Piece>, S: Sink> Decoder<'a, I, S> {
    fn step(&mut self, expected: Expected<'a>) -> Flow {
        match expected {
            Expected::Fields([]) => Ok(()),
            Expected::Fields([first, rest @ ..]) => {
                self.pieces.field(rest.is_empty())?;
                if !rest.is_empty() {
                    self.expect(Expected::Fields(rest))?;
                }
                self.value(*first)
            }
            Expected::Named(object, position) => self.named(object, position),
            Expected::Elements(element) if self.pieces.goes_on()? => {
                self.pieces.take(Piece::Pair)?;
                self.expect(expected)?;
                self.value(element)
            }
            Expected::Elements(_) => Ok(()),
            Expected::Tree { entries, is_last } => {
                self.pieces.field(is_last)?;
                if self.pieces.goes_on()? {
                    let _height = self.pieces.first_word()?;
                    self.expect(Expected::Tree { entries, is_last: true })?;
                    self.expect(Expected::Entry(entries))?;
                    self.expect(Expected::Tree { entries, is_last: false })?;
                }
                Ok(())
            }
            Expected::Entry(entries) => self.entry(entries),
            Expected::EntryValue(shape) => {
                self.pieces.take(Piece::Pair)?;
                if let Some(shape) = shape { self.value(shape) } else { self.pieces.take(Piece::Unit) }
            }
            Expected::Close(count) => (0..count).try_for_each(|_| self.sink.close()),
            Expected::Unmute => {
                self.muted -= 1;
                Ok(())
            }
        }
    }

    /// Gives the node of a value, and expects its children.
    fn value(&mut self, id: ShapeId) -> Flow {
        let (shapes, shape) = (self.shapes, &self.shapes[id]);
        // A lone constructor with one field leaves no piece, so `data T = T T` would be unfolded for ever.
        self.pieces.idle += 1;
        if self.pieces.idle > shapes.ids().len() {
            return Err(Halt::WrongShape);
        }
        match &shape.form {
            Form::Int => self.pieces.word().and_then(|word| self.give(Node::Int(word))),
            Form::Char => self.pieces.character().and_then(|character| self.give(Node::Char(character))),
            Form::Nat => self.pieces.nat().and_then(|value| self.give(Node::Nat(value))),
            Form::Bool => self.pieces.variant(shapes, id).and_then(|index| self.give(Node::Bool(index == 1))),
            Form::String => self.pieces.string(&mut self.text).and_then(|()| self.give_text(|it| Node::String(it))),
            Form::Decimal => {
                self.pieces.decimal().and_then(|it| self.give(Node::Decimal(&it.as_literal().to_string())))
            }
            Form::JsonNumber => match (self.pieces.json_number()?, self.view) {
                (number, _) if let Some(value) = number.to_integer() => self.give(Node::Int(value)),
                (number, View::Plain) => self.give(Node::Decimal(&number.as_literal().to_string())),
                (number, View::Declared) => self.give(Node::Json(Json::Number(&number.to_string()))),
            },
            &Form::List(element) => self.give(Node::List(0)).and_then(|()| self.expect(Expected::Elements(element))),
            Form::Map { key, .. } if matches!(shapes[*key].form, Form::String) => {
                self.collection(id, Collection::TextMap)
            }
            Form::Map { .. } => self.collection(id, Collection::Map),
            Form::Set(_) => self.collection(id, Collection::Set),
            Form::Record(_) => {
                self.give(Node::Record(0)).and_then(|()| self.record(Object { record: id, tagged: None }))
            }
            form @ (Form::Tuple | Form::Option(_) | Form::Json | Form::Constructors(_)) => {
                let index = self.pieces.variant(shapes, id)?;
                let fields = &shape.variants[index].fields[..];
                let named = |name| Some(Node::Constructor(name, fields.len() as u32));
                let node = match (form, self.view) {
                    (Form::Json, View::Plain) => named(JSON_CONSTRUCTORS[index]),
                    (Form::Json, View::Declared) => fields.is_empty().then_some(Node::Json(Json::Null)),
                    (Form::Constructors(constructors), View::Plain) => named(&constructors.names.in_order[index]),
                    (Form::Constructors(constructors), View::Declared) => {
                        return self.declared(id, constructors, index);
                    }
                    (Form::Option(_), _) => Some(Node::Option(index == 1)),
                    _ => Some(Node::Tuple(fields.len())),
                };
                node.map_or(Ok(()), |node| self.give(node))?;
                self.expect(Expected::Fields(fields))
            }
        }
    }

    /// A constructor, as its type is tagged.
    fn declared(&mut self, shape: ShapeId, constructors: &Constructors, index: usize) -> Flow {
        let (fields, tag) = (&self.shapes[shape].variants[index].fields[..], &*constructors.tags.in_order[index]);
        match (&constructors.tagging, fields) {
            (Tagging::External, _) => self.give(Node::Constructor(tag, fields.len() as u32))?,
            (Tagging::Untagged, []) if constructors.is_renamed[index] => self.give(Node::String(tag))?,
            (Tagging::Untagged, []) => self.give(Node::Json(Json::Null))?,
            (Tagging::Untagged, [_]) => {}
            (Tagging::Untagged, _) => self.give(Node::Tuple(fields.len()))?,
            (Tagging::Internal(key), _) => {
                self.give(Node::Record(0))?;
                if self.muted == 0 {
                    self.sink.node(Node::Field(key))?;
                    self.sink.node(Node::String(tag))?;
                    self.sink.close()?;
                }
                return fields.iter().try_for_each(|&record| self.record(Object { record, tagged: Some(shape) }));
            }
        }
        self.expect(Expected::Fields(fields))
    }

    fn record(&mut self, object: Object) -> Flow {
        match self.shapes[object.record].variants[0].fields.len() {
            0 => self.pieces.take(Piece::Unit),
            _ => self.expect(Expected::Named(object, 0)),
        }
    }

    fn named(&mut self, object: Object, position: usize) -> Flow {
        let (fields, shapes) = self.fields(object);
        let is_last = position + 1 == shapes.len();
        self.pieces.field(is_last)?;
        if !is_last {
            self.expect(Expected::Named(object, position + 1))?;
        }
        let is_optional = matches!(self.shapes[shapes[position]].form, Form::Option(_));
        let name = match self.view {
            View::Plain => &fields.names.in_order[position],
            View::Declared if fields.flattened == Some(position) => {
                return self.expect(Expected::Tree { entries: Entries::Flattened(object), is_last: true });
            }
            View::Declared if fields.skips_none && is_optional && self.pieces.skip_none()? => return Ok(()),
            View::Declared => fields.key(position),
        };
        self.give(Node::Field(name))?;
        self.value(shapes[position])
    }

    fn collection(&mut self, shape: ShapeId, collection: Collection) -> Flow {
        self.give(Node::Collection(collection))?;
        self.give(Node::List(0))?;
        self.expect(Expected::Tree { entries: Entries::Of(shape), is_last: true })
    }

    fn entry(&mut self, entries: Entries) -> Flow {
        self.pieces.take(Piece::Pair)?;
        let (key, value) = match entries {
            Entries::Of(shape) => self.shapes.entry(shape),
            Entries::Flattened(object) => return self.flattened_entry(object),
        };
        if value.is_some() {
            self.give(Node::Tuple(2))?;
        }
        self.expect(Expected::EntryValue(value))?;
        self.value(key)
    }

    /// An object may have a key only once, so an entry whose key the record declares is left out.
    fn flattened_entry(&mut self, object: Object) -> Flow {
        let (fields, shapes) = self.fields(object);
        self.pieces.string(&mut self.text)?;
        let is_tag = |tagged| matches!(&self.shapes[tagged].form, Form::Constructors(it) if it.is_tag_key(&self.text));
        if fields.with_key(&self.text, 0).is_some() || object.tagged.is_some_and(is_tag) {
            self.muted += 1;
            self.expect(Expected::Unmute)?;
        }
        self.give_text(|key| Node::Field(key))?;
        self.expect(Expected::EntryValue(fields.flattened.and_then(|field| self.shapes.entry(shapes[field]).1)))
    }

    fn fields(&self, object: Object) -> (&'a Fields, &'a [ShapeId]) {
        self.shapes.record(object.record)
    }

    /// Hands over a node. If it is a parent, it ends after whatever is expected from now on.
    #[inline]
    fn give(&mut self, node: Node<&str>) -> Flow {
        if self.muted > 0 {
            return Ok(());
        }
        self.sink.node(node)?;
        match self.expected.last_mut() {
            _ if !node.is_parent() => {}
            Some(Expected::Close(count)) => *count += 1,
            _ => self.expect(Expected::Close(1))?,
        }
        Ok(())
    }

    fn give_text(&mut self, node: impl FnOnce(&str) -> Node<&str>) -> Flow {
        let text = std::mem::take(&mut self.text);
        let given = self.give(node(&text));
        self.text = text;
        given
    }

    #[inline]
    fn expect(&mut self, expected: Expected<'a>) -> Flow {
        self.expected.try_reserve(1).map_err(Exhausted::from)?;
        self.expected.push(expected);
        Ok(())
    }
}
