//! A file, and whose names it can use.

use rustc_hash::FxHashSet;

use crate::front::syntax::tree::{DefId, Item};
use crate::report::FileId;

/// A parsed file.
pub struct Unit {
    pub file: FileId,
    pub items: Vec<Item>,
    /// The files whose names it can use: itself, the prelude, and what it imports, directly or not.
    pub sees: FxHashSet<FileId>,
    /// The files whose private names it can use: itself, and for a root the roots before it.
    pub owns: Vec<FileId>,
    /// What stands before a name of this file that the last root cannot see.
    pub prefix: String,
    /// A name may shadow one of an earlier layer. The prelude is a layer, and so is each root with its imports.
    pub layer: usize,
}

impl Unit {
    pub fn definitions(&self) -> impl Iterator<Item = DefId> {
        self.items.iter().filter_map(|item| if let Item::Definition(id) = item { Some(*id) } else { None })
    }
}
