//! Makes a system of inequalities smaller, in exact integers, before any solver sees it.
//!
//! Most unknowns of a proof are multiples of premises, whose values nobody asks for. Fourier and Motzkin's elimination
//! removes those that it can without adding many rows. What is left of one path is then often what is left of another.

use rustc_hash::FxHashSet;

use super::{Linear, common_divisor};

/// A form in unknowns that are never negative. It must be at most zero.
type Row = Linear<usize>;

/// An elimination may add this many rows.
const MAX_GROWTH: usize = 1;
/// Sums of products of two such coefficients cannot overflow.
const MAX_COEFFICIENT: i128 = 1 << 40;

struct System {
    rows: Vec<Option<Row>>,
    /// The rows that each unknown is in, or once was.
    places: Vec<Vec<usize>>,
    seen: FxHashSet<Row>,
    /// The unknowns whose rows have changed.
    pending: Vec<usize>,
    is_pending: Vec<bool>,
    /// The unknowns that some row forces to be zero.
    is_zero: Vec<bool>,
}

/// Rows that the unknowns of the objective satisfy only if the given rows can be, or `None` if those plainly cannot. An
/// unknown of the objective that is in none of them is to be zero.
pub fn reduce(rows: impl Iterator<Item = Row>, objective: &[i64]) -> Option<Vec<Row>> {
    let unknowns = objective.len();
    let (places, is_pending, is_zero) = (vec![vec![]; unknowns], vec![false; unknowns], vec![false; unknowns]);
    let mut system = System { rows: vec![], places, seen: FxHashSet::default(), pending: vec![], is_pending, is_zero };
    rows.into_iter().try_for_each(|row| system.add(row))?;
    while let Some(unknown) = system.pending.pop() {
        system.is_pending[unknown] = false;
        system.simplify(unknown, objective[unknown])?;
    }
    Some(system.rows.into_iter().flatten().collect())
}

impl System {
    fn add(&mut self, row: Row) -> Option<()> {
        let row = Linear::new(row.constant, row.terms().filter(|&(unknown, _)| !self.is_zero[unknown]).collect());
        if row.is_never_positive() {
            return Some(());
        }
        self.revisit(&row);
        if row.coefficients().all(|coefficient| coefficient >= 0) {
            row.variables().for_each(|unknown| self.is_zero[unknown] = true);
            return (row.constant == 0).then_some(());
        }
        let divisor = common_divisor([&row]);
        let row = if divisor > 1 { row.map_coefficients(|it| it / divisor) } else { row };
        if self.seen.insert(row.clone()) {
            row.variables().for_each(|unknown| self.places[unknown].push(self.rows.len()));
            self.rows.push(Some(row));
        }
        Some(())
    }

    fn revisit(&mut self, row: &Row) {
        self.pending.extend(row.variables().filter(|&unknown| !std::mem::replace(&mut self.is_pending[unknown], true)));
    }

    fn simplify(&mut self, unknown: usize, coefficient: i64) -> Option<()> {
        self.places[unknown].retain(|&place| self.rows[place].is_some());
        let rows = || self.places[unknown].iter().filter_map(|&place| self.rows[place].as_ref());
        let helped = rows().filter(|row| row.coefficient(unknown) < 0).count();
        let harmed = self.places[unknown].len() - helped;
        let is_zero = self.is_zero[unknown] || (helped == 0 && coefficient >= 0);
        if !is_zero {
            // A row that the unknown harms stays as it is, unless its sum with another says more.
            let implies = |row: &Row| row.constant >= 0 && row.terms().all(|(it, factor)| factor > 0 || it == unknown);
            let kept = if rows().any(|row| row.coefficient(unknown) < 0 && implies(row)) { 0 } else { harmed };
            let is_small = || rows().all(|row| row.coefficients().all(|it| it.abs() <= MAX_COEFFICIENT));
            if coefficient != 0 || kept + helped * harmed > helped + harmed + MAX_GROWTH || !is_small() {
                return Some(());
            }
        }
        let (mut lower, mut upper) = (vec![], vec![]);
        for place in std::mem::take(&mut self.places[unknown]) {
            let row = self.rows[place].take().expect("the empty places are gone");
            self.seen.remove(&row);
            self.revisit(&row);
            let factor = row.coefficient(unknown);
            let rest = row.minus(&Linear::variable(unknown).times(factor));
            if factor < 0 && !is_zero { lower.push((-factor, rest)) } else { upper.push((factor, rest)) }
        }
        let is_implied = lower.iter().any(|(_, rest)| rest.coefficients().all(|it| it >= 0));
        for (factor, rest) in upper {
            lower.iter().try_for_each(|(other, least)| self.add(Linear::sum([(*other, &rest), (factor, least)])))?;
            if !is_implied {
                self.add(rest)?;
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::{Linear, reduce};

    /// With unit coefficients on the unknown that may go, whole values are enough to tell.
    #[test]
    fn the_unknowns_of_the_objective_have_the_same_solutions() {
        let (mut random, mut solvable) = (Rng::with_seed(0), 0);
        for _ in 0..500 {
            let mut row = || {
                let terms =
                    smallvec::smallvec![(0, random.i128(-2..=2)), (1, random.i128(-2..=2)), (2, random.i128(-1..=1))];
                Linear::new(random.i128(-3..=2), terms)
            };
            let rows = [row(), row(), row(), row()];
            let reduced = reduce(rows.iter().cloned(), &[-1, -1, 0]);
            let hold = |rows: &[Linear<usize>], values: [i128; 3]| {
                rows.iter().all(|row| row.terms().map(|(at, it)| it * values[at]).sum::<i128>() + row.constant <= 0)
            };
            for (x, y) in (0..4).flat_map(|x| (0..4).map(move |y| (x, y))) {
                let Some(reduced) = &reduced else {
                    assert!(!(0..20).any(|z| hold(&rows, [x, y, z])), "{rows:?}");
                    continue;
                };
                let [x, y] = [(0, x), (1, y)]
                    .map(|(at, it)| if reduced.iter().any(|row| row.coefficient(at) != 0) { it } else { 0 });
                let has_solution = (0..20).any(|z| hold(&rows, [x, y, z]));
                assert_eq!((0..20).any(|z| hold(reduced, [x, y, z])), has_solution, "{rows:?} at {x}, {y}");
                solvable += usize::from(has_solution);
            }
        }
        assert!(solvable > 500);
    }
}
