//! What JSON means at a type.

use soft_runtime::Piece;

use super::{Encoder, Fit, Task, choices, mismatch, word};
use crate::program::values::node::{Json, Node};
use crate::program::values::shapes::{Form, Names, ShapeId};
use crate::report::counted;

/// A message quotes at most this many characters of a value.
const MAX_QUOTED: usize = 60;

impl Encoder<'_> {
    pub(super) fn json(&mut self, index: usize, json: &Json, mut shape: ShapeId) -> Fit {
        let shapes = self.shapes;
        while let Form::Option(contents) = shapes[shape].form
            && *json != Json::Null
        {
            self.pieces.push(Piece::Right);
            shape = contents;
        }
        let fields = || shapes[shape].variants[0].fields.len();
        match (json, &shapes[shape].form) {
            (&Json::Int(value), Form::Int) => self.pieces.push(Piece::Word(value)),
            (&Json::Int(value @ 0..), Form::Nat) => self.nat(index, value.unsigned_abs())?,
            (&Json::Bool(value), Form::Bool) => self.variant(shape, value.into()),
            (Json::String(text), Form::String) => self.string(index, text)?,
            (Json::String(text), Form::Char) if let Ok(character) = text.parse() => self.pieces.push(word(character)),
            (Json::Null, Form::Option(_)) => self.variant(shape, 0),
            (Json::Null, Form::Tuple) if fields() == 0 => self.variant(shape, 0),
            (&Json::Array(count), Form::Tuple) if count == fields() => self.variant(shape, 0),
            (&Json::Array(remaining), &Form::List(element)) => self.tasks.push(Task::Elements { element, remaining }),
            (Json::Array(_), Form::Set(_)) | (Json::Array(_) | Json::Object(_), Form::Map { .. }) => {
                self.collection(index, shape)?;
            }
            (Json::Object(_), Form::Record(names)) => self.record(index, shape, names)?,
            (Json::String(name), Form::Constructors(names)) => {
                let (position, fields) = self.tag(index, name, shape, names)?;
                if fields > 0 {
                    let has = counted(fields, "field");
                    return mismatch(index, format!(r#""{name}" has {has}, so expected {{"{name}": …}}"#));
                }
                self.variant(shape, position);
            }
            (Json::Object(1), Form::Constructors(names)) => self.tagged(index + 1, shape, names)?,
            (Json::Huge(_), Form::Int | Form::Nat) => {
                return mismatch(index, format!("expected a whole number of at most 64 bits, found {}", found(json)));
            }
            _ => return mismatch(index, format!("expected {}, found {}", self.wanted(shape), found(json))),
        }
        Ok(())
    }

    /// `{"Name": fields}`, whose one field is at `index`.
    fn tagged(&mut self, index: usize, shape: ShapeId, names: &Names) -> Fit {
        let Node::Field(name) = &self.nodes[index] else { unreachable!("an object holds only fields") };
        let (position, fields) = self.tag(index - 1, name, shape, names)?;
        self.next = match (fields, &self.nodes[index + 1]) {
            (1, _) => index + 1,
            (0, Node::Json(Json::Null)) => index + 2,
            (_, Node::Json(Json::Array(count))) if *count == fields => index + 2,
            (_, other) => {
                let found = super::literal::found(other);
                return mismatch(index + 1, format!("expected an array of {fields}, found {found}"));
            }
        };
        self.variant(shape, position);
        Ok(())
    }

    /// The place of a constructor in its type, and how many fields it has.
    fn tag(&self, index: usize, name: &str, shape: ShapeId, names: &Names) -> Fit<(usize, usize)> {
        match names.position(name) {
            Some(position) => Ok((position, self.shapes[shape].variants[position].fields.len())),
            None => mismatch(index, format!("expected {}, found {}", self.wanted(shape), quoted(name))),
        }
    }

    pub(super) fn wanted(&self, shape: ShapeId) -> String {
        match &self.shapes[shape].form {
            Form::Int => "a whole number".into(),
            Form::Nat => "a whole number that is not negative".into(),
            Form::Bool => "true or false".into(),
            Form::Char => "a string of one character".into(),
            Form::String => "a string".into(),
            Form::List(_) | Form::Set(_) => "an array".into(),
            Form::Tuple => format!("an array of {}", self.shapes[shape].variants[0].fields.len()),
            Form::Option(_) => "null or a value".into(),
            Form::Record(_) => "an object".into(),
            Form::Map { key, .. } if matches!(self.shapes[*key].form, Form::String) => "an object".into(),
            Form::Map { .. } => "an array of pairs".into(),
            Form::Constructors(names) => format!("a constructor of `{}` ({})", self.show(shape), choices(names, '"')),
        }
    }
}

pub(super) fn found(json: &Json) -> String {
    match json {
        Json::Null => "null".into(),
        Json::Bool(value) => value.to_string(),
        Json::Int(value) => value.to_string(),
        Json::Fraction(spelling) | Json::Huge(spelling) => shortened(spelling),
        Json::String(text) => quoted(text),
        Json::Array(count) => format!("an array of {count}"),
        Json::Object(count) => format!("an object with {}", counted(*count, "key")),
    }
}

pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(shortened(text)).to_string()
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_QUOTED).chain(text.chars().nth(MAX_QUOTED).map(|_| '…')).collect()
}
