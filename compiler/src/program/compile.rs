//! The back half of the compiler: specialises a typed program, bounds its loops and lowers it.

use soft_runtime::{DefId, Module};

use super::certified::Certified;
use crate::bounds::Capacity;
use crate::bounds::formula::Formula;
use crate::bounds::shares::Shares;
use crate::bounds::sizes::{Cache, Prover};
use crate::bounds::specialise::{Root, Specialised, specialise};
use crate::ir::{DataGroups, Declaration, FunctionId, Groups, Program, Type};
use crate::lower::{Linked, Lowering, Start};
use crate::report::{Diagnostic, Meter};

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
    meter: &Meter,
) -> Result<Vec<Certified>, Vec<Diagnostic>> {
    let plan = Plan::new(program, definitions, None, meter)?;
    Compilation::new(&plan).certify_definitions()
}

/// The same, but the definitions that are not refused keep their certificates. What `cache` holds is not proved again.
pub fn certify_some(
    program: &Program,
    definitions: &[FunctionId],
    meter: &Meter,
    cache: &Cache,
) -> (Vec<Certified>, Vec<Diagnostic>) {
    Plan::new(program, definitions, None, meter)
        .map_or_else(|refusals| (vec![], refusals), |it| Compilation::with_cache(&it, cache.clone()).verdicts())
}

/// The definitions, each of which takes its clocks as arguments.
pub fn library(program: &Program, definitions: &[FunctionId], meter: &Meter) -> Result<Module, Vec<Diagnostic>> {
    let plan = Plan::new(program, definitions, None, meter)?;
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
    meter: &Meter,
) -> Result<Executable, Vec<Diagnostic>> {
    let plan = Plan::new(program, definitions, Some(Root { function: entry, type_args: type_args.to_vec() }), meter)?;
    let mut compilation = Compilation::new(&plan);
    compilation.list_definitions()?;

    let root = definitions.len();
    let wrapper = plan.specialised.entries[root];
    let (capacity, cost) = (compilation.analysis.capacity(wrapper), compilation.analysis.cost(wrapper));
    let capacity = capacity.ok_or_else(|| compilation.refusal_of_entry(root).diagnostic);
    meter.check().map_err(|_| vec![meter.refusal(program[entry].span, "analysing this as the entry")])?;
    let capacity = capacity.map_err(|refusal| vec![refusal])?;
    compilation.link(root, capacity, cost).map_err(|refusal| vec![refusal])
}

/// A way to run a definition at the types that it was certified at, if it has bounds there. They are not sought again.
pub fn certified_executable(program: &Program, certified: &Certified, meter: &Meter) -> Option<Executable> {
    let plan = Plan::new(program, &[certified.function], None, meter).ok()?;
    let mut compilation = Compilation::new(&plan);
    compilation.lowering.include(certified.function, plan.specialised.entries[0]).ok()?;
    compilation.link(0, certified.capacity.clone()?, certified.cost.clone()).ok()
}

/// A program specialised for some roots.
pub struct Plan<'a> {
    pub source: &'a Program,
    pub specialised: Specialised,
    pub meter: Meter,
    pub(super) groups: Groups,
    /// The definitions on their own, and perhaps an entry after them.
    pub(super) roots: Vec<Root>,
    pub(super) definitions: usize,
}

impl<'a> Plan<'a> {
    pub fn new(
        source: &'a Program,
        definitions: &[FunctionId],
        entry: Option<Root>,
        meter: &Meter,
    ) -> Result<Self, Vec<Diagnostic>> {
        let alone =
            |&function: &FunctionId| Root { function, type_args: vec![Type::Int; source[function].type_params.len()] };
        let roots: Vec<Root> = definitions.iter().map(alone).chain(entry).collect();
        let groups = Groups::of(source);
        let specialised = specialise(source, &groups, &roots, meter).map_err(|refusal| vec![refusal])?;
        Ok(Plan { source, specialised, meter: meter.clone(), groups, roots, definitions: definitions.len() })
    }
}

pub struct Compilation<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) data_groups: DataGroups,
    pub analysis: Prover<'a>,
    pub lowering: Lowering<'a>,
}

impl<'a> Compilation<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Compilation::with_cache(plan, Cache::default())
    }

    fn with_cache(plan: &'a Plan<'a>, cache: Cache) -> Self {
        Compilation {
            plan,
            data_groups: DataGroups::of(&plan.source.data),
            analysis: Prover::new(&plan.specialised, cache, &plan.meter),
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

    pub fn shares(&mut self) -> Shares<'_, 'a> {
        let Specialised { program, groups, .. } = &self.plan.specialised;
        Shares { program, groups, prover: &mut self.analysis }
    }

    fn list_definitions(&mut self) -> Result<(), Vec<Diagnostic>> {
        let certified = self.certify_definitions()?;
        let mut entries = certified.iter().zip(&self.plan.specialised.entries);
        entries.try_for_each(|(it, &entry)| self.lowering.include(it.function, entry)).map_err(|refusal| vec![refusal])
    }
}
