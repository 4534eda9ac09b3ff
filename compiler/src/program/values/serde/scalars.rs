//! Numbers and keys as any `Deserialize` type.

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{Deserializer, Visitor};

use super::{Fault, NUMBER};
use crate::ir::decimal::Number;

/// A number that is no `Int`, or that is written with a point.
pub(super) struct Numeral<'a> {
    pub spelling: &'a str,
    /// It is a `Decimal`, which is a float to a host that has no preference.
    pub is_decimal: bool,
}

/// The key of an object. As in serde_json, it is a number or a truth value for a host that wants one.
pub(super) struct Key<'de>(pub &'de str);

impl Numeral<'_> {
    pub fn as_any<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        let number = Number::read(self.spelling);
        let is_rounded = || self.float().ok().and_then(|float| Number::read(&format!("{float:e}"))) != number;
        match number.as_ref().filter(|_| !self.is_decimal) {
            Some(number) if let Some(value) = number.to_integer() => visitor.visit_i64(value),
            Some(number) if let Some(value) = number.to_integer() => visitor.visit_u64(value),
            _ if has_arbitrary_precision() && is_rounded() => as_private(NUMBER, self.spelling.to_owned(), visitor),
            _ => visitor.visit_f64(self.float()?),
        }
    }

    pub fn as_integer<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        match Number::read(self.spelling) {
            Some(number) if let Some(value) = number.to_integer() => visitor.visit_i64(value),
            Some(number) if let Some(value) = number.to_integer() => visitor.visit_u64(value),
            Some(number) if let Some(value) = number.to_integer() => visitor.visit_i128(value),
            Some(number) if let Some(value) = number.to_integer() => visitor.visit_u128(value),
            _ => visitor.visit_f64(self.float()?),
        }
    }

    pub fn as_float<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.float()?)
    }

    fn float(&self) -> Result<f64, Fault> {
        let float = self.spelling.parse().ok().filter(|float: &f64| float.is_finite());
        float.ok_or_else(|| Fault(format!("{:.60} is out of the range of an `f64`", self.spelling)))
    }
}

/// Whether the host has turned on that feature of serde_json, whose numbers can then keep all their digits.
fn has_arbitrary_precision() -> bool {
    "1e999".parse::<serde_json::Number>().is_ok()
}

/// Hands text to one of serde_json's own types, as an object with its private key.
pub(super) fn as_private<'de, V: Visitor<'de>>(key: &str, text: String, visitor: V) -> Result<V::Value, Fault> {
    visitor.visit_map(MapDeserializer::new(std::iter::once((key, text))))
}

macro_rules! numbers {
    ($read:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            match Number::read(self.0) {
                Some(_) => Numeral { spelling: self.0, is_decimal: false }.$read(visitor),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Key<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_borrowed_str(self.0)
    }

    numbers!(as_integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    numbers!(as_integer: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    numbers!(as_float: deserialize_f32 deserialize_f64);

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if let Ok(value) = self.0.parse() { visitor.visit_bool(value) } else { self.deserialize_any(visitor) }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_enum(BorrowedStrDeserializer::new(self.0))
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
