//! Recursion that cannot overflow the stack.

/// Small enough that shallow work on a thread of 128 KB needs no new segment.
const RED_ZONE: usize = 80 * 1024;
const ROOM: usize = 2 * 1024 * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Runs a whole pass with plenty of stack, so that on a small one it changes segments once and not at every turn.
#[doc(hidden)]
pub fn roomy<T>(pass: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM, SEGMENT, pass)
}
