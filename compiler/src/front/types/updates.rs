//! An update of a record may change a type parameter that only the updated fields mention.
//!
//! Where nothing asks for a change, as in `{ m with items = [] }`, the parameter stays as it was.

use rustc_hash::FxHashSet;

use super::solver::{Head, Node, Ty};
use super::{Checked, Inference};
use crate::front::names::too_large;
use crate::front::syntax::tree::DefId;
use crate::ir::{DataType, Type, TypeVar};
use crate::report::Span;

/// One parameter, before and after an update.
#[derive(Clone, Copy)]
pub struct Change {
    old: Ty,
    new: Ty,
    span: Span,
}

impl Inference<'_> {
    /// Replaces those of `args` that an update of the fields at `positions` may change.
    pub(super) fn change_parameters(
        &mut self,
        data: &DataType,
        positions: &[usize],
        args: &mut [Ty],
        span: Span,
    ) -> Checked {
        let positions: FxHashSet<usize> = positions.iter().copied().collect();
        let (mut updated, mut kept): (FxHashSet<TypeVar>, FxHashSet<TypeVar>) = Default::default();
        for (position, field) in data.all_fields().enumerate() {
            self.afford(self.meter.step(1 + field.walk().count()))?;
            let mentioned = if positions.contains(&position) { &mut updated } else { &mut kept };
            mentioned.extend(field.walk().filter_map(Type::as_variable));
        }
        for (_, arg) in data.params.iter().zip(args).filter(|(it, _)| updated.contains(it) && !kept.contains(it)) {
            let old = std::mem::replace(arg, self.solver.unknown());
            self.found.changes.push(Change { old, new: *arg, span });
        }
        Ok(())
    }

    /// Comes before a `let` of type `ty` is generalised, and takes the changes from `first` on, which are inside it.
    pub(super) fn leave_changes(&mut self, first: usize, ty: Ty, params: usize) -> Checked {
        let (level, changes) = (self.solver.level, self.found.changes.split_off(first));
        let Some(Change { span, .. }) = changes.first() else { return Ok(()) };
        let given = self.in_parameters(ty, params, *span)?;
        for change in changes {
            if self.unknowns(change.old, change.span)?.iter().any(|&(_, own)| own > level) {
                self.keep_if_open(change, &given)?;
            } else {
                self.move_out(change.new, level, change.span)?;
                self.found.changes.push(change);
            }
        }
        Ok(())
    }

    /// The same for the definitions of a group. `main` has no callers to be general for.
    pub(super) fn settle_changes(&mut self, members: &[DefId]) -> Checked {
        if self.found.changes.is_empty() || members.iter().all(|&id| &*self.tree[id].name.name == "main") {
            self.undo_changes();
            return Ok(());
        }
        let mut given = FxHashSet::default();
        for id in members {
            given.extend(self.in_parameters(self.found.members[id], usize::MAX, self.tree[*id].name.span)?);
        }
        std::mem::take(&mut self.found.changes).into_iter().try_for_each(|change| self.keep_if_open(change, &given))
    }

    /// Keeps each parameter that can be kept. Gives whether there were any to try.
    pub(super) fn undo_changes(&mut self) -> bool {
        let changes = std::mem::take(&mut self.found.changes);
        changes.iter().for_each(|change| self.solver.try_unify(change.old, change.new));
        !changes.is_empty()
    }

    /// Keeps a parameter whose new type is left open, and is not `given` by a caller either.
    fn keep_if_open(&mut self, Change { old, new, span }: Change, given: &FxHashSet<Ty>) -> Checked {
        let open = self.unknowns(new, span)?;
        self.afford(self.meter.step(given.len()))?;
        let given: FxHashSet<Ty> = given.iter().map(|&ty| self.solver.look(ty).0).collect();
        if !open.is_empty() && !open.iter().any(|(unknown, _)| given.contains(unknown)) {
            self.solver.try_unify(old, new);
        }
        Ok(())
    }

    /// The unknowns in the first `count` parameters of a function type.
    fn in_parameters(&mut self, mut ty: Ty, count: usize, span: Span) -> Checked<FxHashSet<Ty>> {
        let mut found = FxHashSet::default();
        for _ in 0..count {
            let Node::Known(Head::Function, parts) = self.solver.look(ty).1 else { break };
            found.extend(self.unknowns(parts[0], span)?.into_iter().map(|(unknown, _)| unknown));
            ty = parts[1];
        }
        Ok(found)
    }

    fn unknowns(&mut self, ty: Ty, span: Span) -> Checked<Vec<(Ty, usize)>> {
        self.solver.unknowns(ty).map_err(|_| too_large(span))
    }
}
