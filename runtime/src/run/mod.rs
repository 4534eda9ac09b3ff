//! A run: check formation, compute the bound, then normalize, and hold the steps to that bound and the cost to its limits.

mod dispatch;
mod outcome;
mod prepared;

use std::borrow::Cow;
use std::ops::ControlFlow;

use num_bigint::BigUint;

pub use outcome::{Evaluation, Outcome, Tier};
pub use prepared::Prepared;

use crate::calculus::measures::ClockLength;
use crate::calculus::meter::Watcher;
use crate::calculus::{Data, DefId, Module};
use crate::engines::general;
use prepared::{Plan, set_clock};

/// What computes the normal form. All engines give the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fast machine.
    #[default]
    Fast,
    /// The paper's rules, one at a time, outermost first.
    Reference,
    /// The fast machine, with no machine code.
    Interpreter,
    /// The fast machine, with machine code from the start wherever that can be made.
    Native,
    /// The fast machine, with no optimiser.
    Direct,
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
    plan: Option<&'a Plan>,
    /// A definition that is `#0` in the module, and stands for the numeral `clock_length`.
    clock: Option<DefId>,
    clock_length: ClockLength,
    traps: &'a [DefId],
    arguments: &'a [Data],
    engine: Engine,
    is_pure: bool,
    max_steps: Option<BigUint>,
    cost_bound: Option<u64>,
    fuel: Option<u64>,
    memory_limit: usize,
    watcher: Option<Watcher<'a>>,
}

impl<'a> Run<'a> {
    /// The memory limit unless another is set: 1 GiB.
    pub const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

    /// A run of `entry` on no arguments, by the fast machine.
    #[inline]
    pub fn new(module: &'a Module, entry: DefId) -> Self {
        Run {
            module: Cow::Borrowed(module),
            entry,
            plan: None,
            clock: None,
            clock_length: ClockLength::Short(0),
            traps: &[],
            arguments: &[],
            engine: Engine::default(),
            is_pure: false,
            max_steps: None,
            cost_bound: None,
            fuel: None,
            memory_limit: Run::DEFAULT_MEMORY_LIMIT,
            watcher: None,
        }
    }

    /// The same for an entry that is already checked, weighed and compiled.
    #[inline]
    pub fn prepared(prepared: &'a Prepared) -> Self {
        let Prepared { module, entry, clock, traps, plan } = prepared;
        Run { plan: Some(plan), clock: *clock, traps, ..Run::new(module, *entry) }
    }

    /// Applies the entry to `arguments`, one after another.
    #[inline]
    pub fn arguments(self, arguments: &'a [Data]) -> Self {
        Run { arguments, ..self }
    }

    /// Makes `definition` the numeral `#length` for this run.
    pub fn clock(mut self, definition: DefId, length: BigUint) -> Self {
        if self.clock == Some(definition) {
            return Run { clock_length: ClockLength::new(length), ..self };
        }
        set_clock(self.module.to_mut(), definition, length);
        Run { plan: None, ..self }
    }

    /// Sets the clock that was named to [`Prepared::new`], with no big integer.
    #[inline]
    pub fn clock_length(self, length: u64) -> Self {
        Run { clock_length: ClockLength::Short(length), ..self }
    }

    /// Names the definitions that can end the run. What each does depends on its body.
    ///
    /// | Body | Ends the run |
    /// | --- | --- |
    /// | `stuck` | when it is evaluated, with [`Trapped`](crate::RunError::Trapped) |
    /// | `λlimit. stuck` | when it is applied, with [`LimitBroken`](crate::RunError::LimitBroken) |
    /// | `λlimit body. body (λx. x)` | the same, if that call of `body` costs more than the word `limit` |
    pub fn traps(self, traps: &'a [DefId]) -> Self {
        Run { traps, plan: None, ..self }
    }

    /// Chooses the engine.
    #[inline]
    pub fn engine(self, engine: Engine) -> Self {
        Run { engine, ..self }
    }

    /// Whether to use the paper's rules alone: no word operation is native, and terms are given in the five constructs.
    #[inline]
    pub fn pure(self, is_pure: bool) -> Self {
        Run { is_pure, ..self }
    }

    /// Refuses to start if the bound exceeds `maximum`. That takes the place of the limit behind
    /// [`TooLarge::Unfolding`](crate::TooLarge::Unfolding).
    pub fn max_steps(self, maximum: BigUint) -> Self {
        Run { max_steps: Some(maximum), ..self }
    }

    /// Holds the run to a claim that it costs at most `bound`. A pure or a reference run has no cost, and ignores this.
    #[inline]
    pub fn cost_bound(self, bound: u64) -> Self {
        Run { cost_bound: Some(bound), ..self }
    }

    /// Has no effect, since copies are recognised by their structure.
    #[doc(hidden)]
    pub fn trusts_copies(self, _: bool) -> Self {
        self
    }

    /// Stops the run if its cost passes `fuel`, or if its work that has no cost is out of all proportion to `fuel`.
    #[inline]
    pub fn fuel(self, fuel: u64) -> Self {
        Run { fuel: Some(fuel), ..self }
    }

    /// Stops the run if its live data passes `bytes`, or 16 GiB if that is less.
    #[inline]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Run { memory_limit: bytes.min(general::ADDRESSABLE_BYTES), ..self }
    }

    /// Tells `watcher` the steps so far, every millisecond or so. It cancels the run by breaking.
    pub fn watch(self, watcher: &'a mut dyn FnMut(u64) -> ControlFlow<()>) -> Self {
        Run { watcher: Some(watcher), ..self }
    }

    /// Puts the clock in the module, for the engines that work on the term as it is.
    fn write_clock(&mut self) {
        if let Some(clock) = self.clock {
            set_clock(self.module.to_mut(), clock, self.clock_length.exact());
        }
    }
}
