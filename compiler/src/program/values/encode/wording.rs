//! Puts a mismatch in words.

use super::collections::MAX_KEY_NESTING;
use super::{MAX_SIZE, Mismatch, Problem};
use crate::front::types::show;
use crate::ir::decimal::Number;
use crate::ir::{DataType, Tagging};
use crate::program::values::members::{Constructors, JSON_CONSTRUCTORS};
use crate::program::values::node::{Collection, Json, Node};
use crate::program::values::shapes::{Form, ShapeId, Shapes};
use crate::program::values::tape::{Ends, Tape, step};
use crate::report::counted;

/// A message lists at most this many names.
pub(super) const MAX_CHOICES: usize = 20;
/// A message quotes at most this many characters of a value.
const MAX_QUOTED: usize = 60;

pub(super) struct Wording<'a> {
    pub data: &'a [DataType],
    pub shapes: &'a Shapes,
    pub tape: &'a Tape,
    pub ends: Ends,
}

impl Wording<'_> {
    pub fn path(&self, Mismatch { node, shape, problem }: Mismatch) -> String {
        let missing = match (problem, &self.shapes[shape].form) {
            (Problem::Missing(field), Form::Record(fields)) if self.is_json(node) => Some(fields.key(field)),
            (Problem::Missing(field), Form::Record(fields)) => Some(&*fields.names.in_order[field]),
            (Problem::MissingTag, Form::Constructors(constructors)) => constructors.tag_key(),
            _ => None,
        };
        self.tape.path(&self.ends, node) + &missing.map(step).unwrap_or_default()
    }

    pub fn message(&self, Mismatch { node: index, shape, problem }: Mismatch) -> String {
        let (node, ty, form) = (self.tape.get(index), self.show(shape), &self.shapes[shape].form);
        let (name, found) = (if let Node::Field(name) = node { name } else { "" }, found(node));
        let count = |position: usize| self.shapes[shape].variants[position].fields.len();
        match (problem, form) {
            (Problem::Missing(field), _) if self.is_json(index) => {
                format!("expected {}, but the key is missing", self.wanted(self.shapes.record(shape).1[field]))
            }
            (Problem::Missing(field), Form::Record(fields)) => {
                format!("this `{ty}` has no value for its field `{}`", fields.names.in_order[field])
            }
            (Problem::GivenTwice, _) => format!("the field `{name}` is given twice"),
            (Problem::UnknownField, Form::Record(fields)) => {
                format!("`{ty}` has no field `{name}`; its fields are {}", choices(&fields.names.in_order, '`'))
            }
            (Problem::FieldCount(position), _) => {
                let (name, takes) = (node.constructor().unwrap_or_default(), counted(count(position), "field"));
                format!("`{name}` takes {takes}, but has {} here", node.children())
            }
            (Problem::BareName(position), Form::Constructors(constructors)) => {
                let name = quoted(&constructors.tags.in_order[position]);
                format!("{name} has {}, so expected {{{name}: …}}", counted(count(position), "field"))
            }
            (Problem::NotFields(position), Form::Constructors(constructors)) => match count(position) {
                0 if constructors.tagging == Tagging::Untagged && constructors.is_renamed[position] => {
                    format!("expected {}, found {found}", quoted(&constructors.tags.in_order[position]))
                }
                0 => format!("expected null, found {found}"),
                fields => format!("expected an array of {fields}, found {found}"),
            },
            (Problem::UnknownTag, Form::Constructors(all)) => {
                format!("expected {}, found {found}", self.tags(shape, all))
            }
            (Problem::MissingTag, Form::Constructors(all)) => {
                format!("expected {}, but the key is missing", self.tags(shape, all))
            }
            (Problem::NoneFits, _) => format!("no constructor of `{ty}` fits {found}"),
            (Problem::NotAPair, _) => format!("expected a key and a value, found {found}"),
            (Problem::DuplicateKey, _) => "a duplicate key: an earlier entry has it too".into(),
            (Problem::BadDefault, _) => format!("a default in the built file is not a value of type `{ty}`"),
            (Problem::KeysTooDeep, _) => format!("maps and sets may be nested {MAX_KEY_NESTING} deep inside a key"),
            (Problem::TooLarge, _) => too_large() + ", and a `Nat` is unary",
            _ if let Some(range) = out_of_range(node, form) => format!("found {found}, which is {range}"),
            _ if self.is_json(index) || matches!(node, Node::Field(_)) => {
                format!("expected {}, found {found}", self.wanted(shape))
            }
            _ => format!("expected a value of type `{ty}`, found {found}{}", hint(node, form)),
        }
    }

    /// What JSON must have for a shape.
    fn wanted(&self, shape: ShapeId) -> String {
        match &self.shapes[shape].form {
            Form::Int => "a whole number".into(),
            Form::Nat => "a whole number that is not negative".into(),
            Form::Decimal | Form::JsonNumber => "a number".into(),
            Form::Bool => "true or false".into(),
            Form::Char => "a string of one character".into(),
            Form::String => "a string".into(),
            Form::List(_) | Form::Set(_) => "an array".into(),
            Form::Tuple => format!("an array of {}", self.shapes[shape].variants[0].fields.len()),
            Form::Option(_) => "null or a value".into(),
            Form::Json => "a value".into(),
            Form::Record(_) => "an object".into(),
            Form::Map { key, .. } if matches!(self.shapes[*key].form, Form::String) => "an object".into(),
            Form::Map { .. } => "an array of pairs".into(),
            Form::Constructors(constructors) => match &constructors.tagging {
                Tagging::External => self.tags(shape, constructors),
                Tagging::Untagged => format!("a value of type `{}`", self.show(shape)),
                Tagging::Internal(key) => format!("an object with the key {}", quoted(key)),
            },
        }
    }

    fn tags(&self, shape: ShapeId, constructors: &Constructors) -> String {
        format!("a constructor of `{}` ({})", self.show(shape), choices(&constructors.tags.in_order, '"'))
    }

    pub fn constructor(&self, shape: ShapeId, position: usize) -> &str {
        if let Form::Constructors(all) = &self.shapes[shape].form { &all.names.in_order[position] } else { "" }
    }

    fn is_json(&self, index: usize) -> bool {
        matches!(self.tape.nodes[index], Node::Json(_))
    }

    fn show(&self, shape: ShapeId) -> String {
        show(self.data, self.shapes.ty(shape))
    }
}

