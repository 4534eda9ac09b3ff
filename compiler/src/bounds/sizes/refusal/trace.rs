//! Follows a refusal from callers to callees, to the group whose own code is at fault.

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use crate::bounds::sizes::assumption::Assumption;
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::driver::Attempt;
use crate::bounds::sizes::fault::{Cause, Fault};
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::paths::Stop;
use crate::bounds::sizes::prove::Blame;
use crate::ir::FunctionId;

/// The faults that have been traced: that of a call's capacity, or that of one of its outputs.
#[derive(Default)]
pub struct Faults<'a>(FxHashMap<(FunctionId, Assumption, Option<usize>), Fault<'a>>);

impl<'a> Faults<'a> {
    pub fn trace(
        &mut self,
        context: &mut Context<'a>,
        function: FunctionId,
        assumption: Assumption,
        output: Option<usize>,
    ) -> Fault<'a> {
        let key = (function, assumption, output);
        if let Some(known) = self.0.get(&key) {
            return known.clone();
        }
        let past = |limit| Blame::Here(Fault::new(Cause::Limit(limit), function));
        let blame = match context.retrace(function, &key.1) {
            Ok(Attempt { group, sites }) => group.blame(context.program, &sites, function, output),
            Err(Stop::Refused(site)) => Blame::Callee(*site, None),
            Err(Stop::Limit(limit)) => past(limit),
            Err(Stop::Wraps) => past(Limit::Degree),
        };
        let fault = match blame {
            Blame::Here(fault) => fault,
            Blame::Callee(site, output) => {
                let fault = deep(|| self.trace(context, site.callee, site.assumption, output));
                Fault { entrance: fault.entrance.or(site.entrance), ..fault }
            }
        };
        self.0.entry(key).or_insert(fault).clone()
    }
}
