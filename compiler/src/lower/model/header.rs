//! What a definition takes, and how to call it.

use soft_runtime::Type as CoreType;

use super::draft::{DraftId, Section};
use super::local::Local;
use super::need::{BoxedNeed, Derivation};
use super::nest::{NestId, Site};
use crate::ir::{Type, TypeVar};

/// What is known of a definition before its body is.
#[derive(Clone)]
pub struct Header {
    pub section: Section,
    pub name: String,
    pub comment: Option<String>,
    pub type_params: Vec<TypeVar>,
    pub params: Vec<Param>,
    pub result: CoreType,
}

impl Header {
    /// The parameters that each round takes anew.
    pub fn changing(&self) -> Vec<Local> {
        self.params.iter().filter(|param| param.passing != Passing::PerUse).map(|param| param.local).collect()
    }

    /// The data that comes with the clock, and the variable for both together.
    pub fn driver(&self) -> (Local, Local) {
        let clocked =
            |param: &Param| if let Passing::Clocked(p) = param.passing { Some((param.local, p)) } else { None };
        self.params.iter().find_map(clocked).expect("a recursive function has a clocked parameter")
    }
}

#[derive(Clone, Copy)]
pub struct Param {
    pub local: Local,
    pub passing: Passing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    /// As an `N[A]`, which is bound to this variable.
    Clocked(Local),
    /// A function, once for each use.
    PerUse,
}

/// One argument of a core definition.
pub enum Input {
    Clocks(BoxedNeed),
    /// A derived function, or the function given for a parameter, and the place where it is used.
    Derived(Derivation, TypeVar, Vec<Site>),
    Function(usize, Vec<Site>),
    Value(usize),
    Clocked(usize),
}

impl Input {
    /// The parameter whose argument this is made from.
    pub fn param(&self) -> Option<usize> {
        match *self {
            Input::Function(param, _) | Input::Value(param) | Input::Clocked(param) => Some(param),
            Input::Clocks(_) | Input::Derived(..) => None,
        }
    }
}

/// How to call a definition.
pub struct Callee {
    pub draft: DraftId,
    pub type_params: Vec<TypeVar>,
    pub inputs: Vec<Input>,
    pub nests: Vec<NestId>,
}

impl Callee {
    /// Whether a function parameter is used at most once, and not in a box.
    pub fn uses_once(&self, param: usize) -> bool {
        let mut uses = self.inputs.iter().filter(|input| input.param() == Some(param));
        let is_boxed = |input: &Input| matches!(input, Input::Function(_, path) if path.iter().any(Site::is_box));
        !uses.next().is_some_and(is_boxed) && uses.next().is_none()
    }

    /// The type arguments of a call from code with the same type variables.
    pub fn own_type_args(&self) -> Vec<Type> {
        self.type_params.iter().copied().map(Type::Var).collect()
    }
}