pub fn too_large() -> String {
    format!("too large: the arguments of a run may have {MAX_SIZE} recursive constructors")
}

/// How a number of the right kind lies beyond its type.
fn out_of_range(node: Node<&str>, form: &Form) -> Option<String> {
    let (Node::Decimal(spelling) | Node::Json(Json::Number(spelling) | Json::IntegerKey(spelling))) = node else {
        return None;
    };
    let number = Number::read(spelling)?;
    let is_integer = number.is_whole() && number.to_integer::<i64>().is_none();
    match form {
        Form::Int if is_integer && number.is_negative() => Some(format!("below the least `Int`, {}", i64::MIN)),
        Form::Int | Form::Nat if is_integer && !number.is_negative() => {
            Some(format!("above the largest `Int`, {}", i64::MAX))
        }
        Form::Decimal => Some("too large for a `Decimal`: one is nearer zero than 1.0e1000".into()),
        Form::JsonNumber => Some("out of range: an exponent may have 18 digits".into()),
        _ => None,
    }
}

/// How the language writes what was wanted.
fn hint(node: Node<&str>, form: &Form) -> String {
    match form {
        Form::String => "; put double quotes around it, or use `--text`".into(),
        Form::Record(fields) => format!("; it is a record with the fields {}", choices(&fields.names.in_order, '`')),
        Form::Map { .. } => "; write `Map.from_list [(key, value)]`".into(),
        Form::Set(_) => "; write `Set.from_list [element]`".into(),
        Form::Json => format!("; its constructors are {}, or use `--input json`", choices(&JSON_CONSTRUCTORS, '`')),
        _ if node.constructor().is_none() => String::new(),
        Form::Constructors(all) => format!("; its constructors are {}", choices(&all.names.in_order, '`')),
        Form::Option(_) => "; its constructors are `None`, `Some`".into(),
        Form::Nat => "; its constructors are `Z`, `S`".into(),
        _ => String::new(),
    }
}

fn found(node: Node<&str>) -> String {
    match node {
        Node::Int(value) => format!("the number {value}"),
        Node::Nat(value) => format!("the `Nat` {value}n"),
        Node::Decimal(spelling) if Number::read(spelling).is_some_and(|number| !number.is_whole()) => {
            format!("{}, which is not a whole number", shortened(spelling))
        }
        Node::Decimal(spelling) => format!("the `Decimal` {}", shortened(spelling)),
        Node::Bool(value) => format!("`{value}`"),
        Node::Char(_) => "a character".into(),
        Node::String(_) => "a string".into(),
        Node::List(_) | Node::Cons => "a list".into(),
        Node::Tuple(0) => "`()`".into(),
        Node::Tuple(count) => format!("a tuple of {count}"),
        Node::Constructor(..) | Node::Option(_) => format!("`{}`", node.constructor().unwrap_or_default()),
        Node::Record(_) => "a record".into(),
        Node::Field(name) => format!("the key {}", quoted(name)),
        Node::Collection(Collection::Set) => "a set".into(),
        Node::Collection(_) => "a map".into(),
        Node::Json(Json::Null) => "null".into(),
        Node::Json(Json::Bool(value)) => value.to_string(),
        Node::Json(Json::Int(value)) => value.to_string(),
        Node::Json(Json::Number(spelling) | Json::IntegerKey(spelling)) => shortened(spelling),
        Node::Json(Json::String(text)) => quoted(text),
        Node::Json(Json::BrokenString(spelling) | Json::BrokenKey(spelling)) => {
            format!("\"{}\", which has half a surrogate pair", shortened(spelling))
        }
        Node::Json(Json::Array(count)) => format!("an array of {count}"),
        Node::Json(Json::Object(count)) => format!("an object with {}", counted(count, "key")),
    }
}

fn choices(names: &[impl AsRef<str>], quote: char) -> String {
    let listed: Vec<_> =
        names.iter().take(MAX_CHOICES).map(|name| format!("{quote}{}{quote}", name.as_ref())).collect();
    match names.len() - listed.len() {
        0 => listed.join(", "),
        others => format!("{} and {others} more", listed.join(", ")),
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(shortened(text)).to_string()
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_QUOTED).chain(text.chars().nth(MAX_QUOTED).map(|_| '…')).collect()
}
