//! A file, and whose names it can use.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::front::syntax::Name;
use crate::front::syntax::tree::{DefId, Item};
use crate::report::{FileId, Span};

/// A parsed file.
pub struct Unit {
    pub file: FileId,
    pub items: Vec<Item>,
    /// The files whose names it can use: itself, the prelude, and what it imports without `as`, directly or not.
    pub sees: FxHashSet<FileId>,
    /// The files whose values can reach it: those that it imports in any way, directly or not.
    pub reaches: FxHashSet<FileId>,
    /// The modules that it can name.
    pub modules: FxHashMap<Name, Module>,
    /// The files whose private names it can use: itself, for a root the roots before it, and for the library the prelude.
    pub owns: Vec<FileId>,
    /// What stands before a name of this file that the last root cannot see.
    pub prefix: String,
    /// A name may shadow one of an earlier layer. The library is a layer, and so is each root with its imports.
    pub layer: usize,
}

#[derive(Clone)]
pub struct Module {
    /// Where `as` names it, or else the start of its file.
    pub span: Span,
    /// The files whose names it offers.
    pub files: Arc<FxHashSet<FileId>>,
}

impl Unit {
    /// The definitions that give fields their defaults.
    pub fn defaults(&self) -> impl Iterator<Item = DefId> {
        let records =
            self.items.iter().filter_map(|item| if let Item::Data(it) = item { it.fields.as_ref() } else { None });
        records.flatten().filter_map(|field| field.default)
    }

    pub fn definitions(&self) -> impl Iterator<Item = DefId> {
        self.items.iter().filter_map(|item| if let Item::Definition(id) = item { Some(*id) } else { None })
    }
}
