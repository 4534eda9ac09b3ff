//! The one count of the compiler's work, which every pass adds to.
//!
//! Work is counted and not timed, so a verdict is the same on every machine. A unit stands for about a microsecond,
//! or for 160 bytes that are kept. A pass pays before it does the work, and stops once the meter is spent.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{Diagnostic, Span};

/// A step is the smallest thing that is counted, such as a visit to one node of a tree.
const STEPS_PER_UNIT: u64 = 16;
const BYTES_PER_STEP: u64 = 10;
const STACK_PER_LEVEL: usize = 2_000;
/// A limit up to the default allows no more memory than this. A higher one allows more in proportion.
const MAX_BYTES: u64 = 2 << 30;

/// A clone adds to the same count.
#[derive(Clone, Debug)]
pub struct Meter(Arc<Gauges>);

#[derive(Debug)]
struct Gauges {
    limit: u64,
    steps: AtomicU64,
    bytes: AtomicU64,
}

/// The meter has passed its limit, and stays so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

/// How deep a recursion is. It pays for its stack only when it goes deeper than it has been.
#[derive(Default)]
pub struct Depth {
    pub now: usize,
    deepest: usize,
}

impl Depth {
    /// Goes down a level, also if that spends the meter.
    pub fn enter(&mut self, meter: &Meter) -> Result<(), Spent> {
        self.now += 1;
        let new_levels = self.now.saturating_sub(self.deepest);
        self.deepest += new_levels;
        meter.allocate(new_levels * STACK_PER_LEVEL)
    }

    pub fn leave(&mut self) {
        self.now -= 1;
    }
}

impl Default for Meter {
    fn default() -> Meter {
        Meter::new(Meter::DEFAULT_LIMIT)
    }
}

impl Meter {
    pub const DEFAULT_LIMIT: u64 = 100_000_000;

    pub fn new(limit: u64) -> Meter {
        Meter(Arc::new(Gauges { limit, steps: AtomicU64::new(0), bytes: AtomicU64::new(0) }))
    }

    /// Pays for about this many microseconds.
    pub fn spend(&self, units: usize) -> Result<(), Spent> {
        self.step(units.saturating_mul(STEPS_PER_UNIT as usize))
    }

    /// Pays for this many small steps, which allocate nothing that lasts.
    pub fn step(&self, steps: usize) -> Result<(), Spent> {
        add(&self.0.steps, steps as u64);
        self.check()
    }

    /// Pays for memory that is kept, and for the time to fill it.
    pub fn allocate(&self, bytes: usize) -> Result<(), Spent> {
        add(&self.0.bytes, bytes as u64);
        self.step(bytes.div_ceil(BYTES_PER_STEP as usize))
    }

    pub fn is_spent(&self) -> bool {
        self.check().is_err()
    }

    pub fn check(&self) -> Result<(), Spent> {
        if self.used() > self.0.limit || self.is_out_of_memory() { Err(Spent) } else { Ok(()) }
    }

    /// In units.
    pub fn used(&self) -> u64 {
        self.0.steps.load(Relaxed).div_ceil(STEPS_PER_UNIT)
    }

    /// In units.
    pub fn left(&self) -> u64 {
        self.0.limit.saturating_sub(self.used())
    }

    /// How much more memory it can pay for.
    pub fn bytes_left(&self) -> u64 {
        let by_work = self.left().saturating_mul(STEPS_PER_UNIT * BYTES_PER_STEP);
        by_work.min(self.most_bytes().saturating_sub(self.0.bytes.load(Relaxed)))
    }

    /// The error for a meter that was spent on the text at `span`. `doing` ends the sentence "it was reached while".
    pub fn refusal(&self, span: Span, doing: &str) -> Diagnostic {
        self.limit_reached().label(span, format!("it was reached while {doing}"))
    }

    /// The same without a place.
    pub fn limit_reached(&self) -> Diagnostic {
        let limit = match self.is_out_of_memory() {
            true => format!("the limit on its work, which allows {} MiB of memory", self.most_bytes() >> 20),
            false => format!("the limit on its work, which is {}", self.0.limit),
        };
        Diagnostic::error(format!("the compiler reached {limit}")).help("`--max-work` sets the limit")
    }

    fn is_out_of_memory(&self) -> bool {
        let bytes = self.0.bytes.load(Relaxed);
        bytes > MAX_BYTES && bytes > self.most_bytes()
    }

    fn most_bytes(&self) -> u64 {
        MAX_BYTES.saturating_mul(self.0.limit.div_ceil(Meter::DEFAULT_LIMIT).max(1))
    }
}

/// One thread compiles at a time, so this need not lock. The gauges are atomic only so that a program can be shared.
fn add(gauge: &AtomicU64, amount: u64) {
    gauge.store(gauge.load(Relaxed).saturating_add(amount), Relaxed);
}
