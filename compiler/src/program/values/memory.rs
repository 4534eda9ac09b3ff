//! How much memory values may take, and growth that fails cleanly.

use std::collections::TryReserveError;

use soft_runtime::{Piece, RunError};

use crate::program::Limits;
use crate::report::Error;

/// What the arguments may take under any limit, so that under a small one a large argument is still refused for its cost.
const FIXED_BYTES: usize = 48 << 20;

/// The bytes that one form of a value may take.
#[derive(Clone, Copy)]
pub struct Room {
    bytes: usize,
    /// The limit on memory that they come from.
    limit: usize,
}

/// Why there is no more memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    Limit(usize),
    System,
}

impl Room {
    pub const UNLIMITED: Room = Room::exactly(usize::MAX);

    pub const fn exactly(limit: usize) -> Room {
        Room { bytes: limit, limit }
    }

    /// For the core data of the arguments. A piece takes about one word of the heap, so what the heap has room for is not refused here.
    pub(super) fn for_pieces(limit: usize) -> Room {
        Room { bytes: limit.saturating_mul(size_of::<Piece>() / size_of::<u64>()).max(FIXED_BYTES), limit }
    }

    pub fn bytes(self) -> usize {
        self.bytes
    }

    /// What is left after `bytes`.
    #[inline]
    pub fn less(self, bytes: usize) -> Result<Room, Exhausted> {
        Ok(Room { bytes: self.bytes.checked_sub(bytes).ok_or(Exhausted::Limit(self.limit))?, ..self })
    }
}

impl Limits {
    /// For the text of the arguments and their nodes.
    pub(crate) fn room_for_reading(&self) -> Room {
        Room { bytes: self.memory.max(FIXED_BYTES), limit: self.memory }
    }
}

impl Exhausted {
    pub fn in_arguments(self) -> Error {
        self.with_note("its arguments alone need more")
    }

    pub(super) fn in_result(self) -> Error {
        self.with_note("its result needs more, once it is written out")
    }

    fn with_note(self, note: &str) -> Error {
        let mut error = Error::from(match self {
            Exhausted::Limit(limit) => RunError::OutOfMemory { limit },
            Exhausted::System => RunError::MemoryRefused,
        });
        error.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.notes.push(note.into()));
        error
    }
}

impl From<TryReserveError> for Exhausted {
    fn from(_: TryReserveError) -> Exhausted {
        Exhausted::System
    }
}

impl From<smallvec::CollectionAllocErr> for Exhausted {
    fn from(_: smallvec::CollectionAllocErr) -> Exhausted {
        Exhausted::System
    }
}

/// Pushes onto a vector whose length the input decides.
#[inline]
pub(super) fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), Exhausted> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}
