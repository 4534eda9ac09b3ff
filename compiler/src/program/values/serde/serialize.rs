//! Any `Serialize` value as an argument.

use serde::ser::{self, Serialize};
use soft_runtime::deep;

use super::{Fault, NUMBER, RAW_VALUE};
use crate::program::values::memory::Room;
use crate::program::values::node::{Json, Node};
use crate::program::values::tape::Tape;
use crate::program::values::value::Value;
use crate::report::{Diagnostic, Error};

/// Shallow values are the rule, and need no look at the stack.
const SHALLOW: usize = 8;

type Written = Result<(), Fault>;

struct Writer {
    tape: Tape,
    depth: usize,
}

/// An array or an object whose node is at `index`.
struct Compound<'a> {
    writer: &'a mut Writer,
    index: usize,
    /// It is one of serde_json's own types, and stands for the JSON text in its one field.
    is_text: bool,
}

impl Value {
    /// Converts a Rust value. It means what its JSON would, at the type of the parameter that it is given to.
    pub fn from_serde(value: &(impl Serialize + ?Sized)) -> Result<Value, Error> {
        let tape = Tape { nodes: Vec::with_capacity(24).into(), text: String::with_capacity(128) };
        let mut writer = Writer { tape, depth: 0 };
        value.serialize(&mut writer).map_err(|fault| Diagnostic::error(format!("cannot convert a value: {fault}")))?;
        Ok(Value::new(writer.tape))
    }
}

impl Writer {
    #[inline]
    fn leaf(&mut self, json: Json<&str>) -> Written {
        self.tape.push(Node::Json(json));
        Ok(())
    }

    /// A whole one is exact. Any other has the fewest digits that tell it from its neighbours, as in JSON.
    fn float(&mut self, value: f64, shortest: impl std::fmt::Debug) -> Written {
        match (value.fract() == 0.0).then(|| format!("{value:.0}").parse()) {
            Some(Ok(whole)) => self.leaf(Json::Int(whole)),
            _ => self.leaf(Json::Number(&format!("{shortest:?}"))),
        }
    }

    /// Puts the JSON text that the last node holds in the place of the object at `index`.
    fn read_text(&mut self, index: usize) -> Written {
        let Node::Json(Json::String(text)) = self.tape.get(self.tape.nodes.len() - 1) else { return Ok(()) };
        let value =
            Value::read_json("a `RawValue`", text.to_owned(), Room::UNLIMITED).map_err(|it| Fault(it.to_string()))?;
        self.tape.nodes.truncate(index);
        self.tape.extend(value.tape().iter());
        Ok(())
    }

    fn inner(&mut self, value: &(impl Serialize + ?Sized)) -> Written {
        self.depth += 1;
        if self.depth < SHALLOW { value.serialize(&mut *self) } else { deep(|| value.serialize(&mut *self)) }?;
        self.depth -= 1;
        Ok(())
    }

    fn tag(&mut self, variant: &'static str) -> &mut Writer {
        self.tape.extend([Node::Json(Json::Object(1)), Node::Field(variant)]);
        self
    }

    #[inline]
    fn open(&mut self, json: Json<&str>) -> Result<Compound<'_>, Fault> {
        self.tape.push(Node::Json(json));
        Ok(Compound { index: self.tape.nodes.len() - 1, writer: self, is_text: false })
    }
}

macro_rules! integers {
    ($($method:ident: $rust:ty),*) => {$(
        fn $method(self, value: $rust) -> Written {
            match i64::try_from(value).ok() {
                Some(value) => self.leaf(Json::Int(value)),
                None => self.leaf(Json::Number(&value.to_string())),
            }
        }
    )*};
}

impl<'a> ser::Serializer for &'a mut Writer {
    type Ok = ();
    type Error = Fault;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    integers!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128);
    integers!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128);

    fn serialize_f32(self, value: f32) -> Written {
        self.float(value.into(), value)
    }

    fn serialize_f64(self, value: f64) -> Written {
        self.float(value, value)
    }

    fn serialize_bool(self, value: bool) -> Written {
        self.leaf(Json::Bool(value))
    }

    fn serialize_char(self, value: char) -> Written {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, value: &str) -> Written {
        self.leaf(Json::String(value))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Written {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Written {
        self.leaf(Json::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        let index = self.tape.nodes.len();
        self.inner(value)?;
        // JSON would lose the difference between `Some(None)` and `None`.
        if matches!(self.tape.nodes[index], Node::Json(Json::Null) | Node::Option(true)) {
            self.tape.nodes.insert(index, Node::Option(true));
        }
        Ok(())
    }

    fn serialize_unit(self) -> Written {
        self.leaf(Json::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Written {
        self.leaf(Json::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Written {
        self.leaf(Json::String(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Written {
        self.inner(value)
    }

    fn serialize_newtype_variant<T>(self, _: &'static str, _: u32, variant: &'static str, value: &T) -> Written
    where
        T: Serialize + ?Sized,
    {
        self.tag(variant).inner(value)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>, Fault> {
        self.open(Json::Array(0))
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>, Fault> {
        self.open(Json::Array(0))
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>, Fault> {
        self.open(Json::Array(0))
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Compound<'a>, Fault> {
        self.tag(variant).open(Json::Array(0))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a>, Fault> {
        self.open(Json::Object(0))
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<'a>, Fault> {
        Ok(Compound { is_text: name == RAW_VALUE || name == NUMBER, ..self.open(Json::Object(0))? })
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &'static str, _: usize) -> Result<Compound<'a>, Fault> {
        self.tag(variant).open(Json::Object(0))
    }
}

impl Compound<'_> {
    fn child(&mut self, value: &(impl Serialize + ?Sized)) -> Written {
        if let Node::Json(Json::Array(count) | Json::Object(count)) = &mut self.writer.tape.nodes[self.index] {
            *count += 1;
        }
        self.writer.inner(value)
    }
}

macro_rules! compounds {
    ($($compound:ident: $method:ident($($name:ident)?)),*) => {$(
        impl ser::$compound for Compound<'_> {
            type Ok = ();
            type Error = Fault;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Written {
                $(self.writer.tape.push(Node::Field($name));)?
                self.child(value)
            }

            fn end(self) -> Written {
                if self.is_text { self.writer.read_text(self.index) } else { Ok(()) }
            }
        }
    )*};
}

compounds!(
    SerializeSeq: serialize_element(),
    SerializeTuple: serialize_element(),
    SerializeTupleStruct: serialize_field(),
    SerializeTupleVariant: serialize_field(),
    SerializeStruct: serialize_field(name),
    SerializeStructVariant: serialize_field(name)
);

/// An object while the keys are strings. Any other key makes it an array, and its own entry a pair.
impl ser::SerializeMap for Compound<'_> {
    type Ok = ();
    type Error = Fault;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Written {
        let first = self.writer.tape.nodes.len();
        self.writer.inner(key)?;
        let tape = &mut self.writer.tape;
        match tape.nodes[first] {
            Node::Json(Json::String(name)) => tape.nodes[first] = Node::Field(name),
            key => {
                if let Some(integer) = key.int() {
                    tape.nodes.pop();
                    tape.push(Node::Json(Json::IntegerKey(&integer.to_string())));
                } else if let Node::Json(Json::Number(spelling)) = key {
                    tape.nodes[first] = Node::Json(Json::IntegerKey(spelling));
                }
                tape.nodes.insert(first, Node::Json(Json::Array(2)));
                tape.nodes[self.index] = Node::Json(Json::Array(tape.nodes[self.index].children()));
            }
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Written {
        self.child(value)
    }

    fn end(self) -> Written {
        Ok(())
    }
}
