//! A result as any `Deserialize` type.

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Visitor};
use soft_runtime::deep;

use super::scalars::{Key, Numeral, as_private};
use super::{Fault, RAW_VALUE};
use crate::program::values::decode::View;
use crate::program::values::json::Writer;
use crate::program::values::node::{Collection, Json, Node};
use crate::program::values::tape::Tape;
use crate::program::values::value::Value;
use crate::report::{Diagnostic, Error};

/// Shallow values are the rule, and need no look at the stack.
const SHALLOW: usize = 8;
/// A host's type is built, and later dropped, by recursion.
const MAX_DEPTH: usize = 10_000;

struct Reader<'de> {
    tape: &'de Tape,
    next: usize,
    depth: usize,
}

/// The children of a node that are still to come.
struct Children<'a, 'de> {
    reader: &'a mut Reader<'de>,
    remaining: usize,
}

/// A constructor, as an enum's variant or as a map of one entry.
struct Tagged<'a, 'de> {
    name: Option<&'de str>,
    fields: Children<'a, 'de>,
}

impl Value {
    /// Converts to a Rust type, as serde would read this value's JSON. A map may have keys of any type.
    pub fn to_serde<'de, T: Deserialize<'de>>(&'de self) -> Result<T, Error> {
        let mut reader = Reader { tape: self.tape_in(View::Declared), next: 0, depth: 0 };
        T::deserialize(&mut reader).map_err(|fault| {
            let path = reader.tape.path(&reader.tape.ends(), reader.next.saturating_sub(1));
            let place = if path.is_empty() { path } else { format!(" at {path}") };
            Diagnostic::error(format!("cannot convert the value{place}: {fault}")).into()
        })
    }
}

