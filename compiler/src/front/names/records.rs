//! The record types of a program, and which of them a field's name can belong to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::unit::Unit;
use crate::front::syntax::Name;
use crate::front::syntax::tree::{DefId, Field, Ident};
use crate::ir::DataId;
use crate::report::FileId;

#[derive(Default)]
pub struct Records {
    declared: FxHashMap<DataId, Record>,
    /// The records that have a field of each name, in the order of their declarations.
    owners: FxHashMap<Name, Vec<DataId>>,
    files: FxHashMap<FileId, View>,
}

pub struct Record {
    pub name: Ident,
    pub fields: Vec<Ident>,
    /// For each field, the definition of its default.
    pub defaults: Vec<Option<DefId>>,
    /// How many fields have no default.
    pub required: usize,
    positions: FxHashMap<Name, usize>,
    is_private: bool,
    /// The first later input of a session that declares a type of the same name.
    replaced_in: Option<FileId>,
}

/// What one file may know of.
struct View {
    reaches: FxHashSet<FileId>,
    owns: Vec<FileId>,
}

impl Record {
    pub fn position(&self, field: &str) -> Option<usize> {
        self.positions.get(field).copied()
    }
}

impl Records {
    pub(super) fn declare(&mut self, id: DataId, name: &Ident, declared: &[Field], is_private: bool) {
        let fields: Vec<Ident> = declared.iter().map(|field| field.name.clone()).collect();
        let defaults: Vec<Option<DefId>> = declared.iter().map(|field| field.default).collect();
        let required = defaults.iter().filter(|default| default.is_none()).count();
        let positions: FxHashMap<Name, usize> = fields.iter().map(|field| field.name.clone()).zip(0..).collect();
        positions.keys().for_each(|field| self.owners.entry(field.clone()).or_default().push(id));
        let record =
            Record { name: name.clone(), fields, defaults, required, positions, is_private, replaced_in: None };
        self.declared.insert(id, record);
    }

    pub(super) fn replace(&mut self, id: DataId, by: FileId) {
        self.declared.get_mut(&id).into_iter().for_each(|record| record.replaced_in = Some(by));
    }

    pub(super) fn note_files(&mut self, units: &[Unit]) {
        let view = |unit: &Unit| (unit.file, View { reaches: unit.reaches.clone(), owns: unit.owns.clone() });
        self.files = units.iter().filter(|_| !self.declared.is_empty()).map(view).collect();
    }

    pub fn get(&self, id: DataId) -> Option<&Record> {
        self.declared.get(&id)
    }

    /// Whether `file` may use the fields of a record.
    pub fn is_open(&self, id: DataId, file: FileId) -> bool {
        let record = &self.declared[&id];
        !record.is_private || self.files[&file].owns.contains(&record.name.span.file)
    }

    /// The records that a field's name suggests in its file, where nothing else tells the type.
    pub fn candidates(&self, field: &Ident) -> impl Iterator<Item = DataId> {
        let is_current = |id: &DataId| {
            let (record, view) = (&self.declared[id], &self.files[&field.span.file]);
            view.reaches.contains(&record.name.span.file)
                && !record.replaced_in.is_some_and(|by| view.reaches.contains(&by))
        };
        self.owners.get(&field.name).into_iter().flatten().copied().filter(is_current)
    }

    /// How many records have a field of this name.
    pub fn owners(&self, field: &Ident) -> usize {
        self.owners.get(&field.name).map_or(0, Vec::len)
    }

    /// The name of every field, in no particular order.
    pub fn field_names(&self) -> impl Iterator<Item = &Name> {
        self.owners.keys()
    }
}
