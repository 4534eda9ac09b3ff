//! The fields of a record and the constructors of a type, by their names in Soft and in JSON.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::front::syntax::normalise;
use crate::ir::{Constant, DataType, Field, Key, Max, Tagging};

/// The constructors of `Json`, as they are written.
pub const JSON_CONSTRUCTORS: [&str; 6] =
    ["Json.Null", "Json.Bool", "Json.Number", "Json.String", "Json.Array", "Json.Object"];

/// Names in order, which can be looked up however their accents are composed.
pub struct Names {
    pub in_order: Vec<SmolStr>,
    /// By the composed form of each.
    positions: FxHashMap<SmolStr, usize>,
}

pub struct Fields {
    pub names: Names,
    /// Those of all the fields but the flattened one.
    keys: Names,
    pub flattened: Option<usize>,
    pub defaults: Vec<Option<Constant>>,
    pub maxima: Vec<Max>,
    pub skips_none: bool,
}

pub struct Constructors {
    pub names: Names,
    /// Their names in JSON.
    pub tags: Names,
    pub tagging: Tagging,
    /// An untagged constructor without fields is `null`, unless it has been given a name.
    pub is_renamed: Vec<bool>,
}

impl Names {
    fn of<'a>(names: impl Iterator<Item = &'a str>) -> Names {
        let in_order: Vec<SmolStr> = names.map(SmolStr::new).collect();
        Names { positions: in_order.iter().map(|name| SmolStr::new(&*normalise(name))).zip(0..).collect(), in_order }
    }

    #[inline]
    pub fn position(&self, name: &str) -> Option<usize> {
        const FEW: usize = 8;
        match self.in_order.len() {
            _ if !name.is_ascii() => self.positions.get(&*normalise(name)).copied(),
            ..=FEW => self.in_order.iter().position(|known| known == name),
            _ => self.positions.get(name).copied(),
        }
    }
}

impl Fields {
    pub fn of(data: &DataType, fields: &[Field]) -> Fields {
        Fields {
            names: Names::of(fields.iter().map(|field| &*field.name)),
            keys: Names::of(fields.iter().filter_map(Field::json_name)),
            flattened: fields.iter().position(|field| field.key == Key::Flattened),
            defaults: fields.iter().map(|field| field.default.clone()).collect(),
            maxima: fields.iter().map(|field| field.max).collect(),
            skips_none: data.skips_none,
        }
    }

    /// The key of a field that is not flattened.
    pub fn key(&self, field: usize) -> &str {
        &self.keys.in_order[field - usize::from(self.flattened.is_some_and(|flattened| flattened < field))]
    }

    /// The field that has this key. Keys often come in order, so the one at `guess` is tried first.
    #[inline]
    pub fn with_key(&self, key: &str, guess: usize) -> Option<usize> {
        let is_guessed = self.keys.in_order.get(guess).is_some_and(|known| known == key);
        let place = if is_guessed { guess } else { self.keys.position(key)? };
        Some(place + usize::from(self.flattened.is_some_and(|flattened| flattened <= place)))
    }

    /// Whether JSON writes the record otherwise than by the names of its fields.
    pub fn has_declarations(&self) -> bool {
        self.skips_none || self.keys.in_order != self.names.in_order
    }
}

impl Constructors {
    pub fn of(data: &DataType) -> Constructors {
        Constructors {
            names: Names::of(data.constructors.iter().map(|constructor| &*constructor.name)),
            tags: Names::of(data.constructors.iter().map(|constructor| constructor.json_name())),
            tagging: data.tagging.clone(),
            is_renamed: data.constructors.iter().map(|constructor| constructor.rename.is_some()).collect(),
        }
    }

    /// The key that holds a constructor's name, under `@tag`.
    pub fn tag_key(&self) -> Option<&str> {
        if let Tagging::Internal(key) = &self.tagging { Some(key) } else { None }
    }

    pub fn is_tag_key(&self, key: &str) -> bool {
        self.tag_key().is_some_and(|tag| tag == key || (!key.is_ascii() && normalise(tag) == normalise(key)))
    }

    /// Whether JSON writes the type otherwise than as an enum of these names.
    pub fn has_declarations(&self) -> bool {
        self.tagging != Tagging::External || self.is_renamed.contains(&true)
    }
}
