//! What a value in the language's own notation means at a type.

use soft_runtime::Piece;

use super::{Encoder, Fit, Problem, Task};
use crate::ir::decimal::Number;
use crate::program::values::members::JSON_CONSTRUCTORS;
use crate::program::values::node::{Collection, Json, Node};
use crate::program::values::shapes::{Form, ShapeId};

impl Encoder<'_> {
    pub(super) fn literal(&mut self, index: usize, node: Node<&str>, shape: ShapeId) -> Fit {
        let variants = &self.shapes[shape].variants;
        match (node, &self.shapes[shape].form) {
            (Node::Int(value), Form::Int) => self.pieces.push(Piece::Word(value)),
            (Node::Char(character), Form::Char) => self.character(character),
            (Node::Int(value @ 0..), Form::Nat) => self.nat(index, value.unsigned_abs(), shape)?,
            (Node::Nat(value), Form::Nat) => self.nat(index, value, shape)?,
            (Node::Int(value), Form::Decimal | Form::JsonNumber) => self.number(index, Some(value.into()), shape)?,
            (Node::Decimal(spelling), _) => self.number(index, Number::read(spelling), shape)?,
            (Node::Bool(value), Form::Bool) => self.variant(shape, value.into())?,
            (Node::String(text), Form::String) => self.string(text)?,
            (Node::Cons, Form::List(_) | Form::String) => self.variant(shape, 1)?,
            (Node::List(remaining), Form::List(_) | Form::String) => {
                self.plan(Task::Elements { element: variants[1].fields[0], remaining })?;
            }
            (Node::Tuple(count), Form::Tuple) if count == variants[0].fields.len() => self.variant(shape, 0)?,
            (Node::Record(_), Form::Record(_)) => self.record(index, shape, None)?,
            (Node::List(_), Form::Map { .. } | Form::Set(_)) => self.collection(index, shape, |_| true)?,
            (Node::Collection(Collection::Map | Collection::TextMap), Form::Map { .. })
            | (Node::Collection(Collection::Set), Form::Set(_)) => self.collection(index + 1, shape, |_| true)?,
            (_, form) if let Some(position) = node.constructor().and_then(|name| position(form, name)) => {
                if variants[position].fields.len() != node.children() {
                    return Problem::FieldCount(position).at(index, shape);
                }
                self.variant(shape, position)?;
            }
            // serde's `Some(None)` is marked as such, which only an `Option` needs to know.
            (Node::Option(true), _) if self.tape.get(index + 1) == Node::Json(Json::Null) => {
                self.value(index + 1, shape)?
            }
            _ => return Problem::Unexpected.at(index, shape),
        }
        Ok(())
    }
}

/// The type decides which module a constructor is from, so any qualifier will do.
fn position(form: &Form, name: &str) -> Option<usize> {
    let bare = |name| str::rsplit_once(name, '.').map_or(name, |(_, bare)| bare);
    match (form, bare(name)) {
        (Form::Option(_), "None") | (Form::Nat, "Z") => Some(0),
        (Form::Option(_), "Some") | (Form::Nat, "S") => Some(1),
        (Form::Constructors(constructors), name) => constructors.names.position(name),
        (Form::Json, name) => JSON_CONSTRUCTORS.iter().position(|known| bare(known) == name),
        _ => None,
    }
}
