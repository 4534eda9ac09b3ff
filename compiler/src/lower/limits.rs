//! The terms that only a run by value gives a meaning to: traps, budgets, and the cost of wide data.

use soft_runtime::{Term, Type as CoreType};

use super::model::{Code, DraftId, Section, Support};
use super::state::Lowering;
use super::steps::Steps;
use super::types::{arrows, named, var};
use crate::ir::{Claim, Declaration};

impl Lowering<'_> {
    /// The definition by which a run can tell that it has broken this declaration.
    pub(super) fn trap(&mut self, declaration: Declaration) -> Code {
        let known = self.traps.get(&declaration).copied();
        let draft = known.unwrap_or_else(|| self.define_trap(&declaration));
        self.traps.insert(declaration, draft);
        self.reference(draft)
    }

    fn define_trap(&mut self, Declaration { definition, claim, .. }: &Declaration) -> DraftId {
        let (name, comment) = match claim {
            Claim::Cost => ("budget", "A run stops if `body` costs more than `limit`, which is the `@cost` of"),
            Claim::Calls => ("too_many", "A run that gets here has broken the `@calls` of"),
            Claim::Size => ("too_large", "A run that gets here has broken the `@size` of"),
            Claim::Overflow | Claim::DecimalOverflow => ("overflow", "A run that gets here has overflowed in"),
            Claim::DivisionByZero | Claim::DecimalDivisionByZero => {
                ("zero_divisor", "A run that gets here has divided by zero in")
            }
        };
        let [limit, body] = ["limit", "body"].map(|name| self.plumbing(name));
        let (params, result) = match claim {
            Claim::Cost => {
                let (function, unit) = (self.var(body), self.tuple(vec![]));
                (vec![(limit, named("Int")), (body, arrows([CoreType::One], var("a")))], self.apply(function, [unit]))
            }
            _ => (claim.is_limit().then(|| (limit, named("Int"))).into_iter().collect(), self.constant(Term::Stuck)),
        };
        let (params, types): (Vec<_>, Vec<_>) = params.into_iter().unzip();
        let term = self.lambda(&params, result);
        let draft = self.draft(Section::Iterators, &format!("{name}_{definition}"), arrows(types, var("a")), term);
        self.comment(draft, &format!("{comment} `{definition}`."));
        draft
    }

    /// `budget limit (λ_. body)`
    pub(super) fn within_budget(&mut self, declaration: Declaration, limit: Steps, body: Steps) -> Steps {
        self.binding(limit, body, |this, limit, body| {
            let delay = this.plumbing("_");
            let (budget, body) = (this.trap(declaration), this.lambda(&[delay], body));
            this.apply(budget, [limit, body])
        })
    }

    /// The same value, at so much more cost.
    pub(super) fn paying(&mut self, cost: u64, steps: Steps) -> Steps {
        let powers = (0..u64::BITS - cost.leading_zeros()).map(|bit| 1 << bit).filter(|power| cost & power != 0);
        powers.fold(steps, |steps, power| steps.then(|value| self.support(Support::Pay(power), [value]).into()))
    }

    /// `λx. let left unit be paid in x`, or twice the one that costs half as much.
    pub(super) fn define_pay(&mut self, cost: u64) -> DraftId {
        let x = self.plumbing("x");
        let mut body = self.var(x);
        if cost == 1 {
            let unit = self.tuple(vec![]);
            let (cell, var) = (self.wrap(Term::Left, unit), self.module.variable("paid"));
            body.term = self.module.add(Term::Let { value: cell.term, var, body: body.term });
            body.uses.followed_by(cell.uses);
        } else {
            body = (0..2).fold(body, |value, _| self.support(Support::Pay(cost / 2), [value]));
        }
        let body = self.lambda(&[x], body);
        let draft = self.draft(Section::Iterators, &format!("pay_{cost}"), arrows([var("a")], var("a")), body);
        self.comment(draft, &format!("Adds {cost} to the cost, for moving the parts of a wide value."));
        draft
    }
}
