//! Closing code into a definition, and calling one.

use std::ops::Index;
use std::rc::Rc;

use soft_runtime::{Term, TermId, Type as CoreType};

use super::code::{Code, Local};
use super::derive::Derivation;
use super::needs::{BoxedNeed, Need, Requirement};
use super::nest::{NestId, Site};
use super::support::Support;
use super::{Lowering, types};
use crate::ir::{Type, TypeVar};

/// A definition that needs more functions than this from its caller is specialised instead.
const MAX_FUNCTIONS_NEEDED: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DraftId(pub usize);

impl DraftId {
    /// The numeral that every clock of a run is a copy of.
    pub const CLOCK: DraftId = DraftId(0);
}

/// The parts of a core file, in order. None refers to a later one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Constructors,
    Iterators,
    Derived,
    Program,
    Start,
}

/// A definition that goes into the output if something reaches it. It refers only to earlier drafts.
pub struct Draft {
    pub section: Section,
    pub name: String,
    pub comment: Option<String>,
    pub signature: CoreType,
    pub body: TermId,
    pub references: Vec<(DraftId, TermId)>,
}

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

impl Index<DraftId> for Lowering<'_> {
    type Output = Draft;

    fn index(&self, id: DraftId) -> &Draft {
        &self.drafts[id.0]
    }
}

impl Lowering<'_> {
    pub(super) fn draft(&mut self, section: Section, name: &str, signature: CoreType, body: Code) -> DraftId {
        let (name, signature, references) = (name.to_owned(), types::generalise(signature), body.uses.references);
        self.drafts.push(Draft { section, name, comment: None, signature, body: body.term, references });
        DraftId(self.drafts.len() - 1)
    }

    pub(super) fn comment(&mut self, draft: DraftId, comment: &str) {
        self.drafts[draft.0].comment = Some(comment.to_owned());
    }

    pub(super) fn reference(&mut self, draft: DraftId) -> Code {
        let mut code = self.constant(Term::Stuck);
        code.uses.references.push((draft, code.term));
        code
    }

    /// Binds what `body` needs, then the parameters. There is no definition if `body` is blocked.
    pub(super) fn define(&mut self, header: Header, mut body: Code) -> Option<Rc<Callee>> {
        let (mut clocks, functions): (Vec<_>, Vec<_>) =
            self.requirements(&mut body).into_iter().partition(|requirement| requirement.boxed.need.is_clocks());
        if body.uses.blocked || functions.len() > MAX_FUNCTIONS_NEEDED {
            return None;
        }
        let body = self.bundle(&header.name, &mut clocks, body);

        let mut binders: Vec<(Local, CoreType, Input)> = vec![];
        for Requirement { boxed, local, path } in clocks.iter().chain(&functions) {
            let input = match boxed.need {
                Need::Clock | Need::Bundle(_) => Input::Clocks(*boxed),
                Need::Derived(derivation, var) => Input::Derived(derivation, var, path.clone()),
                Need::Function(param) => {
                    Input::Function(header.params.iter().position(|other| other.local == param)?, path.clone())
                }
            };
            binders.push((*local, self.type_of(*boxed), input));
        }
        for (index, &Param { local, passing }) in header.params.iter().enumerate() {
            let ty = self.type_of_local(local);
            match passing {
                Passing::Value => binders.push((local, ty, Input::Value(index))),
                Passing::Clocked(bound) => binders.push((bound, CoreType::Clocked(ty.into()), Input::Clocked(index))),
                Passing::PerUse => {}
            }
        }
        binders.sort_by_key(|(_, _, input)| input.param());

        let locals: Vec<Local> = binders.iter().map(|&(local, ..)| local).collect();
        let (param_types, inputs): (Vec<_>, _) = binders.into_iter().map(|(_, ty, input)| (ty, input)).unzip();
        let mut body = self.lambda(&locals, body);
        let nests = std::mem::take(&mut body.uses.nests);
        let draft = self.draft(header.section, &header.name, types::arrows(param_types, header.result), body);
        self.drafts[draft.0].comment = header.comment;
        Some(Rc::new(Callee { draft, type_params: header.type_params, inputs, nests }))
    }

    /// Calls a definition. `arguments` has one entry for each input that is made from a parameter.
    pub(super) fn call(
        &mut self,
        callee: &Callee,
        type_args: &[Type],
        site: Option<&Site>,
        arguments: Vec<Code>,
    ) -> Code {
        let mut arguments = arguments.into_iter();
        let mut operands = vec![];
        for input in &callee.inputs {
            let mut argument = || arguments.next().expect("the caller lowers an argument for each input");
            operands.push(match input {
                Input::Clocks(boxed) => self.need_boxed(*boxed),
                Input::Derived(derivation, var, path) => {
                    let ty = Type::Var(*var).substitute(&callee.type_params, type_args);
                    let function = self.derived_function(*derivation, &ty);
                    self.along(path.iter().chain(site), function)
                }
                Input::Function(_, path) => self.along(path.iter().chain(site), argument()),
                Input::Value(_) => argument(),
                Input::Clocked(_) => {
                    let clock = self.need(Need::Clock);
                    self.support(Support::Build, [clock, argument()])
                }
            });
        }
        let mut function = self.reference(callee.draft);
        function.uses.nests.clone_from(&callee.nests);
        let function = self.along(site, function);
        self.apply(function, operands)
    }
}
