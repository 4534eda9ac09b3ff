//! The back half of the compiler: specialises a typed program, bounds its loops and lowers it.

use rustc_hash::FxHashSet;
use soft_runtime::{DefId, Module};

use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::bounds::shares::Shares;
use crate::bounds::sizes::{Prover, counting_entry};
use crate::bounds::specialise::{Root, Specialised, specialise};
use crate::ir::{DataGroups, Declaration, DeclaredDegree, Function, FunctionId, Groups, Program, Type};
use crate::lower::{Linked, Lowering, Start};
use crate::report::Diagnostic;

/// What is proved about a definition on its own. Its type variables stand for words, and its function arguments for
/// functions that do no work.
#[derive(Clone, Debug)]
pub struct Certified {
    pub function: FunctionId,
    /// There is none, and no capacity, if its loops end only with the functions that its callers give it.
    pub degree: Option<u32>,
    pub depth: u32,
    pub capacity: Option<Capacity>,
    /// It takes a function, whose costs come on top.
    pub higher_order: bool,
    /// Its loops end only with the `Int`s that its callers give it. It then has no degree, capacity or cost.
    pub counts: bool,
    /// In the measures of `parameters`.
    pub cost: Option<Formula>,
    /// The name and type of each argument that it can be given.
    pub parameters: Vec<(String, Type)>,
    pub rests_on: Vec<Declaration>,
}

pub struct Executable {
    pub module: Module,
    /// Takes the entry's arguments as plain data.
    pub start: DefId,
    /// The numeral that a run replaces by the capacity at the sizes of its arguments.
    pub clock: DefId,
    pub capacity: Capacity,
    pub cost: Option<Formula>,
    /// The definitions that are just `stuck`, one of which a run reaches if it breaks that declaration.
    pub traps: Vec<(DefId, Declaration)>,
}

/// The definition that is run unless another is named. It may not count with its `Int`s.
pub const MAIN: &str = "main";

pub fn certify(
    program: &Program,
    definitions: &[FunctionId],
    max_work: u64,
) -> Result<Vec<Certified>, Vec<Diagnostic>> {
    let plan = Plan::new(program, definitions, None)?;
    Compilation::within(&plan, max_work).certify_definitions()
}

/// The same, but the definitions that are not refused keep their certificates.
pub fn certify_some(program: &Program, definitions: &[FunctionId]) -> (Vec<Certified>, Vec<Diagnostic>) {
    Plan::new(program, definitions, None)
        .map_or_else(|refusals| (vec![], refusals), |it| Compilation::new(&it).verdicts())
}

/// The definitions, each of which takes its clocks as arguments.
pub fn library(program: &Program, definitions: &[FunctionId]) -> Result<Module, Vec<Diagnostic>> {
    let plan = Plan::new(program, definitions, None)?;
    let mut compilation = Compilation::new(&plan);
    compilation.list_definitions()?;
    Ok(compilation.lowering.library())
}

/// The definitions, and a way to run `entry`, which takes and gives no function at `type_args`.
pub fn executable(
    program: &Program,
    definitions: &[FunctionId],
    entry: FunctionId,
    type_args: &[Type],
) -> Result<Executable, Vec<Diagnostic>> {
    let plan = Plan::new(program, definitions, Some(Root { function: entry, type_args: type_args.to_vec() }))?;
    let mut compilation = Compilation::new(&plan);
    compilation.list_definitions()?;

    let root = definitions.len();
    let capacity = compilation.capacity_of_entry(root).map_err(|refusal| vec![refusal])?;
    let cost = compilation.analysis.cost(plan.specialised.entries[root]);
    compilation.link(root, capacity, cost).map_err(|refusal| vec![refusal])
}

/// A way to run a definition at the types that it was certified at, if it has bounds there. They are not sought again.
pub fn certified_executable(program: &Program, certified: &Certified) -> Option<Executable> {
    let plan = Plan::new(program, &[certified.function], None).ok()?;
    let mut compilation = Compilation::new(&plan);
    compilation.lowering.include(certified.function, plan.specialised.entries[0]).ok()?;
    compilation.link(0, certified.capacity.clone()?, certified.cost.clone()).ok()
}

