//! What the tiers that evaluate by value are asked to run.

use crate::{DefId, WellFormed};

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub checked: &'a WellFormed<'a>,
    pub entry: DefId,
    /// Stands for a numeral that each run gives, whatever its body is.
    pub clock: Option<DefId>,
    /// The definitions that can end the run. The shape of each gives its role.
    pub traps: &'a [DefId],
}
