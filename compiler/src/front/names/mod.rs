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
use crate::report::{Diagnostic, Meter, Span, Spent};

const WORK_PER_ERROR: usize = 4;

struct Resolver<'a> {
    tree: &'a Tree,
    /// The file that is being resolved.
    unit: &'a Unit,
    units: &'a [Unit],
    meter: &'a Meter,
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

pub fn resolve(tree: &Tree, units: &[Unit], library: Library, meter: &Meter) -> Names {
    let (values, types, names) = Default::default();
    let mut resolver = Resolver { tree, unit: &units[0], units, meter, values, types, abbreviations: vec![], names };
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
    let last = units.last().expect("the prelude is always loaded");
    let listed = meter.spend(last.modules.len() * resolver.values.len() / 4);
    let in_scope =
        if resolver.affords(listed, Span::new(last.file, 0..0)) { resolver.in_scope(last) } else { Default::default() };
    Names { calls: CallGraph::of(tree, references), roots: roots.collect(), in_scope, ..resolver.names }
}

impl Resolver<'_> {
    /// Whether the work at `span` has been paid for. If not, the program is refused, so nothing more need be right.
    fn affords(&mut self, paid: Result<(), Spent>, span: Span) -> bool {
        if paid.is_err() && self.names.refusal.is_none() {
            self.names.refusal = Some(self.meter.refusal(span, "looking up the names in this"));
        }
        paid.is_ok()
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.affords(self.meter.spend(WORK_PER_ERROR), diagnostic.span().unwrap_or(Span::new(self.unit.file, 0..0)))
        {
            self.names.diagnostics.push(diagnostic);
        }
    }

    fn has_errors_after(&self, reported: usize) -> bool {
        self.names.diagnostics[reported..].iter().any(Diagnostic::is_error)
    }

    fn define_value(&mut self, ident: &Ident, target: Target, is_private: bool) {
        if !self.affords(self.meter.step(self.values.namesakes(&ident.name) * self.units.len()), ident.span) {
            return;
        }
        let outcome = self.values.define(ident, target, is_private, self.unit, self.units);
        self.names.diagnostics.extend(outcome.err());
    }

    fn fresh_variable(&mut self) -> TypeVar {
        self.names.type_variables += 1;
        TypeVar(self.names.type_variables - 1)
    }
}
