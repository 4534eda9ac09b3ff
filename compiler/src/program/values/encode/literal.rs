//! What a value in the language's own notation means at a type.

use soft_runtime::Piece;

use super::{Encoder, Fit, Task, choices, mismatch, word};
use crate::program::values::node::{Collection, Node};
use crate::program::values::shapes::{Form, ShapeId};
use crate::report::counted;

impl Encoder<'_> {
    pub(super) fn literal(&mut self, index: usize, node: &Node, shape: ShapeId) -> Fit {
        let shapes = self.shapes;
        let variants = &shapes[shape].variants;
        match (node, &shapes[shape].form) {
            (&Node::Int(value), Form::Int) => self.pieces.push(Piece::Word(value)),
            (&Node::Char(character), Form::Char) => self.pieces.push(word(character)),
            (&Node::Int(value @ 0..), Form::Nat) => self.nat(index, value.unsigned_abs())?,
            (&Node::Nat(value), Form::Nat) => self.nat(index, value)?,
            (&Node::Bool(value), Form::Bool) => self.variant(shape, value.into()),
            (Node::String(text), Form::String) => self.string(index, text)?,
            (Node::Cons, Form::List(_) | Form::String) => self.variant(shape, 1),
            (&Node::List(remaining), Form::List(_) | Form::String) => {
                self.tasks.push(Task::Elements { element: variants[1].fields[0], remaining });
            }
            (&Node::Tuple(count), Form::Tuple) if count == variants[0].fields.len() => self.variant(shape, 0),
            (Node::Record(_), Form::Record(names)) => self.record(index, shape, names)?,
            (Node::List(_), Form::Map { .. } | Form::Set(_)) => self.collection(index, shape)?,
            (Node::Collection(Collection::Map | Collection::TextMap), Form::Map { .. })
            | (Node::Collection(Collection::Set), Form::Set(_)) => self.collection(index + 1, shape)?,
            (_, form)
                if let Some(name) = node.constructor()
                    && let Some(position) = position(form, name) =>
            {
                let (wanted, given) = (variants[position].fields.len(), node.children());
                if wanted != given {
                    return mismatch(
                        index,
                        format!("`{name}` takes {}, but has {given} here", counted(wanted, "field")),
                    );
                }
                self.variant(shape, position);
            }
            _ => return mismatch(index, self.wrong_type(node, shape)),
        }
        Ok(())
    }

    pub(super) fn wrong_type(&self, node: &Node, shape: ShapeId) -> String {
        let hint = match &self.shapes[shape].form {
            Form::String => "; put double quotes around it, or use `--text`".into(),
            Form::Record(names) => format!("; it is a record with the fields {}", choices(names, '`')),
            Form::Map { .. } => "; write `Map.from_list [(key, value)]`".into(),
            Form::Set(_) => "; write `Set.from_list [element]`".into(),
            _ if node.constructor().is_none() => String::new(),
            Form::Constructors(names) => format!("; its constructors are {}", choices(names, '`')),
            Form::Option(_) => "; its constructors are `None`, `Some`".into(),
            Form::Nat => "; its constructors are `Z`, `S`".into(),
            _ => String::new(),
        };
        format!("expected a value of type `{}`, found {}{hint}", self.show(shape), found(node))
    }
}

/// The type decides which module a constructor is from, so any qualifier will do.
fn position(form: &Form, name: &str) -> Option<usize> {
    match (form, name.rsplit_once('.').map_or(name, |(_, bare)| bare)) {
        (Form::Option(_), "None") | (Form::Nat, "Z") => Some(0),
        (Form::Option(_), "Some") | (Form::Nat, "S") => Some(1),
        (Form::Constructors(names), bare) => names.position(bare),
        _ => None,
    }
}

pub(super) fn found(node: &Node) -> String {
    match node {
        Node::Int(value) => format!("the number {value}"),
        Node::Nat(value) => format!("the `Nat` {value}n"),
        Node::Bool(value) => format!("`{value}`"),
        Node::Char(_) => "a character".into(),
        Node::String(_) => "a string".into(),
        Node::List(_) | Node::Cons => "a list".into(),
        Node::Tuple(0) => "`()`".into(),
        Node::Tuple(count) => format!("a tuple of {count}"),
        Node::Constructor(..) | Node::Option(_) => format!("`{}`", node.constructor().unwrap_or_default()),
        Node::Record(_) => "a record".into(),
        Node::Field(name) => format!("the key {}", super::json::quoted(name)),
        Node::Collection(Collection::Set) => "a set".into(),
        Node::Collection(_) => "a map".into(),
        Node::Json(json) => super::json::found(json),
    }
}
