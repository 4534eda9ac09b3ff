//! Hands a run to its engine. No engine sees a term that was not checked and bounded.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::prepared::Plan;
use super::{Engine, Evaluation, Outcome, Run, Tier};
use crate::calculus::limits::{EXPANDED_NUMERALS, SHORTEST_PATH};
use crate::calculus::measures::{ClockedMeasures, UnfoldedSizes};
use crate::calculus::meter::{Allowance, Meter};
use crate::calculus::plain::Call;
use crate::calculus::reference::Reducer;
use crate::calculus::resugar::resugar;
use crate::calculus::{Data, Fragment, Measures, RunError, Strategy, TooLarge, Trace, WellFormed, roomy};
use crate::engines::compiled::{self, Compile, Finished, Interrupt, Unsupported};
use crate::engines::{Role, Subject, direct, general, role_of_trap};

impl<'a> Run<'a> {
    /// The measures of the term, without running it.
    pub fn measures(&self) -> Result<Measures, RunError> {
        let at = |measures: &ClockedMeasures| Ok(measures.at(self.arguments, &self.clock_length)?);
        match self.plan {
            Some(plan) => at(&plan.measures),
            None => at(&ClockedMeasures::new(&WellFormed::check(&self.module)?, self.entry, self.clock)?),
        }
    }

    /// Normalizes the term, and reads the result as data.
    pub fn data(self) -> Result<Outcome<Data>, RunError> {
        self.with_plan(|run, plan| {
            let measures = plan.measures.at(run.arguments, &run.clock_length)?;
            let Evaluation { value, steps, cost, tier, .. } =
                run.evaluate_within(plan, measures.rank.clone(), measures.bound.clone())?;
            Ok(Outcome { value, steps, cost, measures, is_optimised: matches!(tier, Tier::Native | Tier::Interpreter) })
        })
    }

    /// The same as [`Run::data`], without the time that it takes to write out all the measures.
    pub fn evaluate(self) -> Result<Evaluation, RunError> {
        self.with_plan(|run, plan| {
            let (rank, bound) = plan.measures.rank_and_bound(run.arguments, &run.clock_length)?;
            run.evaluate_within(plan, rank, bound)
        })
    }

    /// Normalizes the term. The result may hold `stuck`.
    pub fn normal_form(mut self) -> Result<Outcome<Fragment>, RunError> {
        self.write_clock();
        let watcher = self.watcher.take();
        let checked = WellFormed::check(&self.module)?;
        let measures = checked.measures_of_call(self.entry, self.arguments)?;
        let is_long = UnfoldedSizes::on_the_shortest_path(&checked)[self.entry] > SHORTEST_PATH;
        let mut meter = Meter::new(self.admit(&measures.bound, is_long)?, watcher);
        self.prepare_for_names(&mut meter);
        if self.is_pure && measures.rank > EXPANDED_NUMERALS.into() {
            return Err(TooLarge::Numerals(self.module[self.entry].name.clone()).into());
        }
        let call = self.call(&checked);
        let mut value = match self.engine {
            Engine::Reference => Reducer::new(call, Strategy::Outermost, &mut meter)?.normal_form(&mut meter)?,
            _ => general::normal_form(call, &mut meter)?,
        };
        if !self.is_pure {
            resugar(&mut value.module);
        }
        let cost = self.has_cost().then(|| meter.cost());
        Ok(Outcome { value, steps: meter.steps(), cost, measures, is_optimised: false })
    }

