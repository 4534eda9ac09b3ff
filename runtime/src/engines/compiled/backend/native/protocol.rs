//! What machine code and its host agree on: the words that they share, and the requests that the code makes.

use crate::DefId;
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::ir::flat::Budget;

/// The words just before the heap, where no address in a value can reach.
#[derive(Clone, Copy)]
pub enum Control {
    /// The way back to the host. Only the code reads and writes it.
    Link,
    /// The host's answer to a request that asks a question.
    Answer,
    /// A function that calls others makes a [`Request::Deepen`] if the stack pointer is below this.
    StackLimit,
    /// The steps of the idle rounds that were skipped since the last report.
    SkippedSteps,
    /// The beats since the last report that stood for no cost.
    FreeBeats,
    /// The length of the run's clock.
    Clock,
}

/// The room for the control words.
pub const CONTROL_WORDS: usize = 8;

const _: () = assert!((Control::Clock as usize) < CONTROL_WORDS);

/// How many *beats* there are between reports. A beat is a unit of cost, or a call or a round that had none.
pub const BEATS_PER_REPORT: i64 = 1 << 17;

/// Why the code hands control to its host. A request comes with three words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// The beats that are left, and the steps since the last report.
    Report,
    /// The same, and the run is over. Its results are where its arguments were.
    Finish,
    /// The same, and the run stops short. The third word is the limit of a trap that has one.
    Halt(Halt),
    /// The same, and a budget opens or closes. The third word is the limit of one that opens.
    Budget(Budget),
    /// The free list for this many fields is empty.
    Refill,
    /// Is the extent of this value at most this limit?
    Measure,
    /// Do the clocks last for a copy of this value, by the walk at this node? The third word says if it is in a cell.
    Walk,
    /// The stack pointer has come down to this.
    Deepen,
}

impl Request {
    /// The request's number in the low byte, and above that the definition that it names.
    pub fn code(self) -> u64 {
        let naming = |number: u64, definition: DefId| number | (definition.index() as u64) << 8;
        match self {
            Request::Report => 0,
            Request::Finish => 1,
            Request::Halt(Halt::Stuck) => 2,
            Request::Halt(Halt::Trap(definition)) => naming(3, definition),
            Request::Halt(Halt::TrapWithLimit(definition)) => naming(4, definition),
            Request::Budget(Budget::Open(definition)) => naming(5, definition),
            Request::Budget(Budget::Close { gave_cells }) => 6 + u64::from(gave_cells),
            Request::Refill => 8,
            Request::Measure => 9,
            Request::Walk => 10,
            Request::Deepen => 11,
        }
    }

    pub fn from_code(code: u64) -> Request {
        let definition = DefId::at((code >> 8) as usize);
        match code as u8 {
            0 => Request::Report,
            1 => Request::Finish,
            2 => Request::Halt(Halt::Stuck),
            3 => Request::Halt(Halt::Trap(definition)),
            4 => Request::Halt(Halt::TrapWithLimit(definition)),
            5 => Request::Budget(Budget::Open(definition)),
            number @ (6 | 7) => Request::Budget(Budget::Close { gave_cells: number == 7 }),
            8 => Request::Refill,
            9 => Request::Measure,
            10 => Request::Walk,
            11 => Request::Deepen,
            number => unreachable!("the code makes no request {number}"),
        }
    }
}

/// How many words the address in a value can reach: two to this power. It is cut to so many bits before each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reach(u32);

impl Reach {
    /// How far past an address the code may look: a cell has fewer fields than this.
    pub const SLACK: usize = 1 << 16;

    const SHORTEST: u32 = 20;
    const LONGEST: u32 = 31;
    /// How many there are.
    pub const COUNT: usize = (Reach::LONGEST - Reach::SHORTEST + 1) as usize;

    /// The end of the stack that is kept for the frames below the last test of its limit.
    pub const STACK_RESERVE: usize = 1 << 23;
    const LARGEST_STACK: u64 = 1 << 30;

    /// The shortest that covers a heap of this many bytes.
    pub fn covering(bytes: usize) -> Reach {
        let words = bytes.div_ceil(size_of::<u64>()).next_power_of_two();
        Reach(words.ilog2().clamp(Reach::SHORTEST, Reach::LONGEST))
    }

    /// One to try if the system refuses this. It is much shorter, to leave room for the rest of the process.
    pub fn shorter(self) -> Option<Reach> {
        (self.0 > Reach::SHORTEST).then(|| Reach(Reach::SHORTEST.max(self.0 - 3)))
    }

    pub fn index(self) -> usize {
        (self.0 - Reach::SHORTEST) as usize
    }

    pub fn words(self) -> u64 {
        1 << self.0
    }

    pub fn stack_bytes(self) -> usize {
        (self.words() * 4).min(Reach::LARGEST_STACK) as usize + Reach::STACK_RESERVE
    }
}
