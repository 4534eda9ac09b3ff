//! What name resolution finds.

use std::collections::BTreeMap;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::call_graph::CallGraph;
use super::library::Helper;
use super::primitive::Primitive;
use super::records::{Record, Records};
use crate::front::syntax::Name;
use crate::front::syntax::tree::{ConstructorId, DefId, ExprId, Ident, PatternId, PatternKind, Tree, TypeId};
use crate::ir::{DataId, DataType, Type};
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
    pub records: Records,
    /// The record and the place in it of the field that each default belongs to.
    pub defaults: BTreeMap<DefId, (DataId, usize)>,
    /// For each name in an expression, and for each `++`.
    pub targets: ArenaMap<ExprId, Target>,
    pub(super) constructors: FxHashMap<PatternId, ConstructorId>,
    /// Their type variables belong to the definition that they are in.
    pub annotations: FxHashMap<TypeId, Type>,
    /// The variables that occur in their scope.
    pub used: FxHashSet<PatternId>,
    /// For a variable in a later alternative of a pattern, the one of its name in the first.
    pub(super) first_of: FxHashMap<PatternId, PatternId>,
    pub calls: CallGraph,
    /// The definitions to check, besides those that they reach.
    pub roots: Vec<DefId>,
    /// The library's `Result`, and its `Decimal` if that is loaded.
    pub result: Option<DataId>,
    pub decimal: Option<DataId>,
    pub helpers: FxHashMap<Helper, DefId>,
    /// The definitions that an error makes it pointless to check further.
    pub broken: FxHashSet<DefId>,
    /// For a definition, an annotation such as `(x : xs)` whose type variable is also a value in scope.
    pub doubtful_colons: FxHashMap<DefId, Span>,
    /// Each use of a name, with the place that defines it.
    pub links: Vec<(Span, Span)>,
    /// The values and constructors that the last file sees, with those of its modules as in `Graph.search`.
    pub in_scope: FxHashMap<Name, Target>,
    /// How many [`TypeVar`]s are taken.
    pub type_variables: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// The error that the meter was spent, if it was.
    pub refusal: Option<Diagnostic>,
}

impl Names {
    /// The constructor that a pattern starts with.
    pub fn constructor(&self, tree: &Tree, pattern: PatternId) -> Option<ConstructorId> {
        match tree[pattern].kind {
            PatternKind::BuiltIn(constructor, _) => Some(constructor),
            PatternKind::Named(..) => self.constructors.get(&pattern).copied(),
            PatternKind::Decimal(_) => self.decimal.map(|data| ConstructorId { data, index: 0 }),
            _ => None,
        }
    }

    /// The patterns directly inside a tuple, a constructor or a record of type `ty`, each with the position of its part.
    pub fn parts(&self, tree: &Tree, pattern: PatternId, ty: &Type) -> Vec<(usize, PatternId)> {
        match &tree[pattern].kind {
            PatternKind::Record(fields, patterns) => {
                fields.iter().map(|field| self.position(ty, field)).zip(patterns.iter().copied()).collect()
            }
            other => other.children().iter().copied().enumerate().collect(),
        }
    }

    /// Where a field lies in a record that inference has found to have it.
    pub fn position(&self, record: &Type, field: &Ident) -> usize {
        self.record(record).position(&field.name).expect("the record has the field")
    }

    /// The declaration of a type that inference has found to be a record.
    pub fn record(&self, ty: &Type) -> &Record {
        let record = if let Type::Data(id, _) = ty { self.records.get(*id) } else { None };
        record.expect("it is a record")
    }

    /// The variable that stands for this one in its scope.
    pub fn representative(&self, variable: PatternId) -> PatternId {
        std::iter::successors(Some(variable), |variable| self.first_of.get(variable).copied())
            .last()
            .unwrap_or(variable)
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
