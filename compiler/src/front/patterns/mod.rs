//! Pattern matching: a decision tree for each `case` and `fold`, and the values and arms that it leaves out.

mod compile;
mod decision;
mod example;
#[cfg(test)]
mod tests;

use compile::{Compiled, Compiler, TooLarge};
pub use decision::{Branch, Decision, Entry, Node, NodeId, Place, Word};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::front::names::Names;
use crate::front::syntax::tree::{ExprId, ExprKind, Match, PatternId, PatternKind, Tree};
use crate::front::types::Typing;
use crate::ir::{DataId, Type};
use crate::report::{Diagnostic, Meter, Span};

#[derive(Default)]
pub struct Matches {
    pub decisions: FxHashMap<ExprId, Decision>,
    /// For alternatives in a pattern that cannot fail, a tree of one arm.
    pub choices: FxHashMap<PatternId, Decision>,
    pub diagnostics: Vec<Diagnostic>,
    /// The error that the meter was spent, if it was.
    pub refusal: Option<Diagnostic>,
}

struct Checker<'a> {
    tree: &'a Tree,
    names: &'a Names,
    typing: &'a Typing,
    meter: &'a Meter,
    /// How much work is left for the whole program.
    budget: usize,
    matches: Matches,
}

/// The work that all the decision trees of a program may take: a step is one pattern on one path.
const BASE_BUDGET: usize = 2_000_000;
const BUDGET_PER_PATTERN: usize = 20;

/// Covers the definitions that have a type.
pub fn check(tree: &Tree, names: &Names, typing: &Typing, meter: &Meter) -> Matches {
    let budget = BASE_BUDGET + BUDGET_PER_PATTERN * tree.patterns.len();
    let mut checker = Checker { tree, names, typing, meter, budget, matches: Matches::default() };
    let outcome = typing.definitions.iter().try_for_each(|(id, _)| {
        tree[id].params.iter().try_for_each(|&param| checker.irrefutable(param))?;
        tree[id].exprs().flat_map(|root| tree.walk(root)).try_for_each(|expr| checker.expr(expr))
    });
    match meter.check() {
        Ok(()) => checker.matches.diagnostics.extend(outcome.err()),
        Err(_) => checker.matches.refusal = outcome.err(),
    }
    checker.matches
}

impl Checker<'_> {
    fn expr(&mut self, id: ExprId) -> Result<(), Diagnostic> {
        match &self.tree[id].kind {
            ExprKind::Case(over) => self.arms(id, over, "case", None),
            ExprKind::Fold(over) => self.arms(id, over, "fold", Type::mentions(&self.typing.exprs[over.value]).next()),
            other => other.patterns().into_iter().try_for_each(|pattern| self.irrefutable(pattern)),
        }
    }

    fn arms(&mut self, id: ExprId, over: &Match, keyword: &str, folded: Option<DataId>) -> Result<(), Diagnostic> {
        let rows: Vec<_> = over.arms.iter().map(|arm| (arm.pattern, arm.guard.is_some())).collect();
        let Compiled { decision, missing, taken } = self.compile(&rows, folded, over.keyword)?;
        if !missing.is_empty() {
            let error = Diagnostic::error(format!("this `{keyword}` does not cover every value"))
                .label(over.keyword.to(self.tree[over.value].span), format!("no arm matches {missing}"))
                .help("add the missing arms, or a last one `| _ -> …`: a function must have a result for every input");
            let end = (self.tree[id].span.end as usize).saturating_sub("end".len());
            let arms: String = missing.patterns().map(|pattern| format!("| {pattern} -> todo\n")).collect();
            let error = error.fix("Add the missing arms", Span::new(over.keyword.file, end..end), arms);
            let is_guarded = rows.iter().any(|&(_, guarded)| guarded);
            let note = "an arm with a guard is not counted, because the guard may fail";
            self.matches.diagnostics.push(if is_guarded { error.note(note) } else { error });
        }
        for (arm, _) in over.arms.iter().zip(&decision.arms).filter(|(_, outcome)| outcome.paths == 0) {
            let warning = Diagnostic::warning("this arm is never taken")
                .label(self.tree[arm.pattern].span, "earlier arms match everything that this does")
                .help("remove it, or move it up");
            self.matches.diagnostics.push(warning);
        }
        for (arm, _) in over.arms.iter().zip(&decision.arms).filter(|(_, outcome)| outcome.paths > 0) {
            self.idle_alternatives(arm.pattern, &taken);
        }
        self.matches.decisions.insert(id, decision);
        Ok(())
    }

    fn idle_alternatives(&mut self, root: PatternId, taken: &FxHashSet<PatternId>) {
        let mut pending = vec![root];
        while let Some(pattern) = pending.pop() {
            let kind = &self.tree[pattern].kind;
            for &child in kind.children() {
                if !matches!(kind, PatternKind::Or(_)) || taken.contains(&child) {
                    pending.push(child);
                    continue;
                }
                let warning = Diagnostic::warning("this alternative is never taken")
                    .label(self.tree[child].span, "what comes before it matches everything that this does")
                    .help("remove it, or move it up");
                self.matches.diagnostics.push(warning);
            }
        }
    }

    fn irrefutable(&mut self, pattern: PatternId) -> Result<(), Diagnostic> {
        let span = self.tree[pattern].span;
        let Compiled { missing, .. } = self.compile(&[(pattern, false)], None, span)?;
        if !missing.is_empty() {
            let error = Diagnostic::error("this pattern does not match every value")
                .label(span, format!("it does not match {missing}"))
                .help("a parameter, a `let` and a `for` have no other arm to try: use `case`");
            self.matches.diagnostics.push(error);
        }
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            match &self.tree[part].kind {
                PatternKind::Or(_) => {
                    let Compiled { decision, .. } = self.compile(&[(part, false)], None, span)?;
                    self.matches.choices.insert(part, decision);
                }
                other => pending.extend(other.children()),
            }
        }
        Ok(())
    }

    fn compile(
        &mut self,
        arms: &[(PatternId, bool)],
        folded: Option<DataId>,
        span: Span,
    ) -> Result<Compiled, Diagnostic> {
        Compiler::new(self.tree, self.names, self.typing, self.meter, &mut self.budget).compile(arms, folded).map_err(
            |TooLarge| {
                if self.meter.is_spent() {
                    return self.meter.refusal(span, "making a decision tree of these patterns");
                }
                Diagnostic::error("these patterns need too many tests")
                    .label(span, "the decision tree for this is too large")
                    .note("when each arm looks at other parts of a value, the tree can double with every arm")
                    .help("split it into smaller matches, or test the parts with `if`")
            },
        )
    }
}
