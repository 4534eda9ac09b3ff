//! The questions that the rest of the compiler can ask about a program.

use super::algebra::Polynomial;
use super::assumption::Assumption;
use super::context::Context;
use super::crude::Crude;
use super::driver::{Attempt, Cache};
use super::fault::{Cause, Fault};
use super::in_arguments;
use super::limits::Limit;
use super::prove::Summary;
use super::refusal::{self, Faults, Refusal};
use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::bounds::specialise::Specialised;
use crate::ir::{Expr, FunctionId};
use crate::report::Meter;

/// Every question is about a call whose `Int`s may be anything, unless it says otherwise.
pub struct Prover<'a> {
    context: Context<'a>,
    crude: Crude<'a>,
    faults: Faults<'a>,
}

impl<'a> Prover<'a> {
    /// It uses what `cache` holds, and adds to it. Once `meter` is spent, no answer is the one that it would otherwise be.
    pub fn new(specialised: &'a Specialised, cache: Cache, meter: &Meter) -> Self {
        let crude = Crude::new(&specialised.program, &specialised.groups);
        Prover { context: Context::new(specialised, cache, meter), crude, faults: Faults::default() }
    }

    /// A clock length that no loop outruns during a call of `root`.
    pub fn capacity(&mut self, root: FunctionId) -> Option<Capacity> {
        self.in_sizes(root, |summary| Some(summary.capacity.clone())).ok()?
    }

    /// Why `root` has no capacity.
    pub fn refusal(&mut self, root: FunctionId) -> Refusal {
        let fault = match (self.in_sizes(root, |summary| Some(summary.capacity.clone())), self.any_arguments(root)) {
            (Err(limit), _) | (_, Err(limit)) => Fault::new(Cause::Limit(limit), root),
            (_, Ok(assumption)) => self.faults.trace(&mut self.context, root, assumption, None),
        };
        refusal::explain(self.context.program, self.context.groups, &fault)
    }

    /// Whether a call of `root` has a capacity if its `Int`s have bounds, and are at least `least`.
    pub fn ends_with_bounded_ints(&mut self, root: FunctionId, least: Option<u8>) -> bool {
        let signature = self.context.signature(root);
        signature.is_ok_and(|it| self.context.summary(root, &Assumption::bounded(&it.inputs, least)).is_some())
    }

    pub fn takes_ints(&mut self, root: FunctionId) -> bool {
        self.context.signature(root).is_ok_and(|signature| signature.inputs.has_ints())
    }

    /// A bound on the cost of a call of `function`. There is one whenever there is a capacity.
    pub fn cost(&mut self, function: FunctionId) -> Option<Formula> {
        let (capacity, summary) = (self.capacity(function)?, self.summary(function)?);
        let proved = summary
            .cost()
            .and_then(|cost| Some([despite_wrapping(cost, &summary), self.constants(function)?].into_iter().sum()));
        let proved = proved.and_then(|cost| in_arguments::formula(&mut self.context, function, &cost));
        Some(proved.unwrap_or_else(|| self.crude.cost(function, &capacity)))
    }

    /// What the group's own code adds to the cost of a call of `function`, and what each call out of the group does.
    pub fn shares(&mut self, function: FunctionId) -> Vec<(Option<&'a Expr>, Formula)> {
        let attempt = self.any_arguments(function).ok().and_then(|it| self.context.retrace(function, &it).ok());
        let Some(Attempt { group, sites }) = attempt.filter(|it| it.group.has_capacity()) else { return vec![] };
        let member = sites.members.iter().position(|&it| it == function).expect("the first function is a member");
        let in_arguments = |(call, share): (Option<_>, _)| {
            Some((call.map(|call| sites[call].expr), in_arguments::formula(&mut self.context, function, &share)?))
        };
        group.shares(member).into_iter().filter_map(in_arguments).collect()
    }

    /// A bound on the number of recursive constructors in the result of `function`.
    pub fn result_size(&mut self, function: FunctionId) -> Option<Capacity> {
        self.in_sizes(function, Summary::result_size).ok()?
    }

    /// A bound on the calls within its recursive group that one call of `function` makes, itself included.
    #[cfg(test)]
    pub fn calls(&mut self, function: FunctionId) -> Option<Capacity> {
        self.in_sizes(function, Summary::calls).ok()?
    }

    /// The cost of the constants that a call of `function` may use. A run computes each at most once.
    fn constants(&mut self, function: FunctionId) -> Option<Polynomial> {
        let constants = self.context.outline(function).ok()?.constants.clone();
        // One that has no summary is on no path, or its user would have none.
        constants.iter().filter_map(|&constant| self.summary(constant)).map(|summary| summary.cost()).sum()
    }

    fn any_arguments(&mut self, function: FunctionId) -> Result<Assumption, Limit> {
        Ok(Assumption::none(&self.context.signature(function)?.inputs))
    }

    fn summary(&mut self, function: FunctionId) -> Option<Summary> {
        let assumption = self.any_arguments(function).ok()?;
        self.context.summary(function, &assumption)
    }

    fn in_sizes(
        &mut self,
        function: FunctionId,
        bound: fn(&Summary) -> Option<Polynomial>,
    ) -> Result<Option<Capacity>, Limit> {
        let bound = self.summary(function).and_then(|summary| Some(despite_wrapping(bound(&summary)?, &summary)));
        bound.map(|bound| in_arguments::capacity(&bound, &self.context.signature(function)?.inputs)).transpose()
    }
}

/// If some arguments could make an `Int` wrap that was taken not to, the bound covers that `Int` too. So for those
/// arguments it is at least 2⁶³, which no run reaches.
fn despite_wrapping(mut bound: Polynomial, summary: &Summary) -> Polynomial {
    if !summary.magnitude.fits_a_word() {
        bound.cover(&summary.magnitude);
    }
    bound
}
