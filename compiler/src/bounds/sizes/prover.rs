//! Answers questions about a program, with the least effort that gives a good answer.

use std::cell::RefCell;
use std::rc::Rc;

use super::algebra::{Polynomial, Solver};
use super::assumption::Assumption;
use super::context::Context;
use super::crude::Crude;
use super::effort::Effort;
use super::fault::{Cause, Fault};
use super::limits::Work;
use super::summary::{Bound, Summary};
use super::{in_arguments, prove, refusal};
use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::bounds::specialise::Specialised;
use crate::ir::{Expr, FunctionId};
use crate::report::Diagnostic;

/// What has been proved about one specialised program. Every question is answered on demand, and once.
pub struct Prover<'a> {
    /// It holds the analyses at the lower efforts.
    relational: Context<'a>,
    crude: Crude<'a>,
}

impl<'a> Prover<'a> {
    pub fn new(specialised: &'a Specialised, max_work: u64) -> Self {
        let work = Work::new(max_work);
        let solver = Rc::new(RefCell::new(Solver::new(work.clone())));
        let relational = Context::new(specialised, Effort::Relational, work, solver);
        Prover { relational, crude: Crude::new(&specialised.program, &specialised.groups) }
    }

    /// Once it has, no answer is the one that it would otherwise be.
    pub fn has_spent_its_work(&self) -> bool {
        self.relational.work.is_spent()
    }

    /// A clock length that no loop outruns during a call of `root`, whatever its `Int`s are.
    pub fn capacity(&mut self, root: FunctionId) -> Result<Capacity, Diagnostic> {
        self.best(root, |summary| &summary.capacity)
            .map_err(|fault| refusal::explain(self.relational.program, self.relational.groups, &fault))
    }

    /// Whether a call of `root` has a capacity if its `Int`s have bounds, and are at least `least`.
    pub fn ends_with_bounded_ints(&mut self, root: FunctionId, least: Option<u8>) -> bool {
        let mut capacity = |effort| {
            let context = self.relational.at(effort);
            let signature = context.signature(root).map_err(|limit| Fault::new(Cause::Limit(limit), root))?;
            context.summary(root, Assumption::bounded(&signature.inputs, least)).capacity.clone()
        };
        capacity(Effort::Relational)
            .or_else(|it| if it.is_limit() { capacity(Effort::Counting) } else { Err(it) })
            .is_ok()
    }

    pub fn takes_ints(&mut self, root: FunctionId) -> bool {
        self.relational.signature(root).is_ok_and(|signature| signature.inputs.slots.iter().any(|slot| slot.is_word()))
    }

    /// A bound on the cost of a call of `function`. There is one whenever there is a capacity.
    pub fn cost(&mut self, function: FunctionId) -> Option<Formula> {
        let capacity = self.best(function, |summary| &summary.capacity).ok()?;
        let proved = self.cheapest(function).map(|(_, formula)| formula);
        Some(proved.unwrap_or_else(|| self.crude.cost(function, &capacity)))
    }

    /// What the group's own code adds to the cost of a call of `function`, and what each call out of the group does.
    pub fn shares(&mut self, function: FunctionId) -> Vec<(Option<&'a Expr>, Formula)> {
        let Some((context, _)) = self.cheapest(function) else { return vec![] };
        let analysed =
            context.signature(function).and_then(|it| context.analyse(function, &Assumption::none(&it.inputs)));
        let Ok((paths, _)) = analysed else { return vec![] };
        let member = paths.members.iter().position(|it| it.function == function).expect("a function is in its group");
        let shares = prove::shares(context, &paths, member).into_iter();
        shares.filter_map(|(call, share)| Some((call, in_arguments::formula(context, function, &share)?))).collect()
    }

    /// The best bound on the cost that was proved, and the analysis that proved it.
    fn cheapest(&mut self, function: FunctionId) -> Option<(&mut Context<'a>, Formula)> {
        let mut found: Vec<(Effort, Formula)> = vec![];
        for effort in [Effort::Quick, Effort::Thorough, Effort::Relational, Effort::Counting] {
            let least = found.iter().map(|(_, formula)| formula.degree()).min();
            if least.is_some_and(|least| least <= 1 || effort.tracks_ints()) {
                break;
            }
            found.extend(self.relational.at(effort).cost(function).map(|formula| (effort, formula)));
        }
        let (effort, formula) = found.into_iter().rev().min_by_key(|(_, formula)| in_arguments::rank(formula))?;
        Some((self.relational.at(effort), formula))
    }

    /// A bound on the number of recursive constructors in the result of `function`.
    pub fn result_size(&mut self, function: FunctionId) -> Option<Capacity> {
        self.best(function, |summary| &summary.result_size).ok()
    }

    /// A bound on the calls within its recursive group that one call of `function` makes, itself included.
    #[cfg(test)]
    pub fn calls(&mut self, function: FunctionId) -> Option<Capacity> {
        self.best(function, |summary| &summary.calls).ok()
    }

    /// Most bounds are linear and easy. So the thorough analysis runs only if the quick one may have missed something,
    /// the relational one only if both fail, and the counting one only if a group is too large for those.
    fn best(&mut self, function: FunctionId, pick: Question) -> Result<Capacity, Rc<Fault<'a>>> {
        let mut answer = |effort| self.relational.at(effort).answer(function, pick);
        let quick = answer(Effort::Quick);
        if quick.as_ref().is_ok_and(|capacity| capacity.degree() <= 1) {
            return quick;
        }
        let (earlier, limit) = match (quick, answer(Effort::Thorough)) {
            (Ok(quick), Ok(thorough)) => return Ok(std::cmp::min_by_key(quick, thorough, Capacity::degree)),
            (Ok(capacity), Err(_)) | (Err(_), Ok(capacity)) => return Ok(capacity),
            (Err(quick), Err(thorough)) if quick.is_limit() && thorough.is_limit() => return Err(quick),
            (Err(quick), Err(thorough)) if thorough.is_limit() => (quick, thorough),
            (Err(_), Err(thorough)) => match answer(Effort::Relational) {
                Err(relational) if relational.is_limit() => (thorough, relational),
                relational => return relational,
            },
        };
        // To an analysis that tracks no `Int`, none has a bound.
        answer(Effort::Counting).map_err(|counting| match earlier.cause {
            Cause::Word { .. } if counting.is_limit() => limit,
            Cause::Word { .. } => counting,
            _ => earlier,
        })
    }
}

type Question = for<'a, 's> fn(&'s Summary<'a>) -> &'s Bound<'a>;

impl<'a> Context<'a> {
    fn cost(&mut self, function: FunctionId) -> Option<Formula> {
        let summary = self.for_any_arguments(function).ok()?;
        in_arguments::formula(self, function, &despite_wrapping(summary.cost.as_ref()?, &summary))
    }

    fn answer(&mut self, function: FunctionId, pick: Question) -> Result<Capacity, Rc<Fault<'a>>> {
        let past = |limit| Fault::new(Cause::Limit(limit), function);
        let summary = self.for_any_arguments(function).map_err(past)?;
        let bound = despite_wrapping(&pick(&summary).clone()?, &summary);
        self.signature(function).and_then(|signature| in_arguments::capacity(&bound, &signature.inputs)).map_err(past)
    }
}

/// If some arguments could make an `Int` wrap that was taken not to, the bound covers that `Int` too. So for those
/// arguments it is at least 2⁶³, which no run reaches.
fn despite_wrapping(bound: &Polynomial, summary: &Summary) -> Polynomial {
    let mut bound = bound.clone();
    if !summary.magnitude.fits_a_word() {
        bound.cover(&summary.magnitude);
    }
    bound
}
