//! What JSON means at a type.

use soft_runtime::Piece;

use super::{Encoder, Fit, Problem, Task};
use crate::ir::Tagging;
use crate::ir::decimal::Number;
use crate::program::values::json::number;
use crate::program::values::members::Constructors;
use crate::program::values::node::{Json, Node};
use crate::program::values::shapes::{Form, ShapeId};

impl Encoder<'_> {
    pub(super) fn json(&mut self, index: usize, json: Json<&str>, mut shape: ShapeId) -> Fit {
        let shapes = self.shapes;
        while let Form::Option(contents) = shapes[shape].form
            && !matches!(json, Json::Null)
        {
            self.inject(shape, 1)?;
            shape = contents;
        }
        let fields = || shapes[shape].variants[0].fields.len();
        match (json, &shapes[shape].form) {
            (Json::Int(value), Form::Int) => self.pieces.push(Piece::Word(value)),
            (Json::Int(value @ 0..), Form::Nat) => self.nat(index, value.unsigned_abs(), shape)?,
            (Json::Int(value), Form::Decimal | Form::JsonNumber) => self.number(index, Some(value.into()), shape)?,
            (Json::Number(spelling), Form::Decimal | Form::JsonNumber) => {
                self.number(index, Number::read(spelling), shape)?;
            }
            (Json::Bool(value), Form::Bool) => self.variant(shape, value.into())?,
            (Json::String(text), Form::String) => self.string(text)?,
            (Json::String(text), Form::Char) if let Ok(character) = text.parse() => self.character(character),
            (Json::Null, Form::Option(_)) => self.variant(shape, 0)?,
            (Json::Null, Form::Tuple) if fields() == 0 => self.variant(shape, 0)?,
            (Json::Array(count), Form::Tuple) if count == fields() => self.variant(shape, 0)?,
            (Json::Array(remaining), &Form::List(element)) => self.plan(Task::Elements { element, remaining })?,
            (Json::Array(_), Form::Set(_)) | (Json::Array(_) | Json::Object(_), Form::Map { .. }) => {
                self.collection(index, shape, |_| true)?;
            }
            (Json::Object(_), Form::Record(_)) => self.record(index, shape, None)?,
            (Json::IntegerKey(spelling), _) => self.key_of_object(index, spelling, shape)?,
            (_, Form::Json) => self.any(index, json, shape)?,
            (_, Form::Constructors(constructors)) => match (json, &constructors.tagging) {
                (_, Tagging::Untagged) => self.untagged(index, json, shape)?,
                (Json::Object(_), Tagging::Internal(_)) => self.internally_tagged(index, shape, constructors)?,
                (Json::Object(1), Tagging::External) => self.externally_tagged(index + 1, shape, constructors)?,
                (Json::String(_), Tagging::External) => {
                    let position = self.tag(index, Node::Json(json), shape, constructors)?;
                    if !self.inject(shape, position)?.is_empty() {
                        return Problem::BareName(position).at(index, shape);
                    }
                }
                _ => return Problem::Unexpected.at(index, shape),
            },
            _ => return Problem::Unexpected.at(index, shape),
        }
        Ok(())
    }

    /// Many programs write the numbers that key a map as the keys of an object.
    pub(super) fn key_of_object(&mut self, index: usize, key: &str, shape: ShapeId) -> Fit {
        let is_integer = matches!(self.tape.nodes[index], Node::Json(Json::IntegerKey(_)));
        let as_number = match self.shapes[shape].form {
            Form::Int | Form::Nat if !is_integer => key.parse().ok().map(Json::Int),
            Form::Decimal => number(key),
            Form::String => None,
            _ => number(key).filter(|_| is_integer),
        };
        self.json(index, as_number.unwrap_or(Json::String(key)), shape)
    }

    /// The library's `Json`, which has a constructor for each kind of node.
    fn any(&mut self, index: usize, json: Json<&str>, shape: ShapeId) -> Fit {
        let is_hosts_map = || {
            matches!(self.tape.nodes[index + 1..], [Node::Json(Json::Array(2)), Node::Json(Json::IntegerKey(_)), ..])
        };
        let position = match json {
            Json::Null => 0,
            Json::Bool(_) => 1,
            Json::Int(_) | Json::Number(_) | Json::IntegerKey(_) => 2,
            Json::String(_) | Json::BrokenString(_) | Json::BrokenKey(_) => 3,
            Json::Array(count) if count == 0 || !is_hosts_map() => 4,
            Json::Array(_) | Json::Object(_) => 5,
        };
        self.inject(shape, position)?.iter().try_for_each(|&contents| self.json(index, json, contents))
    }

    /// `{"Name": fields}`, whose one key is at `index`.
    fn externally_tagged(&mut self, index: usize, shape: ShapeId, constructors: &Constructors) -> Fit {
        let position = self.tag(index, self.tape.get(index), shape, constructors)?;
        self.next = match (self.shapes[shape].variants[position].fields.len(), &self.tape.nodes[index + 1]) {
            (1, _) => index + 1,
            (0, Node::Json(Json::Null)) => index + 2,
            (fields, &Node::Json(Json::Array(count))) if count == fields => index + 2,
            _ => return Problem::NotFields(position).at(index + 1, shape),
        };
        self.variant(shape, position)
    }

    /// The position of the constructor that `node` names.
    pub(super) fn tag(
        &self,
        index: usize,
        node: Node<&str>,
        shape: ShapeId,
        constructors: &Constructors,
    ) -> Fit<usize> {
        match node {
            Node::Field(name) | Node::Json(Json::String(name)) if let Some(at) = constructors.tags.position(name) => {
                Ok(at)
            }
            _ => Problem::UnknownTag.at(index, shape),
        }
    }
}
