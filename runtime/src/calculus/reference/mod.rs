//! The reference reducer: the paper's rules, applied one at a time by substitution.
//!
//! `rules` holds all that changes a term. The rest only chooses the next redex, by moving a zipper (Huet, 1997) from the
//! last one. Every subterm knows whether it is normal, so the search never enters one in vain.

mod build;
mod read_back;
mod rewrite;
mod rules;
mod strategy;
mod trace;
mod tree;
mod weight;

use std::mem::take;

use rustc_hash::FxHashMap;

pub use rules::Rule;
pub use strategy::Strategy;
pub use trace::{Step, Trace};

use crate::calculus::data::Data;
use crate::calculus::meter::{Meter, Progress};
use crate::calculus::plain::Call;
use crate::calculus::run_error::RunError;
use crate::calculus::term::Fragment;
use build::Builder;
use rewrite::Rewrite;
use strategy::{Move, Search};
use tree::{Node, Shape, Term};

/// How many moves or steps may pass between two reports to the meter.
const WORK_PER_REPORT: u32 = 1 << 8;

pub(crate) struct Reducer {
    focus: Term,
    /// The terms around the focus as they were on the way down, each with the number of the part that was entered.
    path: Vec<(Term, usize)>,
    /// How many of them are boxes.
    boxes: u32,
    search: Search,
    builder: Builder,
    is_pure: bool,
    gauge: Gauge,
}

/// The last step of reduction. Its result is in focus.
struct Contraction {
    rule: Rule,
    redex: Term,
}

impl Reducer {
    pub fn new(call: Call, strategy: Strategy, meter: &mut Meter) -> Result<Reducer, RunError> {
        let mut gauge = Gauge { steps: 0, work: 0, bytes_before: tree::live_bytes() };
        let mut builder = Builder::new();
        let focus = builder.call(call, || gauge.tick(0, meter))?;
        let search = Search::new(strategy);
        Ok(Reducer { focus, path: Vec::new(), boxes: 0, search, builder, is_pure: call.is_pure, gauge })
    }

    pub fn normal_form(mut self, meter: &mut Meter) -> Result<Fragment, RunError> {
        while self.step(meter)?.is_some() {}
        read_back::whole(&self.focus, self.is_pure, &mut |bytes| self.gauge.tick(bytes, meter))
    }

    pub fn data(mut self, meter: &mut Meter) -> Result<Data, RunError> {
        loop {
            while self.contract_next(meter)?.is_some() {}
            match read_back::data(&self.focus, &mut |bytes| self.gauge.tick(bytes, meter)) {
                Err(RunError::NotData) if self.unfold_operations() => {}
                result => return result,
            }
        }
    }

    /// Takes one step, unless the term is normal.
    fn step(&mut self, meter: &mut Meter) -> Result<Option<Contraction>, RunError> {
        loop {
            let contraction = self.contract_next(meter)?;
            if contraction.is_some() || !self.unfold_operations() {
                return Ok(contraction);
            }
        }
    }

    /// Contracts a redex outside the folded operations. If there is none, the focus is left on the whole term.
    fn contract_next(&mut self, meter: &mut Meter) -> Result<Option<Contraction>, RunError> {
        // The last result may have made a redex of its parent or, as an operation's first operand, of its grandparent.
        let is_word = self.focus.word().is_some();
        self.go_up();
        if is_word {
            self.go_up();
        }
        loop {
            self.gauge.tick(self.path.capacity() * size_of::<(Term, usize)>(), meter)?;
            if !self.focus.is_normal {
                self.focus = self.focus.unrolled();
            }
            match self.search.next_move(&self.focus, self.path.is_empty()) {
                Move::Down(index, part) => {
                    self.boxes += u32::from(matches!(self.focus.shape, Shape::Bang(_)));
                    self.path.push((std::mem::replace(&mut self.focus, part), index));
                }
                Move::Up => self.go_up(),
                Move::Contract(rule) => return Ok(Some(self.contract(rule))),
                Move::Stop => return self.gauge.report(0, meter).map(|()| None),
            }
        }
    }

    fn contract(&mut self, rule: Rule) -> Contraction {
        let (result, steps) = rules::contract(&self.focus, &mut self.builder).expect("the search stops at a redex");
        self.gauge.steps += steps;
        Contraction { rule, redex: std::mem::replace(&mut self.focus, result) }
    }

    fn go_up(&mut self) {
        if let Some((parent, index)) = self.path.pop() {
            self.boxes -= u32::from(matches!(parent.shape, Shape::Bang(_)));
            self.focus = with_part(&parent, index, &self.focus);
        }
    }

    fn whole(&self) -> Term {
        self.path.iter().rfold(self.focus.clone(), |part, (parent, index)| with_part(parent, *index, &part))
    }

    /// Replaces the operations that never met their words by their terms. `false` if there are none.
    fn unfold_operations(&mut self) -> bool {
        let holds_operation = self.focus.holds_operation;
        self.focus = Unfolding::default().apply(&self.focus, 0);
        holds_operation
    }
}

fn with_part(parent: &Term, index: usize, new: &Term) -> Term {
    if parent.shape.parts().nth(index).is_some_and(|(old, _)| old.address() == new.address()) {
        return parent.clone();
    }
    let mut indices = 0..;
    parent.map(|old, _| if indices.next() == Some(index) { new.clone() } else { old.clone() })
}

/// Replaces each operation by its term. A part that is shared stays so.
#[derive(Default)]
struct Unfolding(FxHashMap<*const Node, Term>);

impl Rewrite for Unfolding {
    fn replace(&mut self, term: &Term, _: u32) -> Option<Term> {
        match &term.shape {
            Shape::Operation(_, definition) => Some(definition.clone()),
            _ if !term.holds_operation => Some(term.clone()),
            _ => self.0.get(&term.address()).cloned(),
        }
    }

    fn rebuilt(&mut self, old: &Term, new: &Term) {
        self.0.insert(old.address(), new.clone());
    }
}

/// Gathers work into reports for the meter.
struct Gauge {
    steps: u64,
    work: u32,
    /// What other reducers on this thread held at the start.
    bytes_before: usize,
}

impl Gauge {
    fn tick(&mut self, other_bytes: usize, meter: &mut Meter) -> Result<(), RunError> {
        self.work += 1;
        if self.work < WORK_PER_REPORT { Ok(()) } else { self.report(other_bytes, meter) }
    }

    fn report(&mut self, other_bytes: usize, meter: &mut Meter) -> Result<(), RunError> {
        let progress = Progress { steps: take(&mut self.steps), cost: 0, work: take(&mut self.work).into() };
        meter.report(progress, tree::live_bytes().saturating_sub(self.bytes_before) + other_bytes)
    }
}
