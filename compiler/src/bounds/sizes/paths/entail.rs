//! Whether the tests on a path settle an inequality, by Farkas' lemma.

use std::collections::{BTreeMap, BTreeSet};

use super::clauses::Path;
use super::size::{Form, Size};
use super::state::Execution;
use crate::bounds::sizes::algebra::{LinearProgram, Weight};

/// Only the latest of a path's premises are read.
const MAX_PREMISES: usize = 64;
/// An integer that is at most `1 - 1 / SCALE` is at most 0.
const SCALE: i128 = 16;

impl Execution<'_, '_> {
    /// Whether `goal` is at most zero wherever `path` is taken.
    pub fn entails(&self, path: Path, goal: &Form) -> bool {
        let equations = self.paths.equations(path);
        let goal = equations.expand(goal);
        if goal.is_never_positive() {
            return true;
        }
        let mut others: Vec<Form> =
            self.paths.comparisons(path).take(MAX_PREMISES).map(|it| equations.expand(it)).collect();
        let (mut premises, mut sizes): (Vec<Form>, BTreeSet<Size>) = (vec![], goal.variables().collect());
        while let Some(at) = others.iter().position(|premise| premise.variables().any(|size| sizes.contains(&size))) {
            sizes.extend(others[at].variables());
            premises.push(others.remove(at));
        }
        let can_cancel =
            |(size, factor): (Size, i128)| factor < 0 || premises.iter().any(|it| it.coefficient(size) > 0);
        if premises.is_empty() || !goal.terms().all(can_cancel) {
            return false;
        }
        premises.iter().any(|premise| goal.minus(premise).is_never_positive()) || self.follows(&goal, &premises)
    }

    fn follows(&self, goal: &Form, premises: &[Form]) -> bool {
        let mut program = LinearProgram::default();
        let mut rows: BTreeMap<Option<Size>, Weight> = BTreeMap::from([(None, Weight::constant(1 - SCALE))]);
        let multiples: Vec<_> = premises.iter().map(|premise| (program.unknown(1).times(-1), premise)).collect();
        for (multiple, form) in multiples.iter().chain([&(Weight::constant(SCALE), goal)]) {
            for (atom, factor) in form.terms().map(|(size, factor)| (Some(size), factor)).chain([(None, form.constant)])
            {
                let row = rows.entry(atom).or_insert(Weight::ZERO);
                *row = row.plus(&multiple.times(factor));
            }
        }
        rows.into_values().for_each(|row| program.at_most_zero(row));
        self.context.cache.solver().solve(&program).is_some()
    }
}
