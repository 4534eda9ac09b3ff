//! Checks that the alternatives of a pattern bind the same variables, and that nothing is named twice.

use rustc_hash::FxHashMap;

use super::Resolver;
use super::namespace::defined_twice;
use crate::front::syntax::Name;
use crate::front::syntax::tree::{Ident, PatternId};
use crate::report::Diagnostic;

impl<'a> Resolver<'a> {
    pub(super) fn alternatives(&mut self, alternatives: &[PatternId]) {
        // This pass and the next walk a pattern once for each set of alternatives around it.
        let tree = self.tree;
        let size = || alternatives.iter().flat_map(|&pattern| tree.walk_pattern(pattern)).count();
        if !self.affords(self.meter.check().and_then(|()| self.meter.step(4 * size())), tree[alternatives[0]].span) {
            return;
        }
        let first = self.variables_by_name(&alternatives[..1], false);
        for &other in &alternatives[1..] {
            let own = self.variables_by_name(&[other], true);
            let unmatched = |these: &FxHashMap<&Name, PatternId>, those: &FxHashMap<&Name, PatternId>| {
                these.iter().filter(|(name, _)| !those.contains_key(*name)).map(|(_, &variable)| variable).min()
            };
            let lacking = unmatched(&first, &own).map(|variable| (variable, other));
            if let Some((variable, without)) = lacking.or(unmatched(&own, &first).map(|it| (it, alternatives[0]))) {
                return self.report(self.unevenly_bound(variable, without));
            }
            for (name, variable) in own {
                self.names.first_of.insert(variable, first[name]);
                self.names.links.push((self.tree[variable].span, self.tree[first[name]].span));
            }
        }
    }

    /// The variables of patterns that bind side by side.
    pub(super) fn variables_by_name(&mut self, patterns: &[PatternId], report: bool) -> FxHashMap<&'a Name, PatternId> {
        let (tree, mut bound) = (self.tree, FxHashMap::default());
        for variable in patterns.iter().flat_map(|&pattern| tree.variables(pattern)) {
            let name = tree.variable_name(variable).expect("it is a variable");
            if let Some(first) = bound.insert(name, variable).filter(|_| report) {
                let error = defined_twice(&Ident { name: name.clone(), span: tree[variable].span }, tree[first].span);
                self.report(error.help("give each its own name; to ask whether they are equal, use `==`"));
            }
        }
        bound
    }

    pub(super) fn distinct_fields<'f>(&mut self, fields: impl IntoIterator<Item = &'f Ident>) {
        let mut seen = FxHashMap::default();
        for Ident { name, span } in fields {
            if let Some(first) = seen.insert(name, *span) {
                let error = Diagnostic::error(format!("the field `{name}` is given twice"));
                self.report(error.label(*span, "given again here").label(first, "first given here"));
            }
        }
    }

    fn unevenly_bound(&self, variable: PatternId, without: PatternId) -> Diagnostic {
        let name = self.tree.variable_name(variable).expect("it is a variable");
        Diagnostic::error(format!("`{name}` is not bound in every alternative"))
            .label(self.tree[without].span, format!("this has no `{name}`"))
            .label(self.tree[variable].span, "it is bound here")
            .help("write `_` for a part that is not needed, or give each alternative an arm of its own")
    }
}
