//! Answers questions about a program, with the least effort that gives a good answer.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigUint;
use soft_runtime::deep;

use super::algebra::Polynomial;
use super::context::Context;
use super::effort::Effort;
use super::fault::{Cause, Fault};
use super::limits::Limit;
use super::signature::Slots;
use super::summary::{Bound, Summary};
use super::{paths, prove, refusal};
use crate::bounds::Capacity;
use crate::ir::{FunctionId, Groups, Program};
use crate::report::Diagnostic;

/// What has been proved about one specialised program. Every question is answered on demand, and once.
pub struct Prover<'a> {
    quick: Context<'a>,
    thorough: Context<'a>,
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, groups: &'a Groups) -> Self {
        let [quick, thorough] = [Effort::Quick, Effort::Thorough].map(|effort| Context::new(program, groups, effort));
        Prover { quick, thorough }
    }

    /// A clock length that no loop outruns during a call of `root`.
    pub fn capacity(&mut self, root: FunctionId) -> Result<Capacity, Diagnostic> {
        self.best(root, |summary| &summary.capacity)
            .map_err(|fault| refusal::explain(self.quick.program, self.quick.groups, &fault))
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

    fn answer(&mut self, function: FunctionId, pick: Question) -> Result<Capacity, Rc<Fault<'a>>> {
        self.summarise(function);
        let bound = pick(self.summary(function)).clone()?;
        let capacity = self.signature(function).and_then(|signature| in_argument_sizes(&bound, &signature.inputs));
        capacity.map_err(|limit| Fault::new(Cause::Limit(limit), function))
    }
}

/// The counts of one argument add up to at most its size. So a power of the size covers every monomial of that degree
/// in them at once, and coefficients need not be added.
fn in_argument_sizes(bound: &Polynomial, inputs: &Slots) -> Result<Capacity, Limit> {
    let in_counts = bound.substitute(|slot| Ok(inputs.in_counts(slot)), |limit| limit)?;
    let mut monomials: BTreeMap<Vec<u32>, BigUint> = BTreeMap::new();
    for (monomial, coefficient) in in_counts.terms() {
        let mut exponents = vec![0; inputs.layouts.len()];
        monomial.iter().for_each(|&slot| exponents[inputs.slots[slot].value] += 1);
        let known = monomials.entry(exponents).or_default();
        *known = coefficient.max(known).clone();
    }
    Ok(Capacity { monomials: monomials.into_iter().map(|(exponents, coefficient)| (coefficient, exponents)).collect() })
}
