//! Why compiled code gives no result.

use std::collections::TryReserveError;

use crate::{DefId, RunError};

/// Why this tier gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    /// Some value is used in two ways that no one type allows.
    Untyped,
    /// Compiling would take too long.
    TooLarge,
    /// The run came to `stuck`. Only a later tier can tell whether that reaches the normal form.
    Stuck,
    /// The result holds a box or a function.
    NotData,
}

/// Why a run gave no result.
#[derive(Debug)]
pub enum Interrupt {
    GaveUp(Unsupported),
    /// The heap or the stack cannot grow.
    Full,
    Trapped(DefId),
    Stopped(RunError),
}

impl From<Unsupported> for Interrupt {
    fn from(reason: Unsupported) -> Interrupt {
        Interrupt::GaveUp(reason)
    }
}

impl From<TryReserveError> for Interrupt {
    fn from(_: TryReserveError) -> Interrupt {
        RunError::MemoryRefused.into()
    }
}

impl From<RunError> for Interrupt {
    fn from(error: RunError) -> Interrupt {
        Interrupt::Stopped(error)
    }
}
