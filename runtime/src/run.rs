//! A run: check formation, compute the bound, then normalize and hold the steps to that bound.

use std::borrow::Cow;
use std::ops::ControlFlow;

use num_bigint::BigUint;

use crate::calculus::limits;
use crate::calculus::measures::UnfoldedSizes;
use crate::calculus::meter::{Meter, Watcher};
use crate::calculus::plain::Call;
use crate::calculus::reference::Reducer;
use crate::calculus::resugar::resugar;
use crate::engines::{compiled, general};
use crate::{Data, DefId, Fragment, Measures, Module, RunError, Strategy, TooLarge, Trace, WellFormed};

/// What computes the normal form. All engines give the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fast machine.
    #[default]
    Fast,
    /// The paper's rules, one at a time, outermost first.
    Reference,
}

/// A finished run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The normal form.
    pub value: T,
    /// The β and bang steps, with the charges for native word operations. The count stops at `u64::MAX`.
    pub steps: u64,
    /// The measures of the term that was run, arguments and clock included.
    pub measures: Measures,
    /// Whether the fast machine compiled the term to first-order code, which it does for most functions on data.
    pub is_optimised: bool,
}

/// A definition applied to data, ready to be normalized.
///
/// ```
/// use soft_runtime::{Data, Piece, Run, read};
///
/// let (module, _) = read("def square = λx. let #copy x be a ⊗ b in #mul a b")?;
/// let seven = [Data::new(vec![Piece::Word(7)]).unwrap()];
/// let outcome = Run::new(&module, module.find("square").unwrap()).arguments(&seven).data()?;
/// assert_eq!(outcome.value.pieces(), [Piece::Word(49)]);
/// assert!(outcome.measures.bound > outcome.steps.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Run<'a> {
    module: Cow<'a, Module>,
    entry: DefId,
    arguments: &'a [Data],
    engine: Engine,
    is_pure: bool,
    max_steps: Option<BigUint>,
    memory_limit: usize,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Run<'a> {
    /// The memory limit unless another is set: 1 GiB.
    pub const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

    /// A run of `entry` on no arguments, by the fast machine.
    pub fn new(module: &'a Module, entry: DefId) -> Self {
        Run {
            module: Cow::Borrowed(module),
            entry,
            arguments: &[],
            engine: Engine::default(),
            is_pure: false,
            max_steps: None,
            memory_limit: Run::DEFAULT_MEMORY_LIMIT,
            watcher: None,
        }
    }

    /// Applies the entry to `arguments`, one after another.
    pub fn arguments(self, arguments: &'a [Data]) -> Self {
        Run { arguments, ..self }
    }

    /// Makes `definition` the numeral `#length` for this run.
    pub fn clock(mut self, definition: DefId, length: BigUint) -> Self {
        let module = self.module.to_mut();
        let numeral = module.numeral(length);
        module.replace(module[definition].body, numeral);
        self
    }

    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Run { engine, ..self }
    }

    /// Whether to use the paper's rules alone: no word operation is native, and terms are given in the five constructs.
    pub fn pure(self, is_pure: bool) -> Self {
        Run { is_pure, ..self }
    }

    /// Refuses to start if the bound exceeds `maximum`. That takes the place of the limit behind
    /// [`TooLarge::Unfolding`].
    pub fn max_steps(self, maximum: BigUint) -> Self {
        Run { max_steps: Some(maximum), ..self }
    }

    /// Stops the run if its live data passes `bytes`, or 16 GiB if that is less.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Run { memory_limit: bytes.min(general::ADDRESSABLE_BYTES), ..self }
    }

    /// Tells `watcher` the steps so far, every millisecond or so. It cancels the run by breaking.
    pub fn watch(self, watcher: &'a mut dyn FnMut(u64) -> ControlFlow<()>) -> Self {
        Run { watcher: Some(watcher), ..self }
    }

    /// The measures of the term, without running it.
    pub fn measures(&self) -> Result<Measures, RunError> {
        Ok(WellFormed::check(&self.module)?.measures_of_call(self.entry, self.arguments)?)
    }

    /// Normalizes the term, and reads the result as data.
    pub fn data(self) -> Result<Outcome<Data>, RunError> {
        let (engine, entry) = (self.engine, self.entry);
        self.finish(|checked, call, measures, mut meter| {
            if engine == Engine::Fast
                && !call.is_pure
                && let Some(value) = compiled::run(checked, entry, call.arguments, &mut meter)?
            {
                return Ok(Outcome { value, steps: meter.steps(), measures, is_optimised: true });
            }
            let value = match engine {
                Engine::Fast => general::data(call, &mut meter)?,
                Engine::Reference => Reducer::new(call, Strategy::Outermost, &mut meter)?.data(&mut meter)?,
            };
            Ok(Outcome { value, steps: meter.steps(), measures, is_optimised: false })
        })
    }

    /// Normalizes the term. The result may hold `stuck`.
    pub fn normal_form(self) -> Result<Outcome<Fragment>, RunError> {
        let (engine, entry) = (self.engine, self.entry);
        self.finish(|checked, call, measures, mut meter| {
            if call.is_pure && measures.rank > limits::EXPANDED_NUMERALS.into() {
                return Err(TooLarge::Numerals(checked.module[entry].name.clone()).into());
            }
            let mut value = match engine {
                Engine::Fast => general::normal_form(call, &mut meter)?,
                Engine::Reference => Reducer::new(call, Strategy::Outermost, &mut meter)?.normal_form(&mut meter)?,
            };
            if !call.is_pure {
                resugar(&mut value.module);
            }
            Ok(Outcome { value, steps: meter.steps(), measures, is_optimised: false })
        })
    }

    /// Hands the term to the reference reducer, to be reduced a step at a time.
    pub fn trace(self, strategy: Strategy) -> Result<Trace<'a>, RunError> {
        self.start(|_, call, measures, meter| Trace::new(call, strategy, measures, meter))
    }

    /// Starts a run that goes on to the normal form. A polynomial bound can still be astronomical, so without a budget
    /// this refuses a term that is long on every path.
    fn finish<T>(
        self,
        engine: impl FnOnce(&WellFormed, Call, Measures, Meter<'a>) -> Result<T, RunError>,
    ) -> Result<T, RunError> {
        let (entry, has_budget) = (self.entry, self.max_steps.is_some());
        self.start(|checked, call, measures, meter| {
            if !has_budget && UnfoldedSizes::on_the_shortest_path(checked)[entry] > limits::SHORTEST_PATH {
                return Err(TooLarge::Unfolding(checked.module[entry].name.clone()).into());
            }
            engine(checked, call, measures, meter)
        })
    }

    /// Every run passes through here, so no engine sees a term that was not checked and bounded.
    fn start<T>(
        self,
        engine: impl FnOnce(&WellFormed, Call, Measures, Meter<'a>) -> Result<T, RunError>,
    ) -> Result<T, RunError> {
        let Run { module, entry, arguments, is_pure, .. } = self;
        let checked = WellFormed::check(&module)?;
        let measures = checked.measures_of_call(entry, arguments)?;
        if let Some(maximum) = self.max_steps.filter(|maximum| measures.bound > *maximum) {
            return Err(RunError::BoundTooHigh { bound: measures.bound, maximum });
        }
        let meter = Meter::new(&measures.bound, self.memory_limit, self.watcher);
        let call = Call { plain: &checked.plain, entry: checked.global(entry), arguments, is_pure };
        engine(&checked, call, measures, meter)
    }
}
