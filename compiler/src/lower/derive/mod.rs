//! Copying, boxing and comparing data, by functions derived from its type.
//!
//! Each data type gets one generic definition, which needs the same function for its parameters as `map` needs `f`.

mod family;
mod walk;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use soft_runtime::{Term, Type as CoreType, WordOp, deep};

use super::model::{Callee, Cause, Code, Derivation, Input, Need, Site};
use super::state::Lowering;
use super::types;
use crate::ir::Type;

/// A program that needs more derived definitions than this is refused.
const MAX_DERIVED: usize = 20_000;

impl Lowering<'_> {
    /// The derived function for `ty`, applied to `operands`.
    pub(super) fn derived(
        &mut self,
        derivation: Derivation,
        ty: &Type,
        site: Option<&Site>,
        operands: Vec<Code>,
    ) -> Code {
        let function = match ty {
            Type::Var(var) => self.need(Need::Derived(derivation, *var)),
            Type::Int | Type::Char => self.word_function(derivation),
            Type::Function(_) => self.blocked(),
            Type::Tuple(_) | Type::Data(..) => match deep(|| self.choose_walk(derivation, ty)) {
                Some((walk, type_args)) => return deep(|| self.call(&walk, &type_args, site, operands)),
                None => self.blocked(),
            },
        };
        let function = self.along(site, function);
        self.apply(function, operands)
    }

    /// The derived function for `ty`, as a value.
    pub(super) fn derived_function(&mut self, derivation: Derivation, ty: &Type) -> Code {
        let params: Vec<_> = derivation.operands().iter().map(|name| self.plumbing(name)).collect();
        let operands = self.vars(&params);
        let body = self.derived(derivation, ty, None, operands);
        self.short_lambda(&params, body)
    }

    pub(super) fn derived_type(&mut self, derivation: Derivation, ty: &Type) -> CoreType {
        let operands = vec![self.types.encode(ty); derivation.operands().len()];
        types::arrows(operands, self.derived_result(derivation, ty))
    }

    fn derived_result(&mut self, derivation: Derivation, ty: &Type) -> CoreType {
        match derivation {
            Derivation::Copy => types::tensor(vec![self.types.encode(ty); 2]),
            Derivation::Box => types::bang(self.types.encode(ty)),
            Derivation::Compare => self.types.ordering(),
        }
    }

    fn word_function(&mut self, derivation: Derivation) -> Code {
        match derivation {
            Derivation::Copy => self.constant(Term::Operation(WordOp::Copy)),
            Derivation::Compare => self.constant(Term::Operation(WordOp::Compare)),
            Derivation::Box => {
                let operation = self.constant(Term::Operation(WordOp::Box));
                self.within(&Site::new(Cause::Rebuild, None), operation)
            }
        }
    }

    /// The generic definition, unless it needs a part's function twice: nested, that would double at each level.
    fn choose_walk(&mut self, derivation: Derivation, ty: &Type) -> Option<(Rc<Callee>, Vec<Type>)> {
        let (generic, params) = family::generic(ty, &self.types);
        let part = |var| Type::Var(var).substitute(&params, ty.parts());
        let stays_short = |walk: &Rc<Callee>| {
            let mut seen = FxHashSet::default();
            let is_short = |input: &Input| match *input {
                Input::Derived(_, var, _) => seen.insert(var) || part(var).parts().is_empty(),
                _ => true,
            };
            walk.inputs.iter().all(is_short)
        };
        match self.walk_for(derivation, &generic).filter(stays_short) {
            Some(walk) => Some((walk.clone(), walk.type_params.iter().map(|&var| part(var)).collect())),
            None => self.walk_for(derivation, ty).map(|walk| (walk.clone(), walk.own_type_args())),
        }
    }

    fn walk_for(&mut self, derivation: Derivation, ty: &Type) -> Option<Rc<Callee>> {
        let key = (derivation, ty.clone());
        if let Some(known) = self.derived.get(&key) {
            return known.clone();
        }
        let walk =
            if self.derived.len() < MAX_DERIVED && !self.is_spent() { self.define_walk(derivation, ty) } else { None };
        self.derived.insert(key, walk.clone());
        walk
    }
}
