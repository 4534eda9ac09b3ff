//! Name resolution: what each name stands for, which data types there are, and which definitions are recursive
//! together.

mod alternatives;
mod call_graph;
mod data;
mod imports;
mod library;
mod modules;
mod namespace;
mod primitive;
mod records;
mod regular;
mod resolved;
mod shapes;
#[cfg(test)]
mod tests;
mod type_exprs;
mod unit;
mod unknown;
mod values;

use call_graph::CallGraph;
pub use imports::{Loaded, load};
use la_arena::ArenaMap;
pub use library::Helper;
pub use modules::as_member;
use namespace::Namespace;
pub use primitive::Primitive;
pub use records::Record;
pub use resolved::{Names, Target};
use type_exprs::TypeName;
pub use type_exprs::too_large;
pub use unit::Unit;
pub use unknown::nearest;

use crate::front::syntax::tree::{DefId, Ident, Tree};
use crate::ir::TypeVar;
use crate::report::Diagnostic;

struct Resolver<'a> {
    tree: &'a Tree,
    /// The file that is being resolved.
    unit: &'a Unit,
    units: &'a [Unit],
    values: Namespace<Target>,
    types: Namespace<TypeName>,
    abbreviations: Vec<type_exprs::Abbreviation>,
    names: Names,
}

/// How much of the library the later passes are to check.
#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    AsUsed,
    /// An editor shows the types of names that are not used yet.
    Whole,
}

pub fn resolve(tree: &Tree, units: &[Unit], library: Library) -> Names {
    let (values, types, names) = Default::default();
    let mut resolver = Resolver { tree, unit: &units[0], units, values, types, abbreviations: vec![], names };
    resolver.declare_types(units);
    if resolver.has_errors_after(0) {
        resolver.names.broken.extend(tree.definitions.iter().map(|(id, _)| id));
    }
    let definitions: Vec<(&Unit, DefId)> =
        units.iter().flat_map(|unit| unit.definitions().map(move |id| (unit, id))).collect();
    for &(unit, id) in &definitions {
        resolver.unit = unit;
        resolver.define_value(&tree[id].name, Target::Definition(id), tree[id].attributes.is_private());
    }
    let defaults: Vec<(&Unit, DefId)> =
        units.iter().flat_map(|unit| unit.defaults().map(move |id| (unit, id))).collect();
    resolver.find_library();
    let mut references = ArenaMap::default();
    for &(unit, id) in definitions.iter().chain(&defaults) {
        resolver.unit = unit;
        references.insert(id, resolver.definition(id));
    }
    resolver.names.records.note_files(units);
    let roots = definitions.iter().filter(|(unit, _)| unit.layer > 0 || library == Library::Whole);
    let roots = roots.chain(&defaults).map(|&(_, id)| id);
    let in_scope = resolver.in_scope(units.last().expect("the prelude is always loaded"));
    Names { calls: CallGraph::of(tree, references), roots: roots.collect(), in_scope, ..resolver.names }
}

impl Resolver<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.names.diagnostics.push(diagnostic);
    }

    fn has_errors_after(&self, reported: usize) -> bool {
        self.names.diagnostics[reported..].iter().any(Diagnostic::is_error)
    }

    fn define_value(&mut self, ident: &Ident, target: Target, is_private: bool) {
        let outcome = self.values.define(ident, target, is_private, self.unit, self.units);
        self.names.diagnostics.extend(outcome.err());
    }

    fn fresh_variable(&mut self) -> TypeVar {
        self.names.type_variables += 1;
        TypeVar(self.names.type_variables - 1)
    }
}
