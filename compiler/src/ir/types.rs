//! Types after inference, and data declarations.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use soft_runtime::deep;

use super::Max;
use super::{Field, Tagging};
use crate::report::Span;

/// A type variable, unique in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeVar(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(pub usize);

impl DataId {
    /// `false | true`
    pub const BOOL: DataId = DataId(0);
    /// `Z | S Nat`
    pub const NAT: DataId = DataId(1);
    /// `[] | a :: List a`
    pub const LIST: DataId = DataId(2);
    /// `None | Some a`
    pub const OPTION: DataId = DataId(3);
}

/// A type with its abbreviations expanded.
#[derive(Clone, Debug)]
pub enum Type {
    Var(TypeVar),
    Int,
    Char,
    /// Of no parts, which is `()`, or of two or more.
    Tuple(Arc<[Type]>),
    Data(DataId, Arc<[Type]>),
    Function(Arc<[Type; 2]>),
}

/// A `data` declaration. Types that are recursive together have as many parameters, pass them to each other
/// unchanged, and do not mention each other inside a function type.
#[derive(Clone, Debug)]
pub struct DataType {
    pub name: String,
    pub span: Span,
    pub params: Vec<TypeVar>,
    /// Never empty.
    pub constructors: Vec<Constructor>,
    /// It stands for a function type: each constructor is a `fun`, and its fields are what that captured.
    pub closure: bool,
    pub notation: Notation,
    pub tagging: Tagging,
    /// `@skip_none`: JSON leaves out a field that is `None`.
    pub skips_none: bool,
    /// The limits on each value of it in an argument.
    pub max: Max,
}

/// How the values of a data type are written outside the compiler. It does not change their encoding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Constructors,
    /// A record. It has one constructor, called as the type is, with these fields.
    Record(Vec<Field>),
    /// The library's `data Map k v = Tip | Node Int (Map k v) k v (Map k v)`, a search tree. The `Int` is the height,
    /// which is 0 for `Tip`. The heights of two siblings differ by at most 1.
    Map,
    /// The library's `data Set a = Set (Map a ())`.
    Set,
    /// The library's `Decimal`, whose fields are as [`decimal`](super::decimal) says.
    Decimal,
    /// The library's `Json`.
    Json,
    /// The library's `Json.Number`.
    JsonNumber,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: String,
    pub span: Span,
    pub fields: Vec<Type>,
    /// What `@rename` calls it.
    pub rename: Option<String>,
}

impl Constructor {
    pub fn json_name(&self) -> &str {
        self.rename.as_ref().unwrap_or(&self.name)
    }
}

impl DataType {
    /// Its fields, if it is a record.
    pub fn record_fields(&self) -> Option<&[Field]> {
        if let Notation::Record(fields) = &self.notation { Some(fields) } else { None }
    }

    /// Whether it or one of its fields has a `@max`.
    pub fn has_limits(&self) -> bool {
        !self.max.is_empty() || self.record_fields().unwrap_or_default().iter().any(|field| !field.max.is_empty())
    }

    /// The declared types of the fields of all its constructors.
    pub fn all_fields(&self) -> impl Iterator<Item = &Type> {
        self.constructors.iter().flat_map(|constructor| &constructor.fields)
    }

    /// The field types of one constructor, where the type's parameters are `args`.
    pub fn fields(&self, constructor: usize, args: &[Type]) -> Vec<Type> {
        self.constructors[constructor].fields.iter().map(|field| field.substitute(&self.params, args)).collect()
    }
}

impl Type {
    /// The most nodes that a type may have. It keeps every walk over a type short.
    pub const MAX_SIZE: usize = 2_000;

    pub fn unit() -> Type {
        Type::Tuple(Arc::new([]))
    }

    pub fn bool() -> Type {
        Type::Data(DataId::BOOL, Arc::new([]))
    }

    pub fn list(element: Type) -> Type {
        Type::Data(DataId::LIST, Arc::new([element]))
    }

    pub fn function(param: Type, result: Type) -> Type {
        Type::Function(Arc::new([param, result]))
    }

    /// A data type at its own parameters.
    pub fn generic(id: DataId, data: &DataType) -> Type {
        Type::Data(id, data.params.iter().copied().map(Type::Var).collect())
    }

    pub fn as_variable(&self) -> Option<TypeVar> {
        if let Type::Var(var) = self { Some(*var) } else { None }
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Type::Function(_))
    }

    pub fn parts(&self) -> &[Type] {
        match self {
            Type::Var(_) | Type::Int | Type::Char => &[],
            Type::Tuple(parts) | Type::Data(_, parts) => parts,
            Type::Function(parts) => &parts[..],
        }
    }

    /// All that tells two types apart, but for their parts.
    fn head(&self) -> (u8, usize) {
        match self {
            Type::Var(var) => (0, var.0),
            Type::Int => (1, 0),
            Type::Char => (2, 0),
            Type::Tuple(_) => (3, 0),
            Type::Data(id, _) => (4, id.0),
            Type::Function(_) => (5, 0),
        }
    }

    /// This type and all the types inside it, outermost first.
    pub fn walk(&self) -> impl Iterator<Item = &Type> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|ty| pending.extend(ty.parts().iter().rev())))
    }

    /// The data types that it names.
    pub fn mentions(&self) -> impl Iterator<Item = DataId> {
        self.walk().filter_map(|ty| if let Type::Data(id, _) = ty { Some(*id) } else { None })
    }

    pub fn is_too_large(&self) -> bool {
        self.walk().nth(Type::MAX_SIZE).is_some()
    }

    /// Replaces each of `params` by the type at the same place in `args`.
    pub fn substitute(&self, params: &[TypeVar], args: &[Type]) -> Type {
        if params.is_empty() {
            return self.clone();
        }
        match self {
            Type::Var(var) => params.iter().position(|param| param == var).map_or(self, |at| &args[at]).clone(),
            _ => self.map_parts(|part| part.substitute(params, args)),
        }
    }

    /// The same kind of type, of other parts.
    pub fn map_parts(&self, mut change: impl FnMut(&Type) -> Type) -> Type {
        let mut inside = |part: &Type| deep(|| change(part));
        match self {
            _ if self.parts().is_empty() => self.clone(),
            Type::Data(id, parts) => Type::Data(*id, parts.iter().map(inside).collect()),
            Type::Function(parts) => Type::function(inside(&parts[0]), inside(&parts[1])),
            _ => Type::Tuple(self.parts().iter().map(inside).collect()),
        }
    }
}

// A type can be deeper than a small stack, so these are not derived.

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Type {}

impl PartialOrd for Type {
    fn partial_cmp(&self, other: &Type) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Type {
    fn cmp(&self, other: &Type) -> Ordering {
        self.head().cmp(&other.head()).then_with(|| match (self.parts(), other.parts()) {
            ([], []) => Ordering::Equal,
            (own, others) => deep(|| own.cmp(others)),
        })
    }
}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.head().hash(state);
        if !self.parts().is_empty() {
            deep(|| self.parts().hash(state));
        }
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        let parts = match self {
            Type::Tuple(parts) | Type::Data(_, parts) if !parts.is_empty() => Arc::get_mut(parts),
            Type::Function(parts) => Arc::get_mut(parts).map(|parts| &mut parts[..]),
            _ => None,
        };
        parts.into_iter().for_each(|parts| deep(|| parts.fill(Type::Int)));
    }
}
