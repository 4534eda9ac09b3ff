//! Summarises a recursive group when a call of it is first met: finds its paths, and proves what it can of them.

use std::rc::Rc;

use soft_runtime::deep;

use super::assumption::Assumption;
use super::context::Context;
use super::fault::{Cause, Fault};
use super::limits::Limit;
use super::pairing::Pairing;
use super::paths::{self, Guess, Member, Paths};
use super::summary::Summary;
use super::{borrow, prove};
use crate::ir::FunctionId;

/// After this many proofs in which some arithmetic might wrap, all of it is taken to.
const MAX_RETRIES: usize = 4;
/// How many proofs of splits may wait for each other.
const MAX_OPEN_PAIRINGS: usize = 4;

impl<'a> Context<'a> {
    pub fn summary(&mut self, function: FunctionId, assumption: Assumption) -> Rc<Summary<'a>> {
        let key = (function, assumption);
        if let Some(known) = self.summaries.get(&key) {
            return known.clone();
        }
        let summary = match deep(|| self.analyse(function, &key.1)) {
            Ok((paths, summaries)) => {
                let mut own = None;
                let takes_words = |member: &Member| member.signature.inputs.slots.iter().any(|slot| slot.is_word());
                let is_general =
                    !key.1.products_wrap && paths.members.iter().any(|it| it.function == function && !takes_words(it));
                for (member, summary) in paths.members.into_iter().zip(summaries) {
                    let summary = Rc::new(self.or_simpler(member.function, summary));
                    own = own.or_else(|| (member.function == function).then(|| summary.clone()));
                    // The analysis is the same from any member that has no `Int`s to assume things of.
                    if is_general && !takes_words(&member) {
                        self.summaries.insert((member.function, member.assumption), summary);
                    }
                }
                own.expect("a function is in its group")
            }
            Err(limit) => {
                let refused = Summary::refused(Fault::new(Cause::Limit(limit), self.members(function)[0]));
                Rc::new(self.or_simpler(function, refused))
            }
        };
        self.summaries.entry(key).or_insert(summary).clone()
    }

    pub fn for_any_arguments(&mut self, function: FunctionId) -> Result<Rc<Summary<'a>>, Limit> {
        let signature = self.signature(function)?;
        Ok(self.summary(function, Assumption::none(&signature.inputs)))
    }

    /// Tracking `Int`s can make a group too large to prove what is known of it without them. That must not be lost.
    fn or_simpler(&mut self, function: FunctionId, summary: Summary<'a>) -> Summary<'a> {
        if !self.tracks_ints() || summary.gap.is_none() {
            return summary;
        }
        let mut borrowed = || {
            let (to, simpler) = (self.signature(function).ok()?, self.simpler.as_mut()?);
            let (from, known) = (simpler.signature(function).ok()?, simpler.for_any_arguments(function).ok()?);
            let is_better = known.gap.is_none() || known.capacity.is_ok() && summary.capacity.is_err();
            is_better.then(|| borrow::restate(&known, &from, &to))?
        };
        borrowed().unwrap_or(summary)
    }

    /// The paths of the group around `function`, and the summary of each member.
    pub fn analyse(
        &mut self,
        function: FunctionId,
        assumption: &Assumption,
    ) -> Result<(Paths<'a>, Vec<Summary<'a>>), Limit> {
        let mut guess = Guess::new(self, function, assumption)?;
        for retries in 0.. {
            let paths = paths::execute(self, &mut guess)?;
            match prove::summarise(self, &paths) {
                Ok(summaries) => return Ok((paths, summaries)),
                Err(_) if guess.all_may_wrap => break,
                Err(unbounded) => guess.give_up_on(unbounded),
            }
            guess.all_may_wrap = retries == MAX_RETRIES;
        }
        Err(Limit::Degree)
    }

    /// Whether the two results are together no larger than the value, by induction on both calls at once.
    pub fn splits(&mut self, pairing: Pairing) -> bool {
        let pairings = &mut self.pairings;
        if let Some(&known) = pairings.splits.get(&pairing) {
            return known;
        }
        if pairings.open.contains(&pairing) || pairings.open.len() == MAX_OPEN_PAIRINGS {
            return false;
        }
        pairings.open.push(pairing.clone());
        let holds = deep(|| paths::execute_pair(self, &pairing))
            .is_ok_and(|paths| prove::outputs_are_at_most_zero(self, &paths));
        self.pairings.open.pop();
        *self.pairings.splits.entry(pairing).or_insert(holds)
    }
}