impl<'de> Reader<'de> {
    fn peek(&self) -> Result<Node<&'de str>, Fault> {
        if self.next < self.tape.nodes.len() {
            Ok(self.tape.get(self.next))
        } else {
            Err(Fault("the value has ended".into()))
        }
    }

    fn take(&mut self) -> Result<Node<&'de str>, Fault> {
        self.peek().inspect(|_| self.next += 1)
    }

    /// Passes over the next node and all that is below it.
    fn skip(&mut self) -> Result<(), Fault> {
        let mut missing = 1;
        while missing > 0 {
            missing = missing + self.take()?.children() - 1;
        }
        Ok(())
    }

    /// Reads the children of the node just taken, and refuses to leave any out.
    fn inside<T>(&mut self, read: impl FnOnce(&mut Children<'_, 'de>) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault(format!("it is nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let (count, is_shallow) = (self.tape.nodes[self.next - 1].children(), self.depth < SHALLOW);
        let mut children = Children { reader: self, remaining: count };
        let result = if is_shallow { read(&mut children) } else { deep(|| read(&mut children)) }?;
        if children.remaining > 0 {
            return Err(Fault(format!("it has {count} parts, which is {} too many", children.remaining)));
        }
        self.depth -= 1;
        Ok(result)
    }

    /// The same for a constructor's fields.
    fn tagged<T>(
        &mut self,
        name: &'de str,
        read: impl FnOnce(&mut Tagged<'_, 'de>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.inside(|fields| {
            let mut tagged = Tagged { name: Some(name), fields: Children { reader: fields.reader, ..*fields } };
            let result = read(&mut tagged);
            fields.remaining = tagged.fields.remaining;
            result
        })
    }
}

macro_rules! numbers {
    ($read:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            match self.peek()? {
                Node::Decimal(spelling) | Node::Json(Json::Number(spelling) | Json::IntegerKey(spelling)) => {
                    self.next += 1;
                    Numeral { spelling, is_decimal: false }.$read(visitor)
                }
                Node::Option(true) => self.take().and_then(|_| self.inside(|it| it.child().$method(visitor))),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.take()? {
            Node::Int(value) | Node::Json(Json::Int(value)) => visitor.visit_i64(value),
            Node::Nat(value) => visitor.visit_u64(value),
            Node::Bool(value) | Node::Json(Json::Bool(value)) => visitor.visit_bool(value),
            Node::Char(character) => visitor.visit_char(character),
            Node::String(text) | Node::Json(Json::String(text)) | Node::Constructor(text, 0) => {
                visitor.visit_borrowed_str(text)
            }
            Node::Constructor(name, _) => self.tagged(name, |tagged| visitor.visit_map(tagged)),
            Node::Option(false) | Node::Json(Json::Null) => visitor.visit_unit(),
            Node::Option(true) | Node::Collection(Collection::Set | Collection::Map) => {
                self.inside(|it| it.child().deserialize_any(visitor))
            }
            Node::Collection(Collection::TextMap) => self.take().and_then(|_| self.inside(|it| visitor.visit_map(it))),
            Node::List(_) | Node::Tuple(_) | Node::Json(Json::Array(_)) => self.inside(|it| visitor.visit_seq(it)),
            Node::Record(_) | Node::Json(Json::Object(_)) => self.inside(|it| visitor.visit_map(it)),
            Node::Decimal(spelling) => Numeral { spelling, is_decimal: true }.as_any(visitor),
            Node::Json(Json::Number(spelling) | Json::IntegerKey(spelling)) => {
                Numeral { spelling, is_decimal: false }.as_any(visitor)
            }
            Node::Json(Json::BrokenString(_) | Json::BrokenKey(_)) => Err(Fault("it has half a surrogate pair".into())),
            Node::Field(_) => Err(Fault("expected a value, found a key".into())),
            Node::Cons => Err(Fault("a list must be written in brackets".into())),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let node = self.peek()?;
        match (node.constructor(), node.children()) {
            (Some("Some"), 1) => self.take().and_then(|_| self.inside(|it| visitor.visit_some(it.child()))),
            (Some("None"), 0) => self.take().and_then(|_| visitor.visit_none()),
            _ if node == Node::Json(Json::Null) => self.take().and_then(|_| visitor.visit_none()),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.peek()? {
            Node::Tuple(0) => self.take().and_then(|_| visitor.visit_unit()),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value, Fault> {
        if name != RAW_VALUE {
            return visitor.visit_newtype_struct(self);
        }
        let (first, mut text) = (self.next, vec![]);
        self.skip()?;
        let part: Tape = (first..self.next).map(|index| self.tape.get(index)).collect();
        part.replay(&mut Writer::new(&mut text)).map_err(|halt| Fault(std::io::Error::from(halt).to_string()))?;
        as_private(RAW_VALUE, String::from_utf8_lossy(&text).into_owned(), visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.peek()? != Node::Collection(Collection::Map) {
            return self.deserialize_any(visitor);
        }
        self.next += 2;
        self.inside(|entries| visitor.visit_map(entries))
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        match self.peek()? {
            Node::Constructor(name, _) | Node::String(name) | Node::Json(Json::String(name)) => {
                self.next += 1;
                self.tagged(name, |tagged| visitor.visit_enum(tagged))
            }
            Node::Json(Json::Object(1)) => {
                self.next += 1;
                self.inside(|entry| visitor.visit_enum(de::value::MapAccessDeserializer::new(entry)))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.skip().and_then(|()| visitor.visit_unit())
    }

    numbers!(as_integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    numbers!(as_integer: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    numbers!(as_float: deserialize_f32 deserialize_f64);

    serde::forward_to_deserialize_any! {
        bool char str string bytes byte_buf seq tuple tuple_struct struct identifier
    }
}

impl<'de> Children<'_, 'de> {
    fn child(&mut self) -> &mut Reader<'de> {
        self.remaining = self.remaining.saturating_sub(1);
        self.reader
    }
}

impl<'de> de::SeqAccess<'de> for Children<'_, 'de> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        (self.remaining > 0).then(|| seed.deserialize(self.child())).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.remaining)
    }
}

/// Each child is a field, or a pair.
impl<'de> de::MapAccess<'de> for Children<'_, 'de> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        if self.remaining == 0 {
            return Ok(None);
        }
        match self.child().take()? {
            Node::Field(name) => seed.deserialize(Key(name)).map(Some),
            Node::Json(Json::BrokenKey(_)) => Err(Fault("a key has half a surrogate pair".into())),
            Node::Tuple(2) if let Node::String(name) = self.reader.peek()? => {
                self.reader.next += 1;
                seed.deserialize(Key(name)).map(Some)
            }
            Node::Tuple(2) => seed.deserialize(&mut *self.reader).map(Some),
            _ => Err(Fault("expected a key and a value".into())),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(&mut *self.reader)
    }
}

impl<'de> de::MapAccess<'de> for Tagged<'_, 'de> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        self.name.take().map(|name| seed.deserialize(BorrowedStrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        match self.fields.remaining {
            1 => seed.deserialize(self.fields.child()),
            _ => seed.deserialize(de::value::SeqAccessDeserializer::new(&mut self.fields)),
        }
    }
}

impl<'de> de::EnumAccess<'de> for &mut Tagged<'_, 'de> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((seed.deserialize(BorrowedStrDeserializer::new(self.name.unwrap_or_default()))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Tagged<'_, 'de> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        de::MapAccess::next_value_seed(self, seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        match self.fields.remaining {
            1 => self.fields.child().deserialize_any(visitor),
            _ => visitor.visit_seq(&mut self.fields),
        }
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: &[&str], visitor: V) -> Result<V::Value, Fault> {
        self.tuple_variant(fields.len(), visitor)
    }
}
