//! The syntax tree. Its nodes live in arenas, so later passes record what they find in tables beside it.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use la_arena::{Arena, Idx};

pub use super::attributes::{Attribute, AttributeKind, Attributes};
use super::{Name, Operator};
use crate::ir::DataId;
use crate::report::Span;

/// The nodes of every file of a program.
#[derive(Debug, Default)]
pub struct Tree {
    pub definitions: Arena<Definition>,
    pub exprs: Arena<Expr>,
    pub patterns: Arena<Pattern>,
    pub types: Arena<TypeExpr>,
}

pub type DefId = Idx<Definition>;
pub type ExprId = Idx<Expr>;
/// A local variable is known by the pattern that binds it.
pub type PatternId = Idx<Pattern>;
pub type TypeId = Idx<TypeExpr>;

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// A name, perhaps after that of a module, as in `Graph.search`.
#[derive(Clone, Debug)]
pub struct Path {
    pub module: Option<Ident>,
    pub name: Ident,
}

#[derive(Clone, Debug)]
pub enum Item {
    Data(Data),
    Abbreviation(Abbreviation),
    Definition(DefId),
    Import { path: Arc<str>, alias: Option<Ident>, span: Span },
}

#[derive(Clone, Debug)]
pub struct Data {
    pub attributes: Attributes,
    pub name: Ident,
    pub params: Vec<Ident>,
    pub constructors: Vec<Variant>,
    /// The fields of a record. It has one constructor, which is called as the type is, and has their types.
    pub fields: Option<Vec<Field>>,
    pub span: Span,
}

/// The declaration of a constructor.
#[derive(Clone, Debug)]
pub struct Variant {
    pub attributes: Attributes,
    pub name: Ident,
    pub types: Vec<TypeId>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub attributes: Attributes,
    pub name: Ident,
    /// A definition that is no item, and so has no name that could be used.
    pub default: Option<DefId>,
}

#[derive(Clone, Debug)]
pub struct Abbreviation {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub struct Definition {
    pub attributes: Attributes,
    pub name: Ident,
    pub params: Vec<PatternId>,
    pub result: Option<TypeId>,
    pub body: ExprId,
    pub span: Span,
    /// It is the `it` of a bare expression, in which that name still means the expression before.
    pub is_implicit: bool,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A variable, a definition or a constructor.
    Name(Name),
    Qualified(Path),
    Operator(Operator),
    /// Wider than `Int`, so that it can be checked once its sign is known.
    Int(i128),
    /// The fields of a `Decimal`.
    Decimal([i64; 2]),
    /// What a minus sign subtracts from. It is an `Int` or a `Decimal`.
    Zero,
    Nat(usize),
    Bool(bool),
    Char(char),
    String(Arc<str>),
    /// A string with `\(…)` in it: its texts and its expressions, in order.
    Interpolation(Vec<ExprId>),
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    /// `{ base with name = value }`. The value of a field that is only named has the span of that name.
    Record {
        base: Option<ExprId>,
        fields: Vec<(Ident, ExprId)>,
    },
    Field(ExprId, Ident),
    /// `option?.name`, and each `.name` after that.
    OptionalField(ExprId, Ident),
    Annotated(ExprId, TypeId),
    /// `a + b` applies the operator to `a` and `b`, and `-a` is `0 - a`.
    Apply {
        function: ExprId,
        args: Vec<ExprId>,
    },
    Fun {
        params: Vec<PatternId>,
        body: ExprId,
    },
    /// With `params`, `pattern` is the name of a function that may call itself.
    Let {
        attributes: Attributes,
        pattern: PatternId,
        params: Vec<PatternId>,
        value: ExprId,
        body: ExprId,
    },
    /// `let? pattern = value in body`
    Try {
        pattern: PatternId,
        value: ExprId,
        body: ExprId,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Case(Match),
    Fold(Match),
    For(For),
    /// Stands for text with a syntax error in it.
    Invalid,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub keyword: Span,
    pub value: ExprId,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub struct For {
    pub keyword: Span,
    pub item: PatternId,
    pub list: ExprId,
    pub accumulator: PatternId,
    pub start: ExprId,
    pub body: ExprId,
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

/// Lists, strings, Booleans and `Nat` literals are spelt out as their constructors.
#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Variable(Name),
    Int(i64),
    Char(char),
    Tuple(Vec<PatternId>),
    Named(Path, Vec<PatternId>),
    BuiltIn(ConstructorId, Vec<PatternId>),
    /// A literal, as the patterns of its fields.
    Decimal(Vec<PatternId>),
    /// Some fields, and a pattern for each.
    Record(Vec<Ident>, Vec<PatternId>),
    Annotated(PatternId, TypeId),
    /// `A | B`. The variables of the first alternative stand for those of the others.
    Or(Vec<PatternId>),
    /// `whole @ pattern`
    Alias([PatternId; 2]),
}

/// A constructor, by its place in its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId {
    pub data: DataId,
    pub index: usize,
}

impl ConstructorId {
    pub const ZERO: ConstructorId = ConstructorId { data: DataId::NAT, index: 0 };
    pub const SUCCESSOR: ConstructorId = ConstructorId { data: DataId::NAT, index: 1 };
    pub const NIL: ConstructorId = ConstructorId { data: DataId::LIST, index: 0 };
    pub const CONS: ConstructorId = ConstructorId { data: DataId::LIST, index: 1 };

    pub fn bool(value: bool) -> ConstructorId {
        ConstructorId { data: DataId::BOOL, index: value.into() }
    }
}

#[derive(Debug)]
pub struct TypeExpr {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Name),
    Named(Path, Vec<TypeId>),
    Tuple(Vec<TypeId>),
    Function(TypeId, TypeId),
}

macro_rules! index_by {
    ($($arena:ident: $node:ty),*) => {$(
        impl Index<Idx<$node>> for Tree {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}

index_by!(definitions: Definition, exprs: Expr, patterns: Pattern, types: TypeExpr);

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.module.iter().try_for_each(|module| write!(out, "{}.", module.name))?;
        out.write_str(&self.name.name)
    }
}

impl Definition {
    /// Its limits, and then its body.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> {
        self.attributes.exprs().chain([self.body])
    }
}

impl Arm {
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> + use<> {
        self.guard.into_iter().chain([self.body])
    }
}
