//! Answers questions about a program, with the least effort that gives a good answer.

use std::rc::Rc;

use soft_runtime::deep;

use super::context::Context;
use super::crude::Crude;
use super::effort::Effort;
use super::fault::{Cause, Fault};
use super::summary::{Bound, Summary};
use super::{in_arguments, paths, prove, refusal};
use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::ir::{Expr, FunctionId, Groups, Program};
use crate::report::Diagnostic;

/// What has been proved about one specialised program. Every question is answered on demand, and once.
pub struct Prover<'a> {
    quick: Context<'a>,
    thorough: Context<'a>,
    crude: Crude<'a>,
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, groups: &'a Groups) -> Self {
        let [quick, thorough] = [Effort::Quick, Effort::Thorough].map(|effort| Context::new(program, groups, effort));
        Prover { quick, thorough, crude: Crude::new(program, groups) }
    }

    /// A clock length that no loop outruns during a call of `root`.
    pub fn capacity(&mut self, root: FunctionId) -> Result<Capacity, Diagnostic> {
        self.best(root, |summary| &summary.capacity)
            .map_err(|fault| refusal::explain(self.quick.program, self.quick.groups, &fault))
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
        let group = context.groups.around(function);
        let (Ok(paths), Ok(member)) = (paths::execute(context, group), group.binary_search(&function)) else {
            return vec![];
        };
        let shares = prove::shares(context, &paths, member).into_iter();
        shares.filter_map(|(call, share)| Some((call, in_arguments::formula(context, function, &share)?))).collect()
    }

    /// The best bound on the cost that was proved, and the analysis that proved it.
    fn cheapest(&mut self, function: FunctionId) -> Option<(&mut Context<'a>, Formula)> {
        let quick = self.quick.cost(function).map(|formula| (&mut self.quick, formula));
        if quick.as_ref().is_some_and(|(_, formula)| formula.degree() <= 1) {
            return quick;
        }
        let thorough = self.thorough.cost(function).map(|formula| (&mut self.thorough, formula));
        thorough.into_iter().chain(quick).min_by_key(|(_, formula)| in_arguments::rank(formula))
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

    /// Most bounds are linear and easy, so the thorough analysis runs only if the quick one may have missed something.
    fn best(&mut self, function: FunctionId, pick: Question) -> Result<Capacity, Rc<Fault<'a>>> {
        let quick = self.quick.answer(function, pick);
        if quick.as_ref().is_ok_and(|capacity| capacity.degree() <= 1) {
            return quick;
        }
        match (quick, self.thorough.answer(function, pick)) {
            (Ok(quick), Ok(thorough)) => Ok(std::cmp::min_by_key(quick, thorough, Capacity::degree)),
            (Ok(capacity), Err(_)) | (Err(_), Ok(capacity)) => Ok(capacity),
            (Err(quick), Err(thorough)) => Err(if let Cause::Limit(_) = thorough.cause { quick } else { thorough }),
        }
    }
}

type Question = for<'a, 's> fn(&'s Summary<'a>) -> &'s Bound<'a>;

impl<'a> Context<'a> {
    fn summarise(&mut self, function: FunctionId) {
        if self.summaries[function.0].is_some() {
            return;
        }
        let (groups, group) = (self.groups, self.groups.around(function));
        let callees = group.iter().flat_map(|&member| groups.callees(member));
        callees.filter(|&&it| !groups.together(function, it)).for_each(|&callee| deep(|| self.summarise(callee)));
        let summaries = match paths::execute(self, group) {
            Ok(paths) => prove::summarise(self, &paths),
            Err(limit) => group.iter().map(|_| Summary::refused(Fault::new(Cause::Limit(limit), group[0]))).collect(),
        };
        group.iter().zip(summaries).for_each(|(member, summary)| self.summaries[member.0] = Some(summary));
    }

    fn cost(&mut self, function: FunctionId) -> Option<Formula> {
        self.summarise(function);
        let bound = self.summary(function).cost.clone()?;
        in_arguments::formula(self, function, &bound)
    }

    fn answer(&mut self, function: FunctionId, pick: Question) -> Result<Capacity, Rc<Fault<'a>>> {
        self.summarise(function);
        let bound = pick(self.summary(function)).clone()?;
        let capacity = self.signature(function).and_then(|signature| in_arguments::capacity(&bound, &signature.inputs));
        capacity.map_err(|limit| Fault::new(Cause::Limit(limit), function))
    }
}
