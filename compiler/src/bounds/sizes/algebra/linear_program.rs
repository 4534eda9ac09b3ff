//! Linear programs: microlp guesses in floating point, and the guess is checked in integers.
//!
//! Nothing rests on the solver. A wrong guess fails the check, and is the same as no solution.

use std::cell::RefCell;

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::{Linear, presolve};
use crate::report::{Meter, Spent};

/// A rational number that is to be found. It is never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unknown(usize);

/// A coefficient that depends on what is found.
pub type Weight = Linear<Unknown>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinearProgram {
    /// The coefficient of each unknown in the sum that is minimised.
    objective: Vec<i64>,
    /// Each must be at most zero.
    rows: Vec<Weight>,
}

impl LinearProgram {
    /// A new unknown with this coefficient in the objective. If that is 0, its value is not found.
    pub fn unknown(&mut self, coefficient: i64) -> Weight {
        self.objective.push(coefficient);
        Weight::variable(Unknown(self.objective.len() - 1))
    }

    /// An unknown that should be as large as it can, up to `most`.
    pub fn wanted(&mut self, reward: i64, most: i128) -> Weight {
        let unknown = self.unknown(-reward);
        self.at_most_zero(unknown.minus(&Weight::constant(most)));
        unknown
    }

    /// An unknown of either sign, whose distance from zero has this coefficient.
    pub fn signed(&mut self, coefficient: i64) -> Weight {
        self.unknown(coefficient).minus(&self.unknown(coefficient))
    }

