//! Linear programs: microlp guesses in floating point, and the guess is checked in integers.
//!
//! Nothing rests on the solver. A wrong guess fails the check, and is the same as no solution.

use std::rc::Rc;

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::{Linear, presolve};
use crate::bounds::sizes::limits::Work;

/// A rational number that is to be found. It is never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unknown(usize);

/// A coefficient that depends on what is found.
pub type Weight = Linear<Unknown>;

#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct LinearProgram {
    /// The price of a unit of each unknown.
    prices: Vec<i64>,
    /// Each must be at most zero.
    rows: Vec<Weight>,
}

impl LinearProgram {
    /// The value of one whose price is 0 is not found.
    pub fn unknown(&mut self, price: i64) -> Weight {
        self.prices.push(price);
        Weight::variable(Unknown(self.prices.len() - 1))
    }

    /// An unknown that should be as large as it can, up to `most`.
    pub fn wanted(&mut self, reward: i64, most: i128) -> Weight {
        let unknown = self.unknown(-reward);
        self.at_most_zero(unknown.minus(&Weight::constant(most)));
        unknown
    }

    /// An unknown of either sign, whose distance from zero has this price.
    pub fn signed(&mut self, price: i64) -> Weight {
        self.unknown(price).minus(&self.unknown(price))
    }

    pub fn at_most_zero(&mut self, row: Weight) {
        if !row.is_never_positive() {
            self.rows.push(row);
        }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The same program with fewer rows, or `None` if it has no solution. The unknowns without a price, which only the
    /// rows need, may be gone from it.
    fn reduced(&self) -> Option<LinearProgram> {
        let rows = self
            .rows
            .iter()
            .map(|row| Linear::new(row.constant, row.terms().map(|(it, factor)| (it.0, factor)).collect()));
        let rows = presolve::reduce(rows, &self.prices)?.into_iter();
        let rows =
            rows.map(|row| Weight::new(row.constant, row.terms().map(|(it, factor)| (Unknown(it), factor)).collect()));
        Some(LinearProgram { prices: self.prices.clone(), rows: rows.collect() })
    }

    /// An unknown that is in no row is zero.
    fn guess(&self) -> Option<Vec<f64>> {
        if self.prices.iter().all(|&price| price >= 0) && self.rows.iter().all(|row| row.constant <= 0) {
            return Some(vec![0.0; self.prices.len()]);
        }
        let (mut problem, mut columns) = (Problem::new(OptimizationDirection::Minimize), vec![None; self.prices.len()]);
        for row in &self.rows {
            let mut column = |Unknown(at)| {
                *columns[at].get_or_insert_with(|| problem.add_var(self.prices[at] as f64, (0.0, f64::INFINITY)))
            };
            let terms: Vec<_> =
                row.terms().map(|(unknown, coefficient)| (column(unknown), coefficient as f64)).collect();
            problem.add_constraint(terms, ComparisonOp::Le, -row.constant as f64);
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        Some(columns.into_iter().map(|column| column.map_or(0.0, |it| solution.var_value(it))).collect())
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

/// Remembers its answers, since the copies of a function, and functions of one shape, ask the same questions.
pub struct Solver {
    work: Work,
    answers: FxHashMap<LinearProgram, Option<Rc<Solution>>>,
}

impl Solver {
    pub fn new(work: Work) -> Solver {
        Solver { work, answers: FxHashMap::default() }
    }

    pub fn solve(&mut self, program: LinearProgram) -> Option<Rc<Solution>> {
        // The simplex method makes about as many pivots as there are rows, and each reads a part of them.
        const ROWS_PER_UNIT: usize = 16;
        let size = program.rows() + program.prices.len();
        self.work.spend(size).ok()?;
        let solve = |program: &LinearProgram| {
            let program = program.reduced()?;
            self.work.spend(program.rows().pow(2) / ROWS_PER_UNIT).ok()?;
            program.check(Solution::near(&program.guess()?)?).map(Rc::new)
        };
        self.answers.entry(program).or_insert_with_key(solve).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::{LinearProgram, Solution, Solver, Weight, Work};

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
        let solution = Solver::new(Work::new(u64::MAX)).solve(program).unwrap();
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
        assert!(Solver::new(Work::new(u64::MAX)).solve(program).is_none());
    }
}
