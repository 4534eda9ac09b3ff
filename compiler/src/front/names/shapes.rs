//! What a `data` says about its shape in JSON, and the checks that every value then has one way to be read.

use rustc_hash::FxHashMap;

use super::Resolver;
use crate::front::syntax::normalise;
use crate::front::syntax::tree::{self, AttributeKind, Attributes, Ident};
use crate::ir::{DataId, Key, Notation, Tagging, Type};
use crate::report::{Diagnostic, Span};

impl Resolver<'_> {
    pub(super) fn declare_shape(&mut self, declaration: &tree::Data, id: DataId) {
        let (data, attributes) = (&mut self.names.data[id.0], &declaration.attributes);
        let renamed = |attributes: &Attributes| attributes.rename().map(|(name, _)| name.to_owned());
        data.skips_none = attributes.find(AttributeKind::SkipNone).is_some();
        data.max = attributes.max();
        data.tagging = match (attributes.tag(), attributes.find(AttributeKind::Untagged)) {
            (Some((key, _)), _) => Tagging::Internal(key.to_owned()),
            (None, Some(_)) => Tagging::Untagged,
            (None, None) => Tagging::External,
        };
        for (constructor, variant) in data.constructors.iter_mut().zip(&declaration.constructors) {
            constructor.rename = renamed(&variant.attributes);
        }
        let Notation::Record(fields) = &mut data.notation else { return };
        for (position, (field, declared)) in fields.iter_mut().zip(declaration.fields.iter().flatten()).enumerate() {
            field.max = declared.attributes.max();
            field.key = match declared.attributes.find(AttributeKind::Flatten) {
                Some(_) => Key::Flattened,
                None => renamed(&declared.attributes).map_or(Key::Name, Key::Renamed),
            };
            self.names.defaults.extend(declared.default.map(|default| (default, (id, position))));
        }
    }

    /// Needs the fields of every type.
    pub(super) fn check_shape(&mut self, declaration: &tree::Data, id: DataId) {
        let outcome = match &declaration.fields {
            Some(fields) => self.check_fields(fields, id),
            None => self.check_constructors(declaration, id),
        };
        self.names.diagnostics.extend(outcome.err());
    }

    fn check_fields(&self, fields: &[tree::Field], id: DataId) -> Result<(), Diagnostic> {
        let flattened = |field: &tree::Field| field.attributes.find(AttributeKind::Flatten);
        distinct("fields", fields.iter().filter(|it| flattened(it).is_none()).map(|it| (&it.attributes, &it.name)))?;
        let mut first = None;
        for (field, ty) in fields.iter().zip(self.names.data[id.0].all_fields()) {
            let Some(span) = flattened(field) else { continue };
            if let Some((_, rename)) = field.attributes.rename() {
                return Err(Diagnostic::error("a flattened field has no key to rename")
                    .label(rename, "so this has no meaning")
                    .label(span, "its entries stand among the other fields"));
            }
            if let Some(first) = first.replace(span) {
                return Err(Diagnostic::error("a record can flatten only one field")
                    .label(span, "this is a second")
                    .label(first, "this one takes every key that the record does not declare"));
            }
            let is_map = matches!(ty, Type::Data(map, args)
                if self.names.data[map.0].notation == Notation::Map && args[0] == Type::list(Type::Char));
            if !is_map {
                return Err(Diagnostic::error("`@flatten` needs a map with `String` keys")
                    .label(field.name.span, "this field has another type")
                    .help(format!("write `@flatten {} : Map String Json`", field.name.name)));
            }
        }
        Ok(())
    }

    fn check_constructors(&self, declaration: &tree::Data, id: DataId) -> Result<(), Diagnostic> {
        distinct("constructors", declaration.constructors.iter().map(|it| (&it.attributes, &it.name)))?;
        let Some((key, tag)) = declaration.attributes.tag() else { return Ok(()) };
        if let Some(untagged) = declaration.attributes.find(AttributeKind::Untagged) {
            return Err(Diagnostic::error("a type cannot have both `@tag` and `@untagged`")
                .label(tag, "this writes the constructor's name")
                .label(untagged, "and this leaves it out"));
        }
        let normal = normalise(key);
        for constructor in &self.names.data[id.0].constructors {
            let (record, fields) = match &constructor.fields[..] {
                [] => continue,
                [Type::Data(record, _)] if let Some(it) = self.names.data[record.0].record_fields() => (*record, it),
                _ => return Err(not_a_record(&constructor.name, constructor.span, tag)),
            };
            if self.meter.spend(fields.iter().map(|it| 1 + it.json_name().map_or(0, str::len) / 64).sum()).is_err() {
                break;
            }
            if let Some(at) = fields.iter().position(|it| it.json_name().is_some_and(|it| normalise(it) == normal)) {
                let field = &self.names.records.get(record).expect("it is a record").fields[at];
                return Err(Diagnostic::error(format!("the key {key:?} is both the tag and a field"))
                    .label(field.span, format!("`{}` would have this key twice", constructor.name))
                    .label(tag, "it holds the constructor's name")
                    .help("remove the field, or give it another key with `@rename`"));
            }
        }
        Ok(())
    }
}

/// Refuses two `members` that JSON would call the same.
fn distinct<'a>(kind: &str, members: impl Iterator<Item = (&'a Attributes, &'a Ident)>) -> Result<(), Diagnostic> {
    let mut seen = FxHashMap::default();
    for (attributes, Ident { name, span }) in members {
        let (name, span) = attributes.rename().unwrap_or((name, *span));
        if let Some(first) = seen.insert(normalise(name), span) {
            return Err(Diagnostic::error(format!("two {kind} are called {name:?} in JSON"))
                .label(span, "this is the second")
                .label(first, "this is the first"));
        }
    }
    Ok(())
}

fn not_a_record(name: &str, constructor: Span, tag: Span) -> Diagnostic {
    Diagnostic::error(format!("`{name}` must hold one record, or nothing"))
        .label(constructor, "its fields have no keys")
        .label(tag, "this puts the constructor's name among the keys of an object")
        .help(format!("name its fields, as in `{name} {{ value : Int }}`"))
}
