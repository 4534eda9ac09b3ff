//! Name resolution: what each name stands for, which data types there are, and which definitions are recursive
//! together.

mod data;
mod imports;
mod limits;
mod namespace;
mod primitive;
mod regular;
#[cfg(test)]
mod tests;
mod type_exprs;
mod unknown;
mod values;

pub use imports::{Loaded, Unit, load};
use la_arena::{ArenaMap, RawIdx};
use namespace::Namespace;
pub use primitive::Primitive;
use rustc_hash::{FxHashMap, FxHashSet};
use type_exprs::TypeName;

use crate::front::syntax::Name;
use crate::front::syntax::tree::{ConstructorId, DefId, ExprId, Ident, Item, PatternId, PatternKind, Tree, TypeId};
use crate::ir::{Components, DataType, Type, TypeVar};
use crate::report::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Local(PatternId),
    Definition(DefId),
    Constructor(ConstructorId),
    Primitive(Primitive),
}

#[derive(Default)]
pub struct Names {
    pub data: Vec<DataType>,
    /// For each name in an expression, and for each `++`.
    pub targets: ArenaMap<ExprId, Target>,
    constructors: FxHashMap<PatternId, ConstructorId>,
    /// Their type variables belong to the definition that they are in.
    pub annotations: FxHashMap<TypeId, Type>,
    /// The variables that occur in their scope.
    pub used: FxHashSet<PatternId>,
    /// The recursive groups, callees first, without the parts of the prelude that the program does not reach.
    pub groups: Vec<Vec<DefId>>,
    /// The definitions that an error makes it pointless to check further.
    pub broken: FxHashSet<DefId>,
    /// For a definition, an annotation such as `(x : xs)` whose type variable is also a value in scope.
    pub doubtful_colons: FxHashMap<DefId, Span>,
    /// Each use of a name, with the place that defines it.
    pub links: Vec<(Span, Span)>,
    /// The values and constructors that the last file sees.
    pub in_scope: FxHashMap<Name, Target>,
    /// How many [`TypeVar`]s are taken.
    pub type_variables: usize,
    pub diagnostics: Vec<Diagnostic>,
}

impl Names {
    /// The constructor that a pattern starts with.
    pub fn constructor(&self, tree: &Tree, pattern: PatternId) -> Option<ConstructorId> {
        match tree[pattern].kind {
            PatternKind::BuiltIn(constructor, _) => Some(constructor),
            PatternKind::Named(..) => self.constructors.get(&pattern).copied(),
            _ => None,
        }
    }

    pub fn local(&self, expr: ExprId) -> Option<PatternId> {
        if let Some(&Target::Local(variable)) = self.targets.get(expr) { Some(variable) } else { None }
    }

    /// For each field of a constructor, whether it has exactly the constructor's own type, so that `fold` replaces it.
    pub fn recursive_fields(&self, ConstructorId { data, index }: ConstructorId) -> impl Iterator<Item = bool> {
        let fields = self.data[data.0].constructors[index].fields.iter();
        fields.map(move |field| matches!(field, Type::Data(id, _) if *id == data))
    }
}

struct Resolver<'a> {
    tree: &'a Tree,
    /// The file that is being resolved.
    unit: &'a Unit,
    values: Namespace<Target>,
    types: Namespace<TypeName>,
    abbreviations: Vec<type_exprs::Abbreviation>,
    names: Names,
}

pub fn resolve(tree: &Tree, units: &[Unit]) -> Names {
    let (values, types, names) = Default::default();
    let mut resolver = Resolver { tree, unit: &units[0], values, types, abbreviations: vec![], names };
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
    let mut references = vec![vec![]; tree.definitions.len()];
    for &(unit, id) in &definitions {
        resolver.unit = unit;
        references[index(id)] = resolver.definition(id);
    }
    let roots = definitions.iter().filter(|(unit, _)| unit.layer > 0).map(|&(_, id)| id);
    let in_scope = units.last().into_iter().flat_map(|last| resolver.values.visible(last));
    let in_scope = in_scope.map(|(name, target)| (name.clone(), *target)).collect();
    let mut names = Names { groups: groups(&references, roots.collect()), in_scope, ..resolver.names };
    names.diagnostics.extend(limits::check(tree, &names));
    names
}

impl Unit {
    pub fn definitions(&self) -> impl Iterator<Item = DefId> {
        self.items.iter().filter_map(|item| if let Item::Definition(id) = item { Some(*id) } else { None })
    }
}

fn index(id: DefId) -> usize {
    id.into_raw().into_u32() as usize
}

/// The recursive groups among the definitions that `roots` reach.
fn groups(references: &[Vec<DefId>], mut roots: Vec<DefId>) -> Vec<Vec<DefId>> {
    let mut reached = vec![false; references.len()];
    while let Some(id) = roots.pop() {
        if !std::mem::replace(&mut reached[index(id)], true) {
            roots.extend(&references[index(id)]);
        }
    }
    let components = Components::of(references.iter().map(|callees| callees.iter().copied().map(index)));
    let ids =
        |members: Vec<usize>| members.into_iter().map(|at| DefId::from_raw(RawIdx::from_u32(at as u32))).collect();
    components.members.into_iter().filter(|members| reached[members[0]]).map(ids).collect()
}

impl Resolver<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.names.diagnostics.push(diagnostic);
    }

    fn has_errors_after(&self, reported: usize) -> bool {
        self.names.diagnostics[reported..].iter().any(Diagnostic::is_error)
    }

    fn define_value(&mut self, ident: &Ident, target: Target, is_private: bool) {
        let outcome = self.values.define(ident, target, is_private, self.unit);
        self.names.diagnostics.extend(outcome.err());
    }

    fn fresh_variable(&mut self) -> TypeVar {
        self.names.type_variables += 1;
        TypeVar(self.names.type_variables - 1)
    }
}
