//! Finds a precision at which a group has a capacity, led by why it has none so far.

use std::collections::VecDeque;
use std::rc::Rc;

use soft_runtime::deep;

use super::cache::{Answer, Question};
use crate::bounds::sizes::assumption::{Assumption, Request};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::pairing::Pairing;
use crate::bounds::sizes::paths::{self, Guess, Sites, Stop};
use crate::bounds::sizes::precision::{Ints, Precision};
use crate::bounds::sizes::prove::{self, GroupSummary, Summary};
use crate::bounds::sizes::tuning;
use crate::ir::FunctionId;

/// Why a group has no capacity at some precision, from the least telling to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setback {
    /// A callee has none if nothing is known of its `Int`s.
    CalleeNeedsInts,
    TooLarge,
    Unproved,
    /// A callee has none, and nothing that its caller knows could change that.
    CalleeIsRefused,
}

/// One analysis of a group, with the places in this program that it speaks of.
pub struct Attempt<'a> {
    pub group: GroupSummary,
    pub sites: Sites<'a>,
}

impl Setback {
    /// The precisions to try next.
    fn remedies(self, tried: Precision) -> Vec<Precision> {
        let with = |ints| Precision { ints, ..tried };
        match (self, tried.ints) {
            (Setback::CalleeIsRefused, _) => vec![],
            (Setback::CalleeNeedsInts, Ints::Ignored) => vec![with(Ints::Nearby)],
            (Setback::CalleeNeedsInts, _) => vec![with(Ints::Everywhere)],
            (Setback::TooLarge, _) => vec![with(Ints::Ignored), Precision { is_detailed: false, ..tried }],
            // Tests on `Int`s fork paths, and paths that crowd each other are merged. So less can show more.
            (Setback::Unproved, _) => {
                vec![with(Ints::Ignored), Precision { is_detailed: true, ..tried }, with(Ints::Everywhere)]
            }
        }
    }
}

impl<'a> Context<'a> {
    /// What is known of a call of `function`, if it has a capacity.
    pub fn summary(&mut self, function: FunctionId, assumption: &Assumption) -> Option<Summary> {
        let key = (function, assumption.clone());
        if !self.summaries.contains_key(&key) {
            let summary = self.refine(function, assumption).ok().and_then(|(_, answer)| {
                let place = self.outline(function).ok()?.place(function)?;
                Summary::of(answer.ok()?, place)
            });
            self.summaries.insert(key.clone(), summary);
        }
        self.summaries[&key].clone()
    }

    /// The analysis behind that answer once more, for those who must point at the program's text.
    pub fn retrace(&mut self, function: FunctionId, assumption: &Assumption) -> Result<Attempt<'a>, Stop<'a>> {
        let (precision, _) = self.refine(function, assumption)?;
        self.analyse(function, assumption, precision)
    }

    /// The first success, or else the most telling failure.
    fn refine(&mut self, function: FunctionId, assumption: &Assumption) -> Result<(Precision, Answer), Limit> {
        let outline = self.outline(function)?;
        let is_detailed = outline.functions.len() <= tuning::LARGE_GROUP;
        let ints = match assumption.request {
            Request::Follow(ints) => ints,
            Request::Any if outline.counting.depends_on_ints && is_detailed => Ints::Nearby,
            Request::Any => Ints::Ignored,
        };
        let (mut pending, mut failures) = (VecDeque::from([Precision { ints, is_detailed }]), vec![]);
        while let Some(precision) = pending.pop_front() {
            if failures.iter().all(|&(tried, _)| tried != precision) {
                let setback = match self.answer(function, assumption, precision)? {
                    Ok(group) => return Ok((precision, Ok(group))),
                    Err(setback) => setback,
                };
                failures.push((precision, setback));
                pending.extend(setback.remedies(precision));
            }
        }
        let telling = |&(it, setback): &(Precision, Setback)| (setback != Setback::TooLarge, it.ints, it.is_detailed);
        let (precision, setback) = failures.into_iter().max_by_key(telling).expect("one precision is tried");
        Ok((precision, Err(setback)))
    }

    fn answer(&mut self, function: FunctionId, assumption: &Assumption, precision: Precision) -> Result<Answer, Limit> {
        let (outline, signature) = (self.outline(function)?, self.signature(function)?);
        let mut assumption = Assumption { request: Request::Any, ..assumption.clone() };
        if !precision.tracks_ints() {
            assumption = Assumption::none(&signature.inputs);
        }
        let reads_assumption = precision.tracks_ints() && (signature.inputs.has_ints() || assumption.products_wrap);
        let is_special = reads_assumption || outline.is_in_place(function) || outline.declares_cost;
        let entry = outline.place(function).filter(|_| is_special).map(|place| (place, assumption.clone()));
        let question = Question { group: outline.content, precision, entry };
        if let Some(known) = self.cache.get(&question) {
            return Ok(known);
        }
        let answer = match deep(|| self.analyse(function, &assumption, precision)) {
            Ok(Attempt { group, .. }) if group.has_capacity() => Ok(Rc::new(group)),
            Ok(Attempt { group, .. }) if !group.met_a_limit() => Err(Setback::Unproved),
            Ok(_) | Err(Stop::Limit(_)) => Err(Setback::TooLarge),
            Err(Stop::Wraps) => Err(Setback::Unproved),
            Err(Stop::Refused(site)) if self.signature(site.callee)?.inputs.has_ints() => Err(Setback::CalleeNeedsInts),
            Err(Stop::Refused(_)) => Err(Setback::CalleeIsRefused),
        };
        self.cache.insert(question, answer.clone());
        Ok(answer)
    }

    /// Arithmetic is first taken not to wrap, and then the analysis is repeated without what could not be shown.
    fn analyse(
        &mut self,
        function: FunctionId,
        assumption: &Assumption,
        precision: Precision,
    ) -> Result<Attempt<'a>, Stop<'a>> {
        let mut guess = Guess::new(self, function, assumption, precision)?;
        for retries in 0.. {
            let (paths, sites) = paths::execute(self, &mut guess)?;
            match GroupSummary::prove(paths, self.cache.solver().clone()) {
                Ok(group) => return Ok(Attempt { group, sites }),
                Err(_) if guess.all_may_wrap => break,
                Err(unbounded) => guess.give_up_on(unbounded.into_iter().map(|it| sites.of_hazard(it))),
            }
            guess.all_may_wrap = retries == tuning::WRAP_RETRIES;
        }
        Err(Stop::Wraps)
    }

    /// Whether the two results are together no larger than the value, by induction on both calls at once.
    pub fn splits(&mut self, pairing: Pairing) -> bool {
        let pairings = &mut self.pairings;
        if let Some(&known) = pairings.splits.get(&pairing) {
            return known;
        }
        if pairings.open.contains(&pairing) || pairings.open.len() == tuning::OPEN_PAIRINGS {
            return false;
        }
        pairings.open.push(pairing.clone());
        let holds = deep(|| paths::execute_pair(self, &pairing))
            .is_ok_and(|paths| prove::outputs_are_at_most_zero(paths, self.cache.solver().clone()));
        self.pairings.open.pop();
        *self.pairings.splits.entry(pairing).or_insert(holds)
    }
}
