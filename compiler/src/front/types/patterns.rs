//! The typing rules of patterns, those of a `fold` included.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::solver::{Head, Ty};
use super::{Checked, Inference, Why};
use crate::front::syntax::tree::{ConstructorId, Match, PatternId, PatternKind};
use crate::ir::TypeVar;

impl Inference<'_> {
    pub(super) fn infer_patterns(&mut self, patterns: &[PatternId]) -> Checked<Vec<Ty>> {
        patterns.iter().map(|&pattern| self.infer_pattern(pattern)).collect()
    }

    pub(super) fn infer_pattern(&mut self, id: PatternId) -> Checked<Ty> {
        self.pattern(id, None)
    }

    pub(super) fn check_pattern(&mut self, id: PatternId, expected: Ty, why: Why) -> Checked {
        let found = self.infer_pattern(id)?;
        self.expect(self.tree[id].span, found, expected, why)
    }

    /// In a `fold`, the recursive fields of the outermost constructor have the type of the result, `folded_to`.
    fn pattern(&mut self, id: PatternId, folded_to: Option<Ty>) -> Checked<Ty> {
        self.afford(self.meter.step(4))?;
        let ty = match &self.tree[id].kind {
            PatternKind::Wildcard | PatternKind::Variable(_) => self.solver.unknown(),
            PatternKind::Int(_) => self.solver.known(Head::Int, &[]),
            PatternKind::Char(_) => self.solver.known(Head::Char, &[]),
            PatternKind::Tuple(parts) => {
                let parts = deep(|| self.infer_patterns(parts))?;
                self.solver.known(Head::Tuple, &parts)
            }
            PatternKind::Record(fields, patterns) => deep(|| self.record_pattern(id, fields, patterns))?,
            PatternKind::Alias([whole, inner]) => {
                let ty = deep(|| self.pattern(*inner, folded_to))?;
                self.found.patterns.insert(*whole, ty);
                ty
            }
            PatternKind::Or(alternatives) => deep(|| self.alternatives(alternatives, folded_to))?,
            PatternKind::Annotated(inner, annotation) => {
                let (found, ty) = (deep(|| self.pattern(*inner, folded_to))?, self.annotation(*annotation));
                self.expect(self.tree[*inner].span, found, ty, Why::Annotation(self.tree[*annotation].span))?;
                ty
            }
            PatternKind::Named(_, fields) | PatternKind::BuiltIn(_, fields) | PatternKind::Decimal(fields) => {
                deep(|| self.fields(id, fields, folded_to))?
            }
        };
        self.found.patterns.insert(id, ty);
        Ok(ty)
    }

    fn alternatives(&mut self, alternatives: &[PatternId], folded_to: Option<Ty>) -> Checked<Ty> {
        let (tree, first) = (self.tree, alternatives[0]);
        let ty = self.pattern(first, folded_to)?;
        for &other in &alternatives[1..] {
            let found = self.pattern(other, folded_to)?;
            self.expect(tree[other].span, found, ty, Why::EarlierAlternative(tree[first].span))?;
            for variable in tree.variables(other) {
                let namesake = self.names.representative(variable);
                let [found, expected] = [variable, namesake].map(|it| self.found.patterns[&it]);
                self.expect(tree[variable].span, found, expected, Why::Alternative(tree[namesake].span))?;
            }
        }
        Ok(ty)
    }

    fn fields(&mut self, id: PatternId, fields: &[PatternId], folded_to: Option<Ty>) -> Checked<Ty> {
        let names = self.names;
        let constructor = names.constructor(self.tree, id).expect("the definition's names are all known");
        let (types, whole) = self.instantiate_constructor(constructor);
        for ((&field, ty), recursive) in fields.iter().zip(types).zip(names.recursive_fields(constructor)) {
            match folded_to.filter(|_| recursive) {
                Some(result) => {
                    self.found.folded.insert(self.tree.bare_pattern(field));
                    self.check_pattern(field, result, Why::Folded)?;
                }
                None => self.check_pattern(field, ty, Why::Field(constructor))?,
            }
        }
        Ok(whole)
    }

    /// The types of its fields, and of what it builds.
    pub(super) fn instantiate_constructor(&mut self, ConstructorId { data, index }: ConstructorId) -> (Vec<Ty>, Ty) {
        let declaration = &self.names.data[data.0];
        let args: Vec<Ty> = declaration.params.iter().map(|_| self.solver.unknown()).collect();
        let arg_of: FxHashMap<TypeVar, Ty> = declaration.params.iter().copied().zip(args.iter().copied()).collect();
        let fields = declaration.constructors[index].fields.iter();
        let fields = fields.map(|field| self.solver.import(field, &mut |_, var| arg_of[&var])).collect();
        (fields, self.solver.known(Head::Data(data), &args))
    }

    pub(super) fn fold_patterns(&mut self, over: &Match, result: Ty) -> Checked {
        let (value, span) = (self.infer(over.value)?, self.tree[over.value].span);
        for arm in &over.arms {
            let found = self.pattern(arm.pattern, Some(result))?;
            self.expect(self.tree[arm.pattern].span, found, value, Why::Matched(span))?;
        }
        let Some(Head::Data(data)) = self.solver.head(value) else { return Err(self.cannot_fold(span, value)) };
        let mut constructors =
            (0..self.names.data[data.0].constructors.len()).map(|index| ConstructorId { data, index });
        let is_recursive = constructors.any(|constructor| self.names.recursive_fields(constructor).any(|it| it));
        // A variable that takes the whole value sees its fields replaced, which only a result of its own type allows.
        let tree = self.tree;
        let mut patterns = over.arms.iter().flat_map(|arm| tree.whole_variables(arm.pattern));
        match patterns.find(|&pattern| is_recursive && self.names.used.contains(&self.names.representative(pattern))) {
            Some(whole) => self.expect(self.tree[whole].span, value, result, Why::FoldedWhole),
            None => Ok(()),
        }
    }
}
