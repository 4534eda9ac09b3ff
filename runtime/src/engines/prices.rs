//! What evaluating a term by value counts for, in steps and in cost. Every tier that does so reads this one table.

use crate::{Module, Term, TermId};

/// A pair takes a function, which takes the two parts.
pub const SPLIT_STEPS: u64 = 3;
/// A sum takes two functions, one of which takes the contents. Each shared variable is one step more.
pub const CASE_STEPS: u64 = 3;
/// A numeral takes its two arguments, and then opens the box of the first.
pub const NUMERAL_STEPS: u64 = 2;
/// A round of `It` takes the rounds before it, and then the state.
pub const ITERATE_STEPS: u64 = 2;

/// A budget takes its limit and its body.
pub const BUDGET_STEPS: u64 = 2;

/// A two-way `case`.
pub const TEST_COST: u64 = 1;
/// The innermost of a chain of `left`s and `right`s, which together are one constructor.
pub const CELL_COST: u64 = 1;
/// A round that is taken from a numeral.
pub const ROUND_COST: u64 = 1;

/// The cost of wrapping `contents` in `left` or `right`.
pub fn injection_cost(module: &Module, contents: TermId) -> u64 {
    if matches!(module[contents], Term::Left(_) | Term::Right(_)) { 0 } else { CELL_COST }
}

/// Whether `lambda` is `λb l. g (b l)`, which is the round of `It`.
pub fn is_round_of_it(module: &Module, lambda: TermId) -> bool {
    let Term::Lambda { var: earlier, body } = module[lambda] else { return false };
    let Term::Lambda { var: state, body } = module[body] else { return false };
    let Term::Apply { function: outer, argument } = module[body] else { return false };
    let Term::Apply { function, argument } = module[argument] else { return false };
    module[function] == Term::Var(earlier)
        && module[argument] == Term::Var(state)
        && matches!(module[outer], Term::Var(_))
}
