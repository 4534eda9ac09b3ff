//! The typed program that the front end produces and the later passes read.
//!
//! Names are resolved, patterns are decision trees, and every loop is a top-level recursive function. Evaluation is
//! call-by-value, from left to right. A *specialised* program is one without type variables, function types,
//! [`ExprKind::Lambda`] or [`ExprKind::Apply`].

mod components;
mod data_groups;
pub mod decimal;
mod expr;
mod groups;
mod maxima;
mod shapes;
pub mod sums;
mod types;

use std::collections::BTreeSet;
use std::ops::Index;

pub use components::Components;
pub use data_groups::DataGroups;
pub use expr::{Branch, Claim, Comparison, Expr, ExprKind, Label};
pub use groups::Groups;
pub use maxima::Max;
pub use shapes::{Constant, Field, Key, Tagging};
pub use types::{Constructor, DataId, DataType, Notation, Type, TypeVar};

use crate::report::Span;

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Starts with the four built-in types, in the order of [`DataId`]'s constants.
    pub data: Vec<DataType>,
    pub functions: Vec<Function>,
    /// In a specialised program: the comparisons that were written at a type variable, and may be lowered as that.
    pub generic_comparisons: BTreeSet<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub usize);

/// A variable of one function. Each has one binder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub usize);

#[derive(Clone, Debug)]
pub struct Function {
    /// The user's name for it. A function that has none takes the name of the definition around it.
    pub name: String,
    /// The name of the top-level definition that it was written in.
    pub owner: String,
    pub kind: FunctionKind,
    /// Its name, or the keyword that starts it.
    pub span: Span,
    /// Every type variable that it mentions. The functions of a recursive group, and those lifted out of them, use
    /// the same [`TypeVar`]s for the same types.
    pub type_params: Vec<TypeVar>,
    /// A lifted function takes the variables that it captured first.
    pub params: Vec<VarId>,
    pub result: Type,
    pub variables: Vec<Variable>,
    pub body: Expr,
    pub degree: Option<DeclaredDegree>,
    /// The limits on its arguments, when it is the entry of a run.
    pub max: Max,
}

/// `@degree(most)`: the degree of the definition's cost may be no higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeclaredDegree {
    pub most: u32,
    /// The whole attribute.
    pub span: Span,
}

/// What the user wrote to get a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FunctionKind {
    /// A `def`. One whose whole body is a `fold` of a parameter is itself that recursion.
    Definition,
    /// A `let` with parameters, or one that is used at several types.
    Local,
    /// A `fold`, whose last parameter is the value that is folded.
    Fold,
    /// A `for`. Its last two parameters are the list and the accumulator, and its body is exactly
    /// `case list of | [] -> acc | x :: rest -> self captures.. rest next end`.
    For,
    /// Calls a defunctionalised closure, its first parameter, on its second.
    Apply,
    /// Calls a definition on the arguments of a run.
    Entry,
}

/// An attribute that a bound may rest on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Declaration {
    pub definition: String,
    pub claim: Claim,
    pub written: Written,
}

/// Where an attribute stands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Written {
    Unknown,
    At(Span),
    /// As `file:line:column`, which means something without the source.
    Described(String),
}

/// The name of a parameter that the user has not named, as where it is a pattern.
pub const UNNAMED: &str = "argument";

#[derive(Clone, Debug)]
pub struct Variable {
    /// The user's name, or a readable one for a variable that the compiler made up.
    pub name: String,
    pub ty: Type,
    pub span: Span,
    /// In a specialised program: the lowering may copy or box this value, so the clocks must cover its size.
    pub duplicated: bool,
}

impl Program {
    /// The field types of each constructor of `ty`. A tuple has one constructor, and a word none.
    pub fn constructors(&self, ty: &Type) -> Vec<Vec<Type>> {
        match ty {
            Type::Data(id, args) => (0..self[*id].constructors.len()).map(|it| self[*id].fields(it, args)).collect(),
            Type::Tuple(parts) => vec![parts.to_vec()],
            _ => vec![],
        }
    }

    /// Whether a type of a specialised program stands for a function type.
    pub fn is_closure(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id, _) if self[*id].closure)
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}

impl Index<DataId> for Program {
    type Output = DataType;

    fn index(&self, id: DataId) -> &DataType {
        &self.data[id.0]
    }
}

impl Index<VarId> for Function {
    type Output = Variable;

    fn index(&self, id: VarId) -> &Variable {
        &self.variables[id.0]
    }
}

impl Function {
    /// What a trap or a mark at `span` in its body stands for.
    pub fn declaration(&self, claim: Claim, span: Span) -> Declaration {
        let has_own_name = claim.is_limit() && self.kind == FunctionKind::Local && !span.in_prelude();
        let definition = if has_own_name { &self.name } else { &self.owner }.clone();
        Declaration { definition, claim, written: if claim.is_limit() { Written::At(span) } else { Written::Unknown } }
    }

    /// The declarations that its own body can break, once it is specialised.
    pub fn declarations(&self) -> impl Iterator<Item = Declaration> {
        self.body.walk().filter_map(|expr| match *expr.kind {
            ExprKind::Trap(claim) | ExprKind::Declare { claim: claim @ Claim::Cost, .. } => {
                Some(self.declaration(claim, expr.span))
            }
            _ => None,
        })
    }

    pub fn named_params(&self) -> Vec<(String, Type)> {
        self.params.iter().map(|&param| (self[param].name.clone(), self[param].ty.clone())).collect()
    }

    pub fn param_types(&self) -> impl Iterator<Item = &Type> {
        self.params.iter().map(|&param| &self[param].ty)
    }

    /// Whether it has a `Case` on this variable.
    pub fn matches(&self, var: VarId) -> bool {
        self.body
            .walk()
            .any(|expr| matches!(&*expr.kind, ExprKind::Case { value, .. } if value.as_variable() == Some(var)))
    }

    /// The types of its parameters, then of its result.
    pub fn signature(&self) -> impl Iterator<Item = &Type> {
        self.param_types().chain([&self.result])
    }
}
