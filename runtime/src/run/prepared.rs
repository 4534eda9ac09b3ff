//! The part of a run that does not depend on its arguments, done once.

use std::sync::OnceLock;

use num_bigint::BigUint;

use crate::calculus::limits::SHORTEST_PATH;
use crate::calculus::measures::{ClockedMeasures, UnfoldedSizes};
use crate::calculus::{DefId, Module, RunError, WellFormed};
use crate::engines::compiled::Executable;

/// An entry that is checked, weighed and compiled once, and then [run](crate::Run::prepared) any number of times, from
/// any number of threads.
///
/// ```
/// use soft_runtime::{Data, Piece, Prepared, Run, read};
///
/// let (module, _) = read("def clock = #0  def main = λx. clock !(#add #+2) x")?;
/// let (main, clock) = (module.find("main").unwrap(), module.find("clock"));
/// let prepared = Prepared::new(module, main, clock, &[])?;
/// let one = [Data::new(vec![Piece::Word(1)]).unwrap()];
/// let evaluation = Run::prepared(&prepared).arguments(&one).clock_length(10).evaluate()?;
/// assert_eq!(evaluation.value.pieces(), [Piece::Word(21)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Prepared {
    pub(super) module: Module,
    pub(super) entry: DefId,
    pub(super) clock: Option<DefId>,
    pub(super) traps: Box<[DefId]>,
    pub(super) plan: Plan,
}

impl Prepared {
    /// Checks and weighs `entry`. The first run compiles it.
    ///
    /// `clock` becomes a numeral whose [length](crate::Run::clock_length) each run gives. `traps` are as for
    /// [`Run::traps`](crate::Run::traps).
    pub fn new(mut module: Module, entry: DefId, clock: Option<DefId>, traps: &[DefId]) -> Result<Prepared, RunError> {
        if let Some(clock) = clock {
            set_clock(&mut module, clock, BigUint::ZERO);
        }
        let plan = Plan::new(&WellFormed::check(&module)?, entry, clock)?;
        Ok(Prepared { module, entry, clock, traps: traps.into(), plan })
    }

    /// How deeply boxes nest in the entry.
    pub fn depth(&self) -> u32 {
        self.plan.measures.depth
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Prepared").field("entry", &self.module[self.entry].name).finish_non_exhaustive()
    }
}

/// What is known of an entry of a well-formed module.
pub(super) struct Plan {
    pub measures: ClockedMeasures,
    pub is_long_on_every_path: bool,
    /// The code for as many arguments as the first run had, or `None` if the optimiser gave up.
    pub code: OnceLock<(usize, Option<Executable>)>,
}

impl Plan {
    pub fn new(checked: &WellFormed, entry: DefId, clock: Option<DefId>) -> Result<Plan, RunError> {
        Ok(Plan {
            measures: ClockedMeasures::new(checked, entry, clock)?,
            is_long_on_every_path: UnfoldedSizes::on_the_shortest_path(checked)[entry] > SHORTEST_PATH,
            code: OnceLock::new(),
        })
    }
}

pub(super) fn set_clock(module: &mut Module, clock: DefId, length: BigUint) {
    let numeral = module.numeral(length);
    module.replace(module[clock].body, numeral);
}
