//! What machine code and its host agree on: the words at the start of the heap, and the requests that the code makes.

use crate::engines::compiled::backend::heap::RESERVED_WORDS;

/// The last cell whose count fell to zero. Its header is the one before. The host frees them when it runs short.
pub const DYING: usize = 1;
/// The host's answer to [`Request::Measure`].
pub const ANSWER: usize = 2;
/// A function that calls others makes a [`Request::Deepen`] if the stack pointer is below this.
pub const STACK_LIMIT: usize = 3;
/// The steps of the idle rounds that were skipped since the last report.
pub const SKIPPED_STEPS: usize = 4;
/// The beats since the last report that stood for no cost.
pub const FREE_BEATS: usize = 5;
/// The length of the run's clock.
pub const CLOCK: usize = 6;

const _: () = assert!(CLOCK < RESERVED_WORDS);

/// How many *beats* there are between reports. A beat is a unit of cost, or a call or a round that had none.
pub const BEATS_PER_REPORT: i64 = 1 << 17;

/// Why the code hands control to its host. A request comes with three words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// The beats that are left, and the steps since the last report.
    Report,
    /// The same, and the run is over. Its results are where its arguments were.
    Finish,
    /// The same, and the run has come to `stuck`.
    Stuck,
    /// The same, and the run has come to the trap whose index is the third word.
    Trap,
    /// The free list for this many fields is empty.
    Refill,
    /// Is the extent of this value at most this limit?
    Measure,
    /// The stack pointer has come down to this.
    Deepen,
}

impl Request {
    pub fn from_code(code: u64) -> Request {
        use Request::{Deepen, Finish, Measure, Refill, Report, Stuck, Trap};
        [Report, Finish, Stuck, Trap, Refill, Measure, Deepen][code as usize]
    }
}

/// How many words the address in a value can reach. It is cut to so many bits before each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// All 32 bits, which takes no instruction.
    Full,
    /// For a process whose address space is limited.
    Short,
}

impl Reach {
    /// How far past an address the code may look: a cell has fewer fields than this.
    pub const SLACK: usize = 1 << 16;

    pub fn words(self) -> u64 {
        match self {
            Reach::Full => 1 << 32,
            Reach::Short => 1 << 24,
        }
    }

    pub fn stack_bytes(self) -> usize {
        match self {
            Reach::Full => 1 << 30,
            Reach::Short => 1 << 26,
        }
    }
}
