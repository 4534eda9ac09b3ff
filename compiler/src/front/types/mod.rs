//! Type inference: Hindley and Milner's, one recursive group at a time.
//!
//! The expected type is pushed into `let`s and branches, so that an error points at the smallest expression that is
//! wrong. The first error in a group ends its inference, and its definitions then pass for any type.

mod attributes;
mod errors;
mod exprs;
mod generalise;
mod options;
mod overloads;
mod patterns;
mod print;
mod record_errors;
mod records;
mod solver;
#[cfg(test)]
mod tests;
mod typing;
mod updates;
mod waiting;
mod why;

use generalise::Generic;
pub use print::{Printer, printed_length, show};
use rustc_hash::{FxHashMap, FxHashSet};
use solver::{Solver, Ty};
pub use typing::{Scheme, Typing};
use why::Why;

use crate::front::names::{Helper, Names};
use crate::front::syntax::tree::{DefId, Definition, ExprId, PatternId, Tree, TypeId};
use crate::ir::{DataGroups, TypeVar};
use crate::report::{Diagnostic, Meter, Span, Spent};

/// The state of inference in one recursive group.
struct Inference<'a> {
    tree: &'a Tree,
    names: &'a Names,
    typing: &'a mut Typing,
    meter: &'a Meter,
    solver: Solver<'a>,
    found: Found,
}

#[derive(Default)]
struct Found {
    members: FxHashMap<DefId, Ty>,
    exprs: Vec<(ExprId, Ty)>,
    patterns: FxHashMap<PatternId, Ty>,
    instances: Vec<(ExprId, Vec<(TypeVar, Ty)>)>,
    /// What the variables in annotations stand for.
    annotated: FxHashMap<TypeVar, Ty>,
    /// In the order in which they were generalised.
    generics: Vec<Generic>,
    /// The place in `generics` of each unknown that is there.
    generic_at: FxHashMap<Ty, usize>,
    /// The variables whose types have generics in them.
    generalised: FxHashSet<PatternId>,
    /// The variables that a `fold` binds to the result for a field.
    folded: FxHashSet<PatternId>,
    waiting: Vec<waiting::Rule>,
    /// The types that must turn out to be numbers, or to be fit for a string.
    overloads: Vec<overloads::Overload>,
    /// The type parameters that updates of records may change.
    changes: Vec<updates::Change>,
}

type Checked<T = ()> = Result<T, Diagnostic>;

pub fn infer(tree: &Tree, names: &Names, meter: &Meter) -> Typing {
    let data = DataGroups::of(&names.data);
    let mut typing = Typing { type_variables: names.type_variables, ..Typing::default() };
    let (mut roots, mut reached) = (names.roots.clone(), FxHashSet::default());
    // Only their types tell which helpers the definitions need.
    while !roots.is_empty() {
        let groups = names.calls.reach(roots, &mut reached);
        for group in groups.iter().filter(|group| !group.iter().any(|id| names.broken.contains(id))) {
            let inference = Inference {
                tree,
                names,
                typing: &mut typing,
                meter,
                solver: Solver::new(&data, meter),
                found: Found::default(),
            };
            if let Err(error) = inference.group(group) {
                typing.errors.push(error);
            }
            // Whatever error stopped the group, this is its cause.
            if meter.is_spent() {
                typing.refusal = Some(meter.refusal(tree[group[0]].name.span, "finding the types in this"));
                return typing;
            }
        }
        roots = std::mem::take(&mut typing.needed);
    }
    typing
}

impl Inference<'_> {
    /// Every member gets its parameters before any body is looked at, so a wrong call is blamed, not its callee.
    fn group(mut self, members: &[DefId]) -> Checked {
        if let [id] = *members
            && let Some(&(record, position)) = self.names.defaults.get(&id)
        {
            self.default(id, record, position)?;
            return self.finish(members);
        }
        let results: Vec<Ty> = members.iter().map(|&id| self.signature(id)).collect::<Checked<_>>()?;
        for (&id, result) in members.iter().zip(results) {
            let definition = &self.tree[id];
            let why =
                definition.result.map_or(Why::Result(definition.name.span), |ty| Why::Annotation(self.tree[ty].span));
            self.check(definition.body, result, why).map_err(|error| self.doubt_colon(error, id))?;
        }
        for id in members {
            let Definition { attributes, params, body, .. } = &self.tree[*id];
            self.attributes(attributes, self.found.members[id], params, *body)?;
        }
        self.decide_waiting()?;
        self.settle_changes(members)?;
        self.resolve_overloads()?;
        self.finish(members)
    }

    /// Returns the type of the definition's body.
    fn signature(&mut self, id: DefId) -> Checked<Ty> {
        let definition = &self.tree[id];
        let params = self.infer_patterns(&definition.params)?;
        let result = match definition.result {
            Some(ty) => self.annotation(ty),
            None => self.solver.unknown(),
        };
        self.found.members.insert(id, self.solver.function(&params, result));
        Ok(result)
    }

    /// A variable in an annotation is one unknown for the whole definition, so no `let` generalises it.
    fn annotation(&mut self, id: TypeId) -> Ty {
        let annotated = &mut self.found.annotated;
        let mut variable =
            |solver: &mut Solver, var| *annotated.entry(var).or_insert_with(|| solver.unknown_at(0, None));
        self.solver.import(&self.names.annotations[&id], &mut variable)
    }

    /// Moves the unknowns of a type out to the `let` at `level`, or at zero out of all, so that none inside generalises them.
    fn move_out(&mut self, ty: Ty, level: usize, span: Span) -> Checked {
        let outer = self.solver.unknown_at(level, None);
        self.expect(span, ty, outer, Why::Free)
    }

    fn afford(&self, paid: Result<(), Spent>) -> Checked {
        paid.map_err(|Spent| self.meter.limit_reached())
    }

    fn need(&mut self, helper: Helper) {
        self.typing.needed.extend(self.names.helpers.get(&helper));
    }

    fn expect(&mut self, span: Span, found: Ty, expected: Ty, why: Why) -> Checked {
        self.solver.unify(found, expected).map_err(|failure| self.explain(failure, span, found, expected, why))
    }
}
