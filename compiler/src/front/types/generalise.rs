//! Polymorphism: generalising, instantiating, and settling the types of a group once it is inferred.
//!
//! A `let` whose uses all agree on one of its type variables is given that type instead. Most `let`s thus end up with
//! one type, and their values are computed once.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::solver::{Node, Solver, Ty};
use super::{Checked, Inference, Scheme};
use crate::front::names::too_large;
use crate::front::syntax::tree::{DefId, ExprId, PatternId};
use crate::ir::{Type, TypeVar};
use crate::report::Span;

/// An unknown that a `let` generalised.
pub struct Generic {
    unknown: Ty,
    var: TypeVar,
    /// The pattern of the `let`.
    binding: PatternId,
    /// What it was instantiated to.
    uses: Vec<Ty>,
}

/// The final type of each node that has been asked for, with its size.
type Settled = FxHashMap<Ty, (Type, usize)>;

impl Inference<'_> {
    /// Generalises the unknowns of `ty` that belong to the `let` that has just been left.
    pub(super) fn generalise(&mut self, binding: PatternId, ty: Ty) -> Checked {
        let before = self.found.generics.len();
        for (unknown, node) in self.solver.walk(ty).map_err(|_| too_large(self.tree[binding].span))? {
            if matches!(node, Node::Unknown { level, .. } if level > self.solver.level)
                && !self.found.generic_at.contains_key(&unknown)
            {
                let var = self.fresh_variable();
                self.found.generic_at.insert(unknown, self.found.generics.len());
                self.found.generics.push(Generic { unknown, var, binding, uses: vec![] });
            }
        }
        if self.found.generics.len() > before {
            self.found.generalised.extend(self.tree.variables(binding));
        }
        Ok(())
    }

    pub(super) fn instantiate_local(&mut self, expr: ExprId, variable: PatternId) -> Checked<Ty> {
        let ty = self.found.patterns[&variable];
        if !self.found.generalised.contains(&variable) {
            return Ok(ty);
        }
        let scheme = self.solver.snapshot(ty).map_err(|_| too_large(self.tree[expr].span))?;
        let (found, mut instance) = (&mut self.found, FxHashMap::default());
        let ty = self.solver.import(&scheme, &mut |solver, var| {
            let unknown = Ty::named_by(var);
            let Some(generic) = found.generic_at.get(&unknown).map(|&at| &mut found.generics[at]) else {
                return unknown;
            };
            *instance.entry(generic.var).or_insert_with(|| {
                let demand = solver.demand(unknown);
                *generic.uses.push_mut(solver.unknown_at(solver.level, demand))
            })
        });
        found.instances.push((expr, instance.into_iter().collect()));
        Ok(ty)
    }

    pub(super) fn instantiate_definition(&mut self, expr: ExprId, id: DefId) -> Ty {
        if let Some(&ty) = self.found.members.get(&id) {
            return ty;
        }
        let Some(scheme) = self.typing.definitions.get(id) else { return self.solver.unknown() };
        let mut instance = FxHashMap::default();
        let ty = self.solver.import(&scheme.ty, &mut |solver: &mut Solver, var| {
            *instance
                .entry(var)
                .or_insert_with(|| solver.unknown_at(solver.level, self.typing.demands.get(&var).copied()))
        });
        self.found.instances.push((expr, instance.into_iter().collect()));
        ty
    }

    /// Generalises the members of the group, and records every type in it.
    pub(super) fn finish(mut self, members: &[DefId]) -> Checked {
        let (tree, mut settled) = (self.tree, Settled::default());
        let params = self.generalise_members(members, &mut settled)?;
        self.settle_lets(&mut settled)?;
        for (expr, ty) in std::mem::take(&mut self.found.exprs) {
            let ty = self.settle(ty, tree[expr].span, &mut settled)?;
            self.typing.exprs.insert(expr, ty);
        }
        for (pattern, ty) in std::mem::take(&mut self.found.patterns) {
            let ty = self.settle(ty, tree[pattern].span, &mut settled)?;
            self.typing.patterns.insert(pattern, ty);
        }
        for (expr, instance) in std::mem::take(&mut self.found.instances) {
            let instance =
                instance.into_iter().map(|(var, ty)| Ok((var, self.settle(ty, tree[expr].span, &mut settled)?)));
            let instance = instance.collect::<Checked<_>>()?;
            self.typing.instances.insert(expr, instance);
        }
        self.afford(self.meter.allocate(members.len() * size_of_val(&params[..])))?;
        let mut schemes = vec![];
        for &id in members {
            let ty = self.settle(self.found.members[&id], tree[id].name.span, &mut settled)?;
            schemes.push((id, Scheme { ty, params: params.clone() }));
        }
        self.typing.definitions.extend(schemes);
        Ok(())
    }

    fn generalise_members(&mut self, members: &[DefId], settled: &mut Settled) -> Checked<Vec<TypeVar>> {
        let mut params = vec![];
        for id in members {
            let nodes = self.solver.walk(self.found.members[id]).map_err(|_| too_large(self.tree[*id].name.span))?;
            for (unknown, node) in nodes {
                if let Node::Unknown { demand, .. } = node
                    && !settled.contains_key(&unknown)
                {
                    let var = self.fresh_variable();
                    settled.insert(unknown, (Type::Var(var), 1));
                    self.typing.demands.extend(demand.map(|demand| (var, demand)));
                    params.push(var);
                }
            }
        }
        Ok(params)
    }

    /// Goes backwards, because the uses of a `let` can only mention generics that were made after its own.
    fn settle_lets(&mut self, settled: &mut Settled) -> Checked {
        let mut kept: FxHashMap<TypeVar, Span> = FxHashMap::default();
        while let Some(Generic { unknown, var, binding, uses }) = self.found.generics.pop() {
            let span = self.tree[binding].span;
            let types: Vec<Type> = uses.iter().map(|&ty| self.settle(ty, span, settled)).collect::<Checked<_>>()?;
            let is_bound_later =
                |part: &Type| matches!(part, Type::Var(var) if kept.get(var).is_some_and(|at| at.start > span.start));
            let first = types.first().cloned().unwrap_or_else(Type::unit);
            self.afford(self.meter.step(first.walk().count() * (1 + types.len())))?;
            if types.iter().all(|ty| *ty == first) && !first.walk().any(is_bound_later) {
                settled.insert(unknown, (first.clone(), first.walk().count()));
            } else {
                settled.insert(unknown, (Type::Var(var), 1));
                kept.insert(var, span);
                self.typing.polymorphic.entry(binding).or_default().insert(0, var);
            }
        }
        Ok(())
    }

    fn settle(&mut self, ty: Ty, span: Span, settled: &mut Settled) -> Checked<Type> {
        settle(&mut self.solver, ty, settled).map(|(ty, _)| ty).ok_or_else(|| too_large(span))
    }

    fn fresh_variable(&mut self) -> TypeVar {
        self.typing.type_variables += 1;
        TypeVar(self.typing.type_variables - 1)
    }
}

/// Nothing, if the type is too large.
fn settle(solver: &mut Solver, ty: Ty, settled: &mut Settled) -> Option<(Type, usize)> {
    let (root, node) = solver.look(ty);
    if let Some(known) = settled.get(&root) {
        return Some(known.clone());
    }
    let Node::Known(head, parts) = node else { return Some((Type::unit(), 1)) };
    let parts = parts.iter().map(|&part| deep(|| settle(solver, part, settled)));
    let (parts, sizes): (Vec<Type>, Vec<usize>) = parts.collect::<Option<_>>()?;
    let size = Some(1 + sizes.iter().sum::<usize>()).filter(|&size| size <= Type::MAX_SIZE)?;
    Some(settled.entry(root).or_insert((head.with(parts), size)).clone())
}