/// A program specialised for some roots.
pub struct Plan<'a> {
    pub source: &'a Program,
    pub specialised: Specialised,
    groups: Groups,
    /// The definitions on their own, and perhaps an entry after them.
    roots: Vec<Root>,
    definitions: usize,
}

impl<'a> Plan<'a> {
    pub fn new(source: &'a Program, definitions: &[FunctionId], entry: Option<Root>) -> Result<Self, Vec<Diagnostic>> {
        let alone =
            |&function: &FunctionId| Root { function, type_args: vec![Type::Int; source[function].type_params.len()] };
        let roots: Vec<Root> = definitions.iter().map(alone).chain(entry).collect();
        let groups = Groups::of(source);
        let specialised = specialise(source, &groups, &roots).map_err(|refusal| vec![refusal])?;
        Ok(Plan { source, specialised, groups, roots, definitions: definitions.len() })
    }
}

pub struct Compilation<'a> {
    plan: &'a Plan<'a>,
    data_groups: DataGroups,
    pub analysis: Prover<'a>,
    pub lowering: Lowering<'a>,
}

impl<'a> Compilation<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Compilation::within(plan, u64::MAX)
    }

    fn within(plan: &'a Plan<'a>, max_work: u64) -> Self {
        Compilation {
            plan,
            data_groups: DataGroups::of(&plan.source.data),
            analysis: Prover::new(&plan.specialised, max_work),
            lowering: Lowering::new(plan.source, &plan.groups, &plan.specialised),
        }
    }

    pub fn start(&mut self, root: usize) -> Result<Start, Diagnostic> {
        self.lowering.start(&self.plan.roots[root], self.plan.specialised.entries[root])
    }

    fn link(mut self, root: usize, capacity: Capacity, cost: Option<Formula>) -> Result<Executable, Diagnostic> {
        let (wrapper, start) = (self.plan.roots[root].entry(self.plan.source), self.start(root)?);
        let (name, ticks) =
            if wrapper.params.is_empty() { (&*wrapper.name, capacity.at(&[])) } else { ("start", 0u8.into()) };
        let Linked { module, start, clock, traps } = self.lowering.executable(start, name, ticks);
        Ok(Executable { module, start, clock, capacity, cost, traps })
    }

    pub fn depth(&mut self, root: usize) -> Result<u32, Diagnostic> {
        let start = self.start(root)?;
        Ok(self.lowering.nests().depth(start.nests()))
    }

    pub fn certify_definitions(&mut self) -> Result<Vec<Certified>, Vec<Diagnostic>> {
        let (certified, refusals) = self.verdicts();
        if refusals.is_empty() { Ok(certified) } else { Err(refusals) }
    }

    /// Reports each refusal once, however many definitions it spoils.
    fn verdicts(&mut self) -> (Vec<Certified>, Vec<Diagnostic>) {
        let groups = &self.plan.groups;
        let calls_out =
            |caller: FunctionId| groups.callees(caller).iter().filter(move |&&callee| !groups.together(caller, callee));
        let called = (0..self.plan.source.functions.len()).map(FunctionId).flat_map(calls_out);
        let called: FxHashSet<FunctionId> = called.map(|&callee| groups.around(callee)[0]).collect();

        let (mut certified, mut refusals, mut seen) = (vec![], vec![], FxHashSet::default());
        let mut refused_groups = FxHashSet::default();
        for root in 0..self.plan.definitions {
            let group = groups.around(self.plan.roots[root].function)[0];
            // Explaining a refusal reads the whole group, so doing that for each member would take quadratic time.
            if refused_groups.contains(&group) {
                continue;
            }
            let verdict = self.certify(root, called.contains(&group));
            if self.analysis.has_spent_its_work() {
                return (vec![], vec![too_much_work(&self.plan.source[self.plan.roots[root].function])]);
            }
            match verdict {
                Ok(certificate) => certified.push(certificate),
                Err(refusal) => {
                    refused_groups.insert(group);
                    if seen.insert((refusal.message.clone(), refusal.labels.first().cloned())) {
                        refusals.push(refusal);
                    }
                }
            }
        }
        (certified, refusals)
    }

    fn certify(&mut self, root: usize, is_called: bool) -> Result<Certified, Diagnostic> {
        let wrapper = self.plan.roots[root].entry(self.plan.source);
        let higher_order = wrapper.param_types().any(|ty| self.data_groups.holds_function(ty));
        let entry = self.plan.specialised.entries[root];
        // Each caller is analysed with the functions and the `Int`s that it passes.
        let (capacity, counts) = match self.analysis.capacity(entry) {
            Ok(capacity) => (Some(capacity), false),
            Err(_) if wrapper.name == MAIN && !higher_order => (Some(self.capacity_of_entry(root)?), false),
            Err(_) if is_called && higher_order => (None, false),
            Err(_) if self.analysis.takes_ints(entry) && (is_called || self.ends_with_some_ints(entry)) => (None, true),
            Err(refusal) => return Err(refusal),
        };
        let cost = self.analysis.cost(self.plan.specialised.entries[root]);
        self.require_degree(root, cost.as_ref())?;
        let depth = self.depth(root)?;
        let least = u32::from(wrapper.param_types().any(|ty| self.data_groups.has_size(ty)));
        let degree = capacity.as_ref().map(|capacity| depth.saturating_mul(capacity.degree()).max(least));
        Ok(Certified {
            function: self.plan.roots[root].function,
            degree,
            depth,
            capacity,
            higher_order,
            counts,
            cost,
            parameters: wrapper.named_params(),
            rests_on: self.plan.specialised.declarations(entry).into_iter().collect(),
        })
    }

    fn ends_with_some_ints(&mut self, entry: FunctionId) -> bool {
        [None, Some(0), Some(1)].into_iter().any(|least| self.analysis.ends_with_bounded_ints(entry, least))
    }

    /// An entry is given its `Int`s from outside, so they may be anything.
    fn capacity_of_entry(&mut self, root: usize) -> Result<Capacity, Diagnostic> {
        let entry = self.plan.specialised.entries[root];
        self.analysis.capacity(entry).map_err(|refusal| {
            match self.analysis.takes_ints(entry) && self.analysis.ends_with_bounded_ints(entry, None) {
                true => counting_entry(&self.plan.specialised.program[entry], &refusal),
                false => refusal,
            }
        })
    }

    pub fn shares(&mut self) -> Shares<'_, 'a> {
        let Specialised { program, groups, .. } = &self.plan.specialised;
        Shares { program, groups, prover: &mut self.analysis }
    }

    /// Holds a definition to its `@degree`.
    fn require_degree(&mut self, root: usize, cost: Option<&Formula>) -> Result<(), Diagnostic> {
        let function = &self.plan.source[self.plan.roots[root].function];
        let Some(DeclaredDegree { most, span }) = function.degree else { return Ok(()) };
        let name = &function.name;
        let Some(degree) = cost.map(Formula::degree) else {
            return Err(Diagnostic::error(format!("the cost of `{name}` has no degree of its own"))
                .label(span, "so this cannot be checked")
                .help("put `@degree` on a definition that calls it"));
        };
        if degree <= most {
            return Ok(());
        }
        let error = Diagnostic::error(format!(
            "the cost of `{name}` has degree {degree}, which is above its `@degree({most})`"
        ))
        .label(span, "the limit")
        .help("`soft explain` shows each term of the cost, once the limit is raised");
        let entry = self.plan.specialised.entries[root];
        Err(self.shares().blame(entry, error))
    }

    fn list_definitions(&mut self) -> Result<(), Vec<Diagnostic>> {
        let certified = self.certify_definitions()?;
        let mut entries = certified.iter().zip(&self.plan.specialised.entries);
        entries.try_for_each(|(it, &entry)| self.lowering.include(it.function, entry)).map_err(|refusal| vec![refusal])
    }
}

fn too_much_work(function: &Function) -> Diagnostic {
    Diagnostic::error(format!("the compiler reached the limit on its work in `{}`", function.name))
        .label(function.span, "this, or something that it calls, takes too long to analyse")
        .help("`--max-work` sets the limit")
}
