//! Closing code into a definition, and calling one.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use soft_runtime::{Term, Type as CoreType};

use super::model::{Callee, Code, Draft, DraftId, Header, Input, Local, Need, Param, Passing, Section, Site, Support};
use super::needs::Requirement;
use super::state::Lowering;
use super::types;
use crate::ir::Type;

/// A definition that needs more functions than this from its caller is specialised instead.
const MAX_FUNCTIONS_NEEDED: usize = 16;

impl Lowering<'_> {
    pub(super) fn draft(&mut self, section: Section, name: &str, signature: CoreType, body: Code) -> DraftId {
        let (name, signature, references) = (name.to_owned(), types::generalise(signature), body.uses.references);
        let is_inlined = matches!(signature, CoreType::Forall(..)) && section != Section::Derived;
        self.charge_inlined(if is_inlined { 0 } else { body.uses.leaves });
        let inlined = if is_inlined { body.uses.leaves } else { 1 };
        self.drafts.push(Draft { section, name, comment: None, signature, body: body.term, references, inlined });
        DraftId(self.drafts.len() - 1)
    }

    pub(super) fn comment(&mut self, draft: DraftId, comment: &str) {
        self.drafts[draft.0].comment = Some(comment.to_owned());
    }

    pub(super) fn reference(&mut self, draft: DraftId) -> Code {
        let mut code = self.constant(Term::Stuck);
        code.uses.references.push((draft, code.term));
        code.uses.leaves = self[draft].inlined;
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
        // A derived function takes on its parts' nests as they are, so without this they double with each level of a type.
        let (mut nests, mut seen) = (std::mem::take(&mut body.uses.nests), FxHashSet::default());
        nests.retain(|nest| seen.insert(*nest));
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
