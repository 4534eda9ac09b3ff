//! One program as the analysis sees it, with the answers that have been found about it so far.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::assumption::Assumption;
use super::dimensions::Layouts;
use super::driver::{Cache, Outline};
use super::limits::Limit;
use super::pairing::Pairings;
use super::prove::Summary;
use super::signature::Signature;
use crate::bounds::specialise::Specialised;
use crate::ir::{FunctionId, Groups, Program};
use crate::report::Meter;

pub struct Context<'a> {
    pub specialised: &'a Specialised,
    pub program: &'a Program,
    pub groups: &'a Groups,
    pub layouts: Layouts<'a>,
    pub cache: Cache,
    pub meter: Meter,
    signatures: Vec<Option<Rc<Signature>>>,
    /// For each function, that of its group.
    pub outlines: Vec<Option<Rc<Outline>>>,
    /// `None` is a refusal.
    pub summaries: FxHashMap<(FunctionId, Assumption), Option<Summary>>,
    pub pairings: Pairings,
}

impl<'a> Context<'a> {
    pub fn new(specialised: &'a Specialised, cache: Cache, meter: &Meter) -> Self {
        let Specialised { program, groups, .. } = specialised;
        cache.start(meter.clone());
        Context {
            specialised,
            program,
            groups,
            layouts: Layouts::new(program, cache.contents()),
            cache,
            meter: meter.clone(),
            signatures: vec![None; program.functions.len()],
            outlines: vec![None; program.functions.len()],
            summaries: FxHashMap::default(),
            pairings: Pairings::default(),
        }
    }

    pub fn signature(&mut self, function: FunctionId) -> Result<Rc<Signature>, Limit> {
        if let Some(known) = &self.signatures[function.0] {
            return Ok(known.clone());
        }
        let signature = Rc::new(Signature::of(&self.program[function], &mut self.layouts)?);
        Ok(self.signatures[function.0].insert(signature).clone())
    }
}

impl Drop for Context<'_> {
    fn drop(&mut self) {
        // What was found once the work had run out is not what would be found with more.
        if self.meter.check().is_err() {
            self.cache.clear();
        }
    }
}
