//! What is known so far about a program, at one level of effort.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::algebra::Solver;
use super::assumption::Assumption;
use super::dimensions::Layouts;
use super::effort::Effort;
use super::limits::{Limit, Work};
use super::pairing::Pairings;
use super::signature::Signature;
use super::summary::Summary;
use crate::bounds::specialise::Specialised;
use crate::ir::{FunctionId, Groups, Program};

/// The analysis at one level of effort.
pub struct Context<'a> {
    pub program: &'a Program,
    pub groups: &'a Groups,
    pub may_trap: &'a [bool],
    pub effort: Effort,
    pub layouts: Layouts<'a>,
    /// All efforts share it, since they often ask the same.
    pub solver: Rc<RefCell<Solver>>,
    pub work: Work,
    signatures: Vec<Option<Rc<Signature>>>,
    pub summaries: FxHashMap<(FunctionId, Assumption), Rc<Summary<'a>>>,
    pub pairings: Pairings,
    /// The analysis at the effort below, unless this is the least.
    pub simpler: Option<Box<Context<'a>>>,
}

impl<'a> Context<'a> {
    /// The analysis at `effort`, which holds those at the efforts below.
    pub fn new(specialised: &'a Specialised, effort: Effort, work: Work, solver: Rc<RefCell<Solver>>) -> Self {
        let Specialised { program, groups, may_trap, .. } = specialised;
        let simpler = |effort| Box::new(Context::new(specialised, effort, work.clone(), solver.clone()));
        Context {
            simpler: effort.below().map(simpler),
            program,
            groups,
            may_trap,
            effort,
            layouts: Layouts::new(program, effort),
            solver,
            work,
            signatures: vec![None; program.functions.len()],
            summaries: FxHashMap::default(),
            pairings: Pairings::default(),
        }
    }

    /// The analysis at this effort or a lower one.
    pub fn at(&mut self, effort: Effort) -> &mut Self {
        if effort == self.effort { self } else { self.simpler.as_mut().expect("the effort is no higher").at(effort) }
    }

    pub fn signature(&mut self, function: FunctionId) -> Result<Rc<Signature>, Limit> {
        if let Some(known) = &self.signatures[function.0] {
            return Ok(known.clone());
        }
        let signature = Rc::new(Signature::of(&self.program[function], &mut self.layouts, self.effort)?);
        Ok(self.signatures[function.0].insert(signature).clone())
    }

    pub fn tracks_ints(&self) -> bool {
        self.effort.tracks_ints()
    }

    /// The group of `function`, in an order that does not depend on the rest of the program.
    pub fn members(&self, function: FunctionId) -> Vec<FunctionId> {
        let mut members = self.groups.around(function).to_vec();
        members.sort_by_key(|&member| self.program[member].span);
        members
    }
}
