//! Typing rules that depend on the outermost form of a type. One that meets an unknown there waits until the rest of
//! the recursive group has been inferred.

use super::options::{Attempt, Unnesting};
use super::records::Use;
use super::solver::Ty;
use super::{Checked, Inference};
use crate::report::Span;

pub enum Rule {
    Fields(Use),
    Unnesting(Unnesting),
    Attempt(Attempt),
}

impl Rule {
    /// Its place, and the types that it relates.
    fn types(&self) -> (Span, Vec<Ty>) {
        match self {
            Rule::Fields(used) => {
                (used.span, used.fields.iter().map(|it| it.ty).chain([used.record, used.result()]).collect())
            }
            Rule::Unnesting(it) => (it.span, vec![it.field, it.contents]),
            Rule::Attempt(it) => (it.span, vec![it.value, it.contents, it.result]),
        }
    }
}

impl Inference<'_> {
    pub(super) fn decide_or_wait(&mut self, rule: Rule) -> Checked {
        if !self.decide(&rule)? {
            // No `let` may generalise a type that has yet to be decided.
            let (span, types) = rule.types();
            types.into_iter().try_for_each(|ty| self.move_out(ty, 0, span))?;
            self.found.waiting.push(rule);
        }
        Ok(())
    }

    /// Whether enough is known by now. If so, the rule has been applied.
    fn decide(&mut self, rule: &Rule) -> Checked<bool> {
        self.afford(self.meter.step(2))?;
        match rule {
            Rule::Fields(used) => self.decide_fields(used),
            Rule::Unnesting(unnesting) => self.decide_unnesting(unnesting),
            Rule::Attempt(attempt) => self.decide_attempt(attempt),
        }
    }

    /// Decides the rules that have waited, each of which may decide others.
    pub(super) fn decide_waiting(&mut self) -> Checked {
        let mut waiting = std::mem::take(&mut self.found.waiting);
        while !waiting.is_empty() {
            let (before, mut left) = (waiting.len(), vec![]);
            for rule in waiting {
                if !self.decide(&rule)? {
                    left.push(rule);
                }
            }
            if left.len() == before {
                self.assume_one(&mut left)?;
            }
            // A chain of rules is decided in one pass from one of its ends.
            left.reverse();
            waiting = left;
        }
        Ok(())
    }

    /// Takes the simplest reading where nothing decides. A record has none, unless an update may have kept its type.
    fn assume_one(&mut self, waiting: &mut Vec<Rule>) -> Checked {
        let uses = waiting.iter().filter_map(|rule| if let Rule::Fields(used) = rule { Some(used) } else { None });
        if let Some(first) = uses.min_by_key(|used| used.span) {
            return if self.undo_changes() { Ok(()) } else { Err(self.undecided(first)) };
        }
        // An attempt makes an `Option`, which an unnesting must hear of.
        let next = waiting.iter().position(|rule| matches!(rule, Rule::Attempt(_))).unwrap_or(0);
        match waiting.swap_remove(next) {
            Rule::Attempt(attempt) => self.assume_option(&attempt),
            Rule::Unnesting(unnesting) => self.assume_no_option(&unnesting),
            Rule::Fields(_) => unreachable!("no record is waiting"),
        }
    }
}
