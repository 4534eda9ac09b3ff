//! A reduction that is watched one step at a time.

use num_bigint::BigUint;

use super::tree::{Label, Name, Shape, Term};
use super::{Contraction, Reducer, Rule, Strategy, read_back, with_part};
use crate::calculus::measures::Measures;
use crate::calculus::meter::Meter;
use crate::calculus::plain::Call;
use crate::calculus::run_error::RunError;
use crate::calculus::term::Fragment;

/// How much of a redex a step shows.
const REDEX_SUBTERMS: usize = 400;

/// A reduction under way in the reference reducer. [`Run::trace`](crate::Run::trace) starts one.
pub struct Trace<'a> {
    reducer: Reducer,
    meter: Meter<'a>,
    measures: Measures,
    /// The `n` at which weights are taken, fixed by the first term.
    n: BigUint,
    weight: BigUint,
    last_redex: Option<Term>,
}

/// One step of a [`Trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule that was applied.
    pub rule: Rule,
    /// What it was applied to, abridged as by [`Trace::term`].
    pub redex: Fragment,
    /// The weight of the whole term afterwards.
    pub weight: BigUint,
}

impl<'a> Trace<'a> {
    pub(crate) fn new(
        call: Call,
        strategy: Strategy,
        measures: Measures,
        mut meter: Meter<'a>,
    ) -> Result<Self, RunError> {
        let reducer = Reducer::new(call, strategy, &mut meter)?;
        Ok(Trace {
            reducer,
            meter,
            n: measures.multiplicity(),
            weight: measures.bound.clone(),
            measures,
            last_redex: None,
        })
    }

    /// Takes the next step, or gives `None` if the term is normal.
    pub fn step(&mut self) -> Result<Option<Step>, RunError> {
        self.last_redex = None;
        let Some(Contraction { rule, redex }) = self.reducer.step(&mut self.meter)? else {
            return Ok(None);
        };
        let copies = self.n.pow(self.reducer.boxes);
        self.weight += &self.reducer.focus.weight(&self.n).total * &copies;
        self.weight -= &redex.weight(&self.n).total * &copies;
        self.last_redex = Some(redex.clone());
        let redex = read_back::excerpt(&redex, self.binders(), REDEX_SUBTERMS, self.reducer.is_pure);
        Ok(Some(Step { rule, redex, weight: self.weight() }))
    }

    /// The measures of the first term.
    pub fn measures(&self) -> &Measures {
        &self.measures
    }

    /// The weight `W` of the term as it is now. β and bang lower it, and commutations keep it.
    pub fn weight(&self) -> BigUint {
        self.weight.clone()
    }

    /// The measure `M` of the term as it is now. Commutations lower it.
    pub fn commutation_measure(&self) -> BigUint {
        self.reducer.whole().weight(&self.n).commutation_measure()
    }

    /// The term as it is now, abridged for reading: a definition that is still unchanged is a free variable of that
    /// name, and so is `…`, which stands for whatever follows the first `max_subterms` subterms.
    pub fn term(&self, max_subterms: usize) -> Fragment {
        read_back::excerpt(&self.reducer.whole(), std::iter::empty(), max_subterms, self.reducer.is_pure)
    }

    /// The term as it was before the step just taken, abridged as by [`Trace::term`], with a free variable called
    /// `mark` applied to the redex.
    pub fn last_redex_in_place(&self, mark: &str, max_subterms: usize) -> Option<Fragment> {
        let mark = Term::labelled(Shape::Stuck, Some(Label::Definition(mark.into())));
        let marked = Term::new(Shape::Apply(mark, self.last_redex.clone()?));
        let whole = self.reducer.path.iter().rfold(marked, |part, (parent, index)| with_part(parent, *index, &part));
        Some(read_back::excerpt(&whole, std::iter::empty(), max_subterms, self.reducer.is_pure))
    }

    /// The term as it is now, closed and complete.
    pub fn whole_term(&mut self) -> Result<Fragment, RunError> {
        let whole = self.reducer.whole();
        read_back::whole(&whole, self.reducer.is_pure, &mut |bytes| self.reducer.gauge.tick(bytes, &mut self.meter))
    }

    /// The names of the binders around the focus, nearest first.
    fn binders(&self) -> impl Iterator<Item = &Name> {
        self.reducer.path.iter().rev().filter_map(|(parent, index)| match (&parent.shape, index) {
            (Shape::Lambda(name, _), _) | (Shape::Let(_, name, _), 1) => Some(name),
            _ => None,
        })
    }
}
