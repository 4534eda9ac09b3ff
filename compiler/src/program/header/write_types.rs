//! The `type` and `data` lines of a header.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::front::types::{Printer, show};
use crate::ir::{DataId, DataType, Notation, Type};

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
    let head = printer.show(&Type::generic(id, &data[id.0]));
    if let Some(names) = data[id.0].record_fields() {
        let fields = names.iter().map(|field| &field.name).zip(data[id.0].all_fields());
        let fields: Vec<_> = fields.map(|(name, ty)| format!("{name} : {}", printer.show(ty))).collect();
        return format!("{head} = {{ {} }}", fields.join(", "));
    }
    let constructors = data[id.0].constructors.iter().map(|constructor| {
        let fields = constructor.fields.iter().map(|field| match printer.show(field) {
            text if text.contains(' ') && !matches!(field, Type::Tuple(_)) => format!(" ({text})"),
            text => format!(" {text}"),
        });
        constructor.name.clone() + &fields.collect::<String>()
    });
    format!("{head} = {}", constructors.collect::<Vec<_>>().join(" | "))
}
