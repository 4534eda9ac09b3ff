//! What evaluating a term by value counts for, in steps and in cost. Every tier that does so reads this one table.

use rustc_hash::FxHashSet;

use crate::{Definition, Module, Term, TermId, Type};

/// A pair takes a function, which takes the two parts.
pub const SPLIT_STEPS: u64 = 3;
/// A sum takes two functions, one of which takes the contents. Each shared variable is one step more.
pub const CASE_STEPS: u64 = 3;
/// A numeral takes its two arguments, and then opens the box of the first.
pub const NUMERAL_STEPS: u64 = 2;
/// A round of `It` takes the rounds before it, and then the state.
pub const ITERATE_STEPS: u64 = 2;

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

/// The λs of the definitions that copy or box data. Their tests, cells and rounds have no cost, since the optimiser
/// shares the value instead.
///
/// The name and the signature are only a claim. If it is false the work is really done, and the meter limits all work
/// that has no cost.
pub struct Copiers(FxHashSet<TermId>);

impl Copiers {
    pub fn of(module: &Module) -> Copiers {
        let copiers = module.definitions().map(|(_, definition)| definition).filter(|definition| is_copier(definition));
        let mut pending: Vec<_> = copiers.map(|definition| definition.body).collect();
        let mut lambdas = FxHashSet::default();
        while let Some(term) = pending.pop() {
            if let Term::Lambda { .. } = module[term] {
                lambdas.insert(term);
            }
            pending.extend(module[term].children());
        }
        Copiers(lambdas)
    }

    pub fn contains(&self, lambda: TermId) -> bool {
        self.0.contains(&lambda)
    }
}

fn is_copier(definition: &Definition) -> bool {
    let is_named = ["copy_", "box_"].iter().any(|prefix| definition.name.starts_with(prefix));
    is_named && definition.signature.as_ref().is_none_or(gives_a_copy)
}

/// Whether `signature` ends in `A ⊸ A ⊗ A` or in a box.
fn gives_a_copy(mut signature: &Type) -> bool {
    let mut last = None;
    loop {
        match signature {
            Type::Forall(_, body) => signature = body,
            Type::Arrow(parameter, result) => (last, signature) = (Some(&**parameter), result),
            Type::Bang(_) => return true,
            Type::Tensor(first, second) => {
                let original = if let Some(Type::Clocked(data)) = last { Some(&**data) } else { last };
                return first == second && original == Some(first);
            }
            _ => return false,
        }
    }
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
