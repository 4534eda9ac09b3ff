//! The attributes and the defaults in a `data` line, which say how a type is written in JSON.

use soft_runtime::deep;

use super::{Parsed, Reader, distinct};
use crate::front::syntax::normalise;
use crate::ir::{Constant, DataType, Field, Key, Max, Notation, Tagging, Type};

/// How deep a default may nest. No source has a deeper one.
const MAX_DEPTH: usize = 128;

impl Reader<'_> {
    /// A `@max` comes before any other attribute.
    pub(super) fn max(&mut self) -> Parsed<Max> {
        let Some(rest) = self.rest.trim_start().strip_prefix("@max(") else { return Ok(Max::default()) };
        let (inside, rest) = rest.split_once(')').ok_or("a `@max` is not closed")?;
        self.rest = rest;
        self.count_tokens(1)?;
        Ok(inside.parse()?)
    }

    /// Its tagging, and whether it has `@skip_none`.
    pub(super) fn attributes_of_type(&mut self) -> Parsed<(Tagging, bool)> {
        let (mut tagging, mut skips_none) = (Tagging::External, false);
        while self.eat("@")? {
            if self.eat("skip_none")? {
                skips_none = true;
            } else if self.eat("untagged")? {
                tagging = Tagging::Untagged;
            } else {
                tagging = Tagging::Internal(self.applied("tag")?);
            }
        }
        Ok((tagging, skips_none))
    }

    pub(super) fn key(&mut self) -> Parsed<Key> {
        match self.eat("@")? {
            false => Ok(Key::Name),
            true if self.eat("flatten")? => Ok(Key::Flattened),
            true => self.rename().map(Key::Renamed),
        }
    }

    pub(super) fn rename(&mut self) -> Parsed<String> {
        self.applied("rename")
    }

    /// Whether it has its field's type is checked where it is used.
    pub(super) fn constant(&mut self, depth: usize) -> Parsed<Constant> {
        match self.peek() {
            _ if depth == MAX_DEPTH => Err(format!("a default nests more than {MAX_DEPTH} deep")),
            "\"" => Ok(Constant::List(self.string()?.chars().map(Constant::Char).collect())),
            "[" => self.constants("[", "]", depth).map(Constant::List),
            "(" => self.constants("(", ")", depth).map(Constant::Tuple),
            _ if self.eat("c")? => {
                self.string()?.parse::<char>().map(Constant::Char).map_err(|error| error.to_string())
            }
            _ if self.eat("#")? => {
                let constructor = self.number()?;
                Ok(Constant::Construct { constructor, fields: self.constants("(", ")", depth)? })
            }
            _ => match self.number::<i64>()? {
                value if self.eat("n")? => usize::try_from(value).map(Constant::Nat).map_err(|it| it.to_string()),
                value => Ok(Constant::Int(value)),
            },
        }
    }

    /// What the front end promises of a source, and the conversion of values relies on.
    pub(super) fn check_shape(&self, data: &DataType) -> Parsed<()> {
        let fields = data.record_fields().unwrap_or_default();
        let names = data.constructors.iter().map(|constructor| constructor.json_name());
        distinct_in_json(names)?;
        distinct_in_json(fields.iter().filter_map(Field::json_name))?;
        let flattened = fields.iter().zip(data.all_fields()).filter(|(field, _)| field.key == Key::Flattened);
        if flattened.enumerate().any(|(earlier, (_, ty))| earlier > 0 || !self.is_map_from_strings(ty)) {
            return Err(format!("`{}` may flatten only one field, which is a map from strings", data.name));
        }
        let is_record = |ty: &Type| matches!(ty, Type::Data(id, _) if self.data[id.0].record_fields().is_some());
        let has_tagged_fields =
            || data.constructors.iter().all(|it| it.fields.len() <= 1) && data.all_fields().all(is_record);
        match data.tagging {
            Tagging::Internal(_) if !has_tagged_fields() => {
                Err(format!("under `@tag`, a constructor of `{}` may have only a record", data.name))
            }
            _ => Ok(()),
        }
    }

    fn is_map_from_strings(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id, args) if self.data[id.0].notation == Notation::Map && args[0] == Type::list(Type::Char))
    }

    /// The text in `attribute("text")`.
    fn applied(&mut self, attribute: &str) -> Parsed<String> {
        self.expect(attribute)?;
        self.expect("(")?;
        self.string().and_then(|text| self.expect(")").map(|()| text))
    }

    fn constants(&mut self, opener: &str, closer: &str, depth: usize) -> Parsed<Vec<Constant>> {
        self.expect(opener)?;
        let mut parts = vec![];
        while !self.eat(closer)? {
            if !parts.is_empty() {
                self.expect(",")?;
            }
            parts.push(deep(|| self.constant(depth + 1))?);
        }
        Ok(parts)
    }

    /// A string of JSON, with no quote inside it.
    fn string(&mut self) -> Parsed<String> {
        self.expect("\"")?;
        let (inside, rest) = self.rest.split_once('"').ok_or("a string is not closed")?;
        self.rest = rest;
        self.count_tokens(inside.len())?;
        serde_json::from_str(&format!("\"{inside}\"")).map_err(|_| "a string has an unknown escape".into())
    }

    fn number<T: std::str::FromStr>(&mut self) -> Parsed<T> {
        let text = self.rest.trim_start();
        let rest = text.trim_start_matches(|character: char| character == '-' || character.is_ascii_digit());
        let number = text[..text.len() - rest.len()].parse().map_err(|_| self.unexpected())?;
        self.rest = rest;
        self.count_tokens(1).map(|()| number)
    }
}

fn distinct_in_json<'a>(names: impl Iterator<Item = &'a str>) -> Parsed<()> {
    let composed: Vec<_> = names.map(normalise).collect();
    distinct(composed.iter().map(|name| &**name))
}
