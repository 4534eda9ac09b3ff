//! Why code stops short of a result.

use crate::engines::compiled::interrupt::{Interrupt, Unsupported};
use crate::{Breach, DefId, RunError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Stuck,
    Trap(DefId),
    TrapWithLimit(DefId),
}

impl Halt {
    /// For a trap with these operands.
    pub fn at_trap<A>(definition: DefId, operands: &[A]) -> Halt {
        if operands.is_empty() { Halt::Trap(definition) } else { Halt::TrapWithLimit(definition) }
    }

    /// `limit` means nothing unless this has one.
    pub fn interrupt(self, limit: u64) -> Interrupt {
        match self {
            Halt::Stuck => Unsupported::Stuck.into(),
            Halt::Trap(definition) => Interrupt::Trapped(definition),
            Halt::TrapWithLimit(definition) => {
                RunError::LimitBroken { definition, limit: limit.cast_signed(), breach: Breach::Trap }.into()
            }
        }
    }
}
