//! What inference finds.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::solver::Demand;
use crate::front::syntax::tree::{DefId, ExprId, PatternId};
use crate::ir::{Type, TypeVar};
use crate::report::{Diagnostic, Span};

/// The types in the definitions that have no error. One that nothing decides is `()`.
#[derive(Default)]
pub struct Typing {
    pub definitions: ArenaMap<DefId, Scheme>,
    pub exprs: ArenaMap<ExprId, Type>,
    pub patterns: ArenaMap<PatternId, Type>,
    /// What the type variables of a polymorphic name stand for where it is used.
    pub instances: FxHashMap<ExprId, Vec<(TypeVar, Type)>>,
    /// The type variables of each `let` that is used at several types, by its pattern.
    pub polymorphic: FxHashMap<PatternId, Vec<TypeVar>>,
    /// The type variables that cannot stand for functions, each with the reason.
    pub(super) demands: FxHashMap<TypeVar, Demand>,
    /// The helpers that the groups so far will call.
    pub(super) needed: Vec<DefId>,
    pub(super) type_variables: usize,
    /// Each use of a field, with its declaration.
    pub(in crate::front) links: Vec<(Span, Span)>,
    pub errors: Vec<Diagnostic>,
    /// The error that the meter was spent, if it was.
    pub refusal: Option<Diagnostic>,
}

pub struct Scheme {
    pub ty: Type,
    /// The type variables of the definition's whole group.
    pub params: Vec<TypeVar>,
}
