//! The `type` and `data` lines of a header.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use soft_runtime::deep;

use crate::front::types::{Printer, show};
use crate::ir::{Constant, DataId, DataType, Field, Key, Max, Notation, Tagging, Type};

const BUILT_IN: [&str; 7] = ["Int", "Char", "String", "Bool", "Nat", "List", "Option"];

/// `ty`, and the declarations that it needs. They are renamed so that none hides another type.
pub fn write(data: &[DataType], ty: &Type) -> (String, Vec<String>) {
    let mut needed = BTreeSet::new();
    let mut pending: Vec<_> = ty.mentions().collect();
    while let Some(id) = pending.pop() {
        if id > DataId::OPTION && needed.insert(id) {
            pending.extend(data[id.0].all_fields().flat_map(Type::mentions));
        }
    }
    let mut data = data.to_vec();
    let mut taken: FxHashSet<_> = BUILT_IN.into_iter().map(String::from).collect();
    needed.retain(|id| {
        let name = match data[id.0].notation {
            Notation::Map => "Map",
            Notation::Set => "Set",
            Notation::Decimal => "Decimal",
            Notation::Json => "Json",
            Notation::JsonNumber => "Json.Number",
            Notation::Constructors | Notation::Record(_) => return true,
        };
        data[id.0].name = name.into();
        taken.insert(name.into());
        false
    });
    for id in &needed {
        while !taken.insert(data[id.0].name.clone()) {
            data[id.0].name.push('\'');
        }
    }
    (show(&data, ty), needed.into_iter().map(|id| declaration(&data, id)).collect())
}

fn declaration(data: &[DataType], id: DataId) -> String {
    let mut printer = Printer::new(data);
    let tagging = match &data[id.0].tagging {
        Tagging::External => String::new(),
        Tagging::Untagged => "@untagged ".into(),
        Tagging::Internal(key) => format!("@tag({}) ", quoted(key.chars())),
    };
    let skipping = if data[id.0].skips_none { "@skip_none " } else { "" };
    let head = limits(data[id.0].max) + &tagging + skipping + &printer.show(&Type::generic(id, &data[id.0]));
    if let Some(fields) = data[id.0].record_fields() {
        let fields = fields.iter().zip(data[id.0].all_fields()).map(|(it, ty)| field(it, &printer.show(ty)));
        return format!("{head} = {{ {} }}", fields.collect::<Vec<_>>().join(", "));
    }
    let constructors = data[id.0].constructors.iter().map(|constructor| {
        let fields = constructor.fields.iter().map(|field| match printer.show(field) {
            text if text.contains(' ') && !matches!(field, Type::Tuple(_)) => format!(" ({text})"),
            text => format!(" {text}"),
        });
        constructor.rename.as_deref().map(rename).unwrap_or_default() + &constructor.name + &fields.collect::<String>()
    });
    format!("{head} = {}", constructors.collect::<Vec<_>>().join(" | "))
}

fn field(Field { name, key, default, max }: &Field, ty: &str) -> String {
    let attribute = match key {
        Key::Name => String::new(),
        Key::Renamed(key) => rename(key),
        Key::Flattened => "@flatten ".into(),
    };
    let default = default.as_ref().map(|default| format!(" = {}", constant(default))).unwrap_or_default();
    format!("{}{attribute}{name} : {ty}{default}", limits(*max))
}

fn limits(max: Max) -> String {
    if max.is_empty() { String::new() } else { format!("@max({max}) ") }
}

fn rename(name: &str) -> String {
    format!("@rename({}) ", quoted(name.chars()))
}

/// A constructor is written by its position, as in `#1(3)` for `Some 3`.
fn constant(value: &Constant) -> String {
    let all = |parts: &[Constant]| parts.iter().map(|part| deep(|| constant(part))).collect::<Vec<_>>().join(", ");
    let character = |part: &Constant| if let Constant::Char(character) = part { Some(*character) } else { None };
    match value {
        Constant::Int(value) => value.to_string(),
        Constant::Nat(value) => format!("{value}n"),
        Constant::Char(character) => format!("c{}", quoted([*character])),
        Constant::List(parts) if parts.first().and_then(character).is_some() => {
            quoted(parts.iter().filter_map(character))
        }
        Constant::List(parts) => format!("[{}]", all(parts)),
        Constant::Tuple(parts) => format!("({})", all(parts)),
        Constant::Construct { constructor, fields } => format!("#{constructor}({})", all(fields)),
    }
}

/// As JSON, but with no space and nothing beyond ASCII, so that no editor or reader of the header changes it.
fn quoted(text: impl IntoIterator<Item = char>) -> String {
    let escaped = text.into_iter().map(|character| match character {
        '!'..='~' if !matches!(character, '"' | '\\') => character.to_string(),
        _ => character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
