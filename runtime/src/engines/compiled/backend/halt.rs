//! Why code stops short of a result.

use crate::DefId;
use crate::engines::compiled::interrupt::{Interrupt, Unsupported};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Stuck,
    Trap(DefId),
}

impl From<Halt> for Interrupt {
    fn from(halt: Halt) -> Interrupt {
        match halt {
            Halt::Stuck => Unsupported::Stuck.into(),
            Halt::Trap(definition) => Interrupt::Trapped(definition),
        }
    }
}