    pub fn at_most_zero(&mut self, row: Weight) {
        if !row.is_never_positive() {
            self.rows.push(row);
        }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The same program without the unknowns that are in no row, and where each of the others was.
    fn compacted(&self) -> (LinearProgram, Vec<usize>) {
        let mut columns: Vec<usize> = self.rows.iter().flat_map(Weight::variables).map(|it| it.0).collect();
        columns.sort_unstable();
        columns.dedup();
        let column = |Unknown(at)| Unknown(columns.partition_point(|&other| other < at));
        let row =
            |row: &Weight| Weight::new(row.constant, row.terms().map(|(it, factor)| (column(it), factor)).collect());
        let objective = columns.iter().map(|&at| self.objective[at]).collect();
        (LinearProgram { objective, rows: self.rows.iter().map(row).collect() }, columns)
    }

    fn guess(&self) -> Option<Vec<f64>> {
        if self.objective.iter().all(|&it| it >= 0) && self.rows.iter().all(|row| row.constant <= 0) {
            return Some(vec![0.0; self.objective.len()]);
        }
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let columns: Vec<_> =
            self.objective.iter().map(|&it| problem.add_var(it as f64, (0.0, f64::INFINITY))).collect();
        for row in &self.rows {
            let terms = row.terms().map(|(unknown, coefficient)| (columns[unknown.0], coefficient as f64));
            problem.add_constraint(terms, ComparisonOp::Le, -row.constant as f64);
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        Some(columns.into_iter().map(|column| solution.var_value(column)).collect())
    }

    fn check(&self, solution: Solution) -> Option<Solution> {
        let holds =
            solution.numerators.iter().all(|&it| it >= 0) && self.rows.iter().all(|it| solution.scaled(it) <= 0);
        holds.then_some(solution)
    }
}

/// Exact values for the unknowns, over one denominator.
#[derive(Debug)]
pub struct Solution {
    numerators: Vec<i128>,
    pub denominator: i128,
}

impl Solution {
    /// With these bounds and those on sizes, no row can overflow.
    const MAX_DENOMINATOR: i128 = 1 << 24;
    const MAX_VALUE: f64 = (1u64 << 40) as f64;

    /// The value of `weight`, times the denominator.
    pub fn scaled(&self, weight: &Weight) -> i128 {
        let terms = weight.terms().map(|(unknown, coefficient)| coefficient.strict_mul(self.numerators[unknown.0]));
        terms.fold(weight.constant.strict_mul(self.denominator), i128::strict_add)
    }

    fn near(values: &[f64]) -> Option<Solution> {
        let denominator = values.iter().try_fold(1, |common: i128, &value| {
            let denominator = common.lcm(&denominator_near(value)?);
            (denominator <= Self::MAX_DENOMINATOR && value < Self::MAX_VALUE).then_some(denominator)
        })?;
        let numerators = values.iter().map(|value| (value * denominator as f64).round() as i128).collect();
        Some(Solution { numerators, denominator })
    }
}

/// The denominator of the first convergent of the continued fraction that is within rounding error of `value`.
fn denominator_near(value: f64) -> Option<i128> {
    const TOLERANCE: f64 = 1e-7;
    let (mut previous, mut denominator, mut rest) = (0.0, 1.0, value);
    while denominator <= Solution::MAX_DENOMINATOR as f64 {
        let numerator = value * denominator;
        if (numerator - numerator.round()).abs() <= TOLERANCE * denominator {
            return Some(denominator as i128);
        }
        rest = 1.0 / (rest - rest.floor());
        (previous, denominator) = (denominator, rest.floor() * denominator + previous);
    }
    None
}

/// Remembers its answers, since functions of one shape ask the same questions.
#[derive(Default)]
pub struct Solver {
    meter: RefCell<Meter>,
    answers: RefCell<FxHashMap<LinearProgram, Option<Solution>>>,
}

impl Solver {
    /// Forgets its answers, and from now on charges its work to `meter`.
    pub fn restart(&self, meter: Meter) {
        self.meter.replace(meter);
        self.answers.take();
    }

    pub fn spend(&self, amount: usize) -> Result<(), Spent> {
        self.meter.borrow().spend(amount)
    }

    /// The same program with fewer rows, or `None` if it plainly has no solution. The unknowns that are not in the
    /// objective may be gone from it. Those that are can still be held to zero by further rows.
    pub fn presolve(&self, program: &LinearProgram) -> Option<LinearProgram> {
        self.spend(program.rows() + program.objective.len() / 8).ok()?;
        let rows = program.rows.iter().map(|row| row.renamed(|Unknown(at)| at));
        let rows = presolve::reduce(rows, &program.objective)?.iter().map(|row| row.renamed(Unknown)).collect();
        Some(LinearProgram { objective: program.objective.clone(), rows })
    }

    pub fn solve(&self, program: &LinearProgram) -> Option<Solution> {
        self.solve_presolved(&self.presolve(program)?)
    }

    pub fn solve_presolved(&self, program: &LinearProgram) -> Option<Solution> {
        // The simplex method makes about as many pivots as there are rows, and each reads a part of them.
        const ROWS_PER_UNIT: usize = 16;
        let (compact, columns) = program.compacted();
        let solve = |program: &LinearProgram| {
            self.spend(2 * program.rows() + program.rows().pow(2) / ROWS_PER_UNIT).ok()?;
            program.check(Solution::near(&program.guess()?)?)
        };
        let mut answers = self.answers.borrow_mut();
        let Solution { numerators: found, denominator } = answers.entry(compact).or_insert_with_key(solve).as_ref()?;
        let mut numerators = vec![0; program.objective.len()];
        columns.into_iter().zip(found).for_each(|(at, &value)| numerators[at] = value);
        Some(Solution { numerators, denominator: *denominator })
    }
}

#[cfg(test)]
mod tests {
    use super::{LinearProgram, Solution, Solver, Weight};

    /// The least `x` with `7x ≥ 3`.
    fn three_sevenths() -> (LinearProgram, Weight) {
        let mut program = LinearProgram::default();
        let x = program.unknown(1);
        program.at_most_zero(Weight::sum([(3, &Weight::constant(1)), (-7, &x)]));
        (program, x)
    }

    #[test]
    fn fractions_come_out_exactly() {
        let (program, x) = three_sevenths();
        let solution = Solver::default().solve(&program).unwrap();
        assert_eq!((solution.scaled(&x), solution.denominator), (3, 7));
    }

    #[test]
    fn a_guess_that_is_slightly_wrong_fails_the_check() {
        let (program, _) = three_sevenths();
        assert!(program.check(Solution::near(&[0.4285]).unwrap()).is_none());
    }

    #[test]
    fn contradictory_rows_have_no_solution() {
        let (mut program, x) = three_sevenths();
        program.at_most_zero(x);
        assert!(Solver::default().solve(&program).is_none());
    }
}