    /// Hands the term to the reference reducer, to be reduced a step at a time.
    pub fn trace(mut self, strategy: Strategy) -> Result<Trace<'a>, RunError> {
        self.write_clock();
        self.engine = Engine::Reference;
        let checked = WellFormed::check(&self.module)?;
        let measures = checked.measures_of_call(self.entry, self.arguments)?;
        let mut meter = Meter::new(self.admit(&measures.bound, false)?, self.watcher.take());
        self.prepare_for_names(&mut meter);
        Trace::new(self.call(&checked), strategy, measures, meter)
    }

    fn with_plan<T>(self, work: impl FnOnce(Self, &Plan) -> Result<T, RunError>) -> Result<T, RunError> {
        match self.plan {
            Some(plan) => work(self, plan),
            None => {
                let plan = Plan::new(&WellFormed::check(&self.module)?, self.entry, self.clock)?;
                work(self, &plan)
            }
        }
    }

    fn evaluate_within(mut self, plan: &Plan, rank: BigUint, bound: BigUint) -> Result<Evaluation, RunError> {
        let mut meter = Meter::new(self.admit(&bound, plan.is_long_on_every_path)?, self.watcher.take());
        let (value, tier) = self.first_tier_that_can(plan, &mut meter)?;
        let cost = self.has_cost().then(|| meter.cost());
        Ok(Evaluation { value, steps: meter.steps(), cost, bound, depth: plan.measures.depth, rank, tier })
    }

    /// What the compiled code gives, or `None` if it gives up.
    fn compiled(&self, plan: &Plan, meter: &mut Meter) -> Result<Option<Finished>, RunError> {
        let arity = self.arguments.len();
        let compile = || {
            let checked = WellFormed::check(&self.module).expect("a module with a plan is well-formed");
            roomy(|| compiled::compile(self.subject(&checked), arity).ok())
        };
        let (kept_arity, kept) = plan.code.get_or_init(|| (arity, compile()));
        let other = (*kept_arity != arity).then(compile);
        let Some(code) = other.as_ref().unwrap_or(kept) else { return Ok(None) };
        let when = match self.engine {
            Engine::Native => Compile::AtOnce,
            Engine::Interpreter => Compile::Never,
            _ => Compile::WhenItPays,
        };
        match code.run(self.clock_length.rounds(), self.arguments, when, meter) {
            Ok(finished) => Ok(Some(finished)),
            Err(Interrupt::GaveUp(Unsupported::Stuck)) => meter.budgets.blame_for_a_clock().map_or(Ok(None), Err),
            Err(Interrupt::GaveUp(_)) => Ok(None),
            Err(Interrupt::Full) => Err(RunError::OutOfMemory { limit: meter.memory_limit() }),
            Err(Interrupt::Trapped(definition)) => {
                Err(RunError::Trapped { definition, name: self.module[definition].name.clone() })
            }
            Err(Interrupt::Stopped(error)) => Err(error),
        }
    }

    fn subject<'s>(&'s self, checked: &'s WellFormed) -> Subject<'s> {
        Subject { checked, entry: self.entry, clock: self.clock, traps: self.traps }
    }

    fn first_tier_that_can(&mut self, plan: &Plan, meter: &mut Meter) -> Result<(Data, Tier), RunError> {
        // Cost is defined by value. So even an engine that counts none needs such a run to hold a call to its budget.
        let has_budgets = || self.traps.iter().any(|trap| role_of_trap(&self.module, *trap) == Role::Budget);
        if (self.has_cost() || has_budgets())
            && let Some(result) = self.by_value(plan, meter)?
            && self.has_cost()
        {
            return Ok(result);
        }
        meter.reset();
        let result = self.by_name(meter);
        if !self.has_cost() && !self.traps.is_empty() && result == Err(RunError::ClockRanOut) {
            // By name a trap is just `stuck`. Only a run by value can tell which it was.
            meter.reset();
            self.by_value(plan, meter)?;
        }
        result
    }

    /// `None` if both of the tiers that evaluate by value give up.
    fn by_value(&self, plan: &Plan, meter: &mut Meter) -> Result<Option<(Data, Tier)>, RunError> {
        if self.engine != Engine::Direct
            && let Some(Finished { value, is_native }) = self.compiled(plan, meter)?
        {
            return Ok(Some((value, if is_native { Tier::Native } else { Tier::Interpreter })));
        }
        meter.reset();
        let checked = WellFormed::check(&self.module)?;
        meter.probe_the_system();
        let value = direct::run(self.subject(&checked), self.clock_length.rounds(), self.arguments, meter)?;
        Ok(value.map(|value| (value, Tier::Direct)))
    }

    fn by_name(&mut self, meter: &mut Meter) -> Result<(Data, Tier), RunError> {
        self.write_clock();
        let checked = WellFormed::check(&self.module)?;
        let call = self.call(&checked);
        self.prepare_for_names(meter);
        Ok(match self.engine {
            Engine::Reference => (Reducer::new(call, Strategy::Outermost, meter)?.data(meter)?, Tier::Reference),
            _ => (general::data(call, meter)?, Tier::General),
        })
    }

    /// Readies the meter for an engine that evaluates by name.
    fn prepare_for_names(&self, meter: &mut Meter) {
        meter.probe_the_system();
        if !self.has_cost() {
            meter.waive_cost_bound();
        }
    }

    /// What the run may use, if it may start. A polynomial bound can still be astronomical, so without a budget this
    /// refuses a term that is long on every path.
    fn admit(&self, bound: &BigUint, is_long_on_every_path: bool) -> Result<Allowance, RunError> {
        match &self.max_steps {
            Some(maximum) if bound > maximum => {
                Err(RunError::BoundTooHigh { bound: bound.clone(), maximum: maximum.clone() })
            }
            None if is_long_on_every_path && self.fuel.is_none() => {
                Err(TooLarge::Unfolding(self.module[self.entry].name.clone()).into())
            }
            _ => Ok(Allowance {
                steps: bound.to_u64().unwrap_or(u64::MAX),
                cost_bound: self.cost_bound,
                fuel: self.fuel,
                memory: self.memory_limit,
                module_size: self.module.term_count() as u64,
                input_size: self.arguments.iter().map(|argument| argument.pieces().len() as u64).sum(),
            }),
        }
    }

    fn has_cost(&self) -> bool {
        self.engine != Engine::Reference && !self.is_pure
    }

    fn call<'c>(&'c self, checked: &'c WellFormed) -> Call<'c> {
        Call {
            plain: &checked.plain,
            entry: checked.global(self.entry),
            arguments: self.arguments,
            is_pure: self.is_pure,
        }
    }
}
