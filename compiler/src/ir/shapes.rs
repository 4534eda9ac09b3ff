//! What a `data` declaration says about the shape of its values in JSON. None of it changes their encoding in the core.

use super::Max;

/// How JSON tells the constructors of a type apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Tagging {
    /// By the constructor's name, around its fields.
    #[default]
    External,
    /// `@untagged`: a value is the first constructor that fits.
    Untagged,
    /// `@tag(key)`: the constructor's name is under this key. Each constructor has no field, or just one record, which
    /// does not have the key.
    Internal(String),
}

/// A field of a record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: String,
    pub key: Key,
    /// Its value where it is left out. It has the field's type, whatever the record's parameters are.
    pub default: Option<Constant>,
    pub max: Max,
}

/// Where a field is in its record's object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Key {
    /// Under its own name.
    #[default]
    Name,
    /// `@rename(key)`
    Renamed(String),
    /// `@flatten`: it is a `Map String v` of the keys that no other field has. A record has at most one.
    Flattened,
}

/// A value that takes no computing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    Int(i64),
    Char(char),
    Nat(usize),
    /// A list or a string, kept flat.
    List(Vec<Constant>),
    Tuple(Vec<Constant>),
    /// A constructor, by its place in its type.
    Construct {
        constructor: usize,
        fields: Vec<Constant>,
    },
}

impl Constant {
    /// The library's `Decimal` with these fields.
    pub fn decimal(fields: [i64; 2]) -> Constant {
        Constant::Construct { constructor: 0, fields: fields.map(Constant::Int).into() }
    }
}

impl Field {
    /// A field without attributes or a default.
    pub fn named(name: impl Into<String>) -> Field {
        Field { name: name.into(), key: Key::Name, default: None, max: Max::default() }
    }

    /// Its key, unless it is flattened.
    pub fn json_name(&self) -> Option<&str> {
        match &self.key {
            Key::Name => Some(&self.name),
            Key::Renamed(key) => Some(key),
            Key::Flattened => None,
        }
    }
}
