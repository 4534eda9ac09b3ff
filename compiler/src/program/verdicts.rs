//! Decides, for each definition, whether it is accepted, and what is certified of it.

use rustc_hash::FxHashSet;

use super::certified::{Certified, Need};
use super::compile::{Compilation, MAIN};
use super::hints;
use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::bounds::sizes::{Cache, Prover, Refusal, counting_entry};
use crate::ir::{Claim, DeclaredDegree, ExprKind, FunctionId, Groups, Program};
use crate::report::{Diagnostic, Meter};

/// The most work that goes into what no verdict rests on: the trials behind hints, and the bounds of definitions that
/// run only under a `@cost`.
const OPTIONAL_WORK: u64 = 300_000;

impl Compilation<'_> {
    pub fn certify_definitions(&mut self) -> Result<Vec<Certified>, Vec<Diagnostic>> {
        let (certified, refusals) = self.verdicts();
        if refusals.is_empty() { Ok(certified) } else { Err(refusals) }
    }

    /// Reports each refusal once, however many definitions it spoils.
    pub fn verdicts(&mut self) -> (Vec<Certified>, Vec<Diagnostic>) {
        let plan = self.plan;
        let (source, groups) = (plan.source, &plan.groups);
        let calls_out =
            |caller: FunctionId| groups.callees(caller).iter().filter(move |&&callee| !groups.together(caller, callee));
        let called = (0..source.functions.len()).map(FunctionId).flat_map(calls_out);
        let called: FxHashSet<FunctionId> = called.map(|&callee| groups.around(callee)[0]).collect();
        let definitions: Vec<_> = plan.roots[..plan.definitions].iter().map(|root| root.function).collect();
        let sheltered = only_under_a_cost(source, groups, &definitions);
        let optional_meter = Meter::new(OPTIONAL_WORK.min(plan.meter.left() / 8));
        let mut optional = None;

        let (mut certified, mut refusals, mut seen) = (vec![], vec![], FxHashSet::default());
        let mut refused_groups = FxHashSet::default();
        for (root, &function) in definitions.iter().enumerate() {
            let group = groups.around(function)[0];
            // Explaining a refusal reads the whole group, so doing that for each member would take quadratic time.
            if refused_groups.contains(&group) {
                continue;
            }
            let entry = plan.specialised.entries[root];
            let bounds = if sheltered.contains(&function) {
                let prover =
                    optional.get_or_insert_with(|| Prover::new(&plan.specialised, Cache::default(), &optional_meter));
                let bounds = prover.capacity(entry).map(|capacity| (capacity, prover.cost(entry)));
                Ok(bounds.filter(|_| optional_meter.check().is_ok()).ok_or(Need::DeclaredCost))
            } else {
                self.bounds(root, called.contains(&group))
            };
            let verdict = bounds.and_then(|bounds| Ok(self.certify(root, bounds)?));
            if plan.meter.check().is_err() {
                let doing = format!("analysing `{}`, or something that it calls", source[function].name);
                return (vec![], vec![plan.meter.refusal(source[function].span, &doing)]);
            }
            match verdict {
                Ok(certificate) => certified.push(certificate),
                Err(refusal) => {
                    refused_groups.insert(group);
                    if seen.insert((refusal.diagnostic.message.clone(), refusal.diagnostic.labels.first().cloned())) {
                        refusals.push(refusal);
                    }
                }
            }
        }
        let refusals = refusals.into_iter().map(|refusal| hints::advise(source, refusal, &optional_meter)).collect();
        // Whatever comes next will notice if this spends the meter.
        plan.meter.spend(optional_meter.used() as usize).ok();
        (certified, refusals)
    }

    /// Each caller is analysed with the functions and the `Int`s that it passes, so a callee may leave its end to them.
    fn bounds(&mut self, root: usize, is_called: bool) -> Result<Result<Bounds, Need>, Refusal> {
        let entry = self.plan.specialised.entries[root];
        if let Some(capacity) = self.analysis.capacity(entry) {
            return Ok(Ok((capacity, self.analysis.cost(entry))));
        }
        let higher_order = self.is_higher_order(root);
        let with_some_ints = |prover: &mut Prover| {
            [None, Some(0), Some(1)].into_iter().any(|least| prover.ends_with_bounded_ints(entry, least))
        };
        if self.plan.specialised.program[entry].name == MAIN && !higher_order {
            Err(self.refusal_of_entry(root))
        } else if is_called && higher_order {
            Ok(Err(Need::Functions))
        } else if self.analysis.takes_ints(entry) && (is_called || with_some_ints(&mut self.analysis)) {
            Ok(Err(Need::Ints))
        } else {
            Err(self.analysis.refusal(entry))
        }
    }

    fn certify(&mut self, root: usize, bounds: Result<Bounds, Need>) -> Result<Certified, Diagnostic> {
        let wrapper = self.plan.roots[root].entry(self.plan.source);
        let needs = bounds.as_ref().err().copied();
        let (capacity, cost) = bounds.map_or((None, None), |(capacity, cost)| (Some(capacity), cost));
        self.require_degree(root, cost.as_ref())?;
        let depth = self.depth(root)?;
        let least = u32::from(wrapper.param_types().any(|ty| self.data_groups.has_size(ty)));
        Ok(Certified {
            function: self.plan.roots[root].function,
            degree: capacity.as_ref().map(|capacity| depth.saturating_mul(capacity.degree()).max(least)),
            depth,
            capacity,
            higher_order: self.is_higher_order(root),
            needs,
            cost,
            parameters: wrapper.named_params(),
            rests_on: self.plan.specialised.declarations(self.plan.specialised.entries[root]).into_iter().collect(),
        })
    }

    fn is_higher_order(&self, root: usize) -> bool {
        self.plan.roots[root].entry(self.plan.source).param_types().any(|ty| self.data_groups.holds_function(ty))
    }

    /// An entry is given its `Int`s from outside, so they may be anything.
    pub fn refusal_of_entry(&mut self, root: usize) -> Refusal {
        let entry = self.plan.specialised.entries[root];
        let refusal = self.analysis.refusal(entry);
        match self.analysis.takes_ints(entry) && self.analysis.ends_with_bounded_ints(entry, None) {
            true => counting_entry(&self.plan.specialised.program[entry], &refusal.diagnostic).into(),
            false => refusal,
        }
    }

    /// Holds a definition to its `@degree`.
    fn require_degree(&mut self, root: usize, cost: Option<&Formula>) -> Result<(), Diagnostic> {
        let function = &self.plan.source[self.plan.roots[root].function];
        let Some(DeclaredDegree { most, span }) = function.degree else { return Ok(()) };
        let name = &function.name;
        let Some(degree) = cost.map(Formula::degree) else {
            return Err(Diagnostic::error(format!("`{name}` has no cost degree of its own"))
                .label(span, "so this cannot be checked")
                .help("put `@degree` on a definition that calls it"));
        };
        if degree <= most {
            return Ok(());
        }
        let error =
            Diagnostic::error(format!("`{name}` has cost degree {degree}, which is above its `@degree({most})`"))
                .label(span, "the limit")
                .help("`soft explain` shows each term of the cost, once the limit is raised");
        let entry = self.plan.specialised.entries[root];
        Err(self.shares().blame(entry, error))
    }
}

/// A capacity, and a bound on the cost.
type Bounds = (Capacity, Option<Formula>);

/// The functions that some body under a `@cost` leads to, and that no other definition leads to outside one.
fn only_under_a_cost(program: &Program, groups: &Groups, definitions: &[FunctionId]) -> FxHashSet<FunctionId> {
    let has_cost = |id: FunctionId| matches!(*program[id].body.kind, ExprKind::Declare { claim: Claim::Cost, .. });
    let reach = |mut pending: Vec<FunctionId>, goes_on: &dyn Fn(FunctionId) -> bool| {
        let mut reached = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if reached.insert(id) && goes_on(id) {
                pending.extend(groups.callees(id));
            }
        }
        reached
    };
    let declared: Vec<_> = (0..program.functions.len()).map(FunctionId).filter(|&id| has_cost(id)).collect();
    let mut sheltered = reach(declared, &|_| true);
    let exposed = definitions.iter().copied().filter(|&id| !sheltered.contains(&id) || program[id].name == MAIN);
    let exposed = reach(exposed.collect(), &|id| !has_cost(id));
    sheltered.retain(|id| !exposed.contains(id) && !has_cost(*id));
    sheltered
}
