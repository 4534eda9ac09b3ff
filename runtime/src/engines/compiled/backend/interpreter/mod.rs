//! Runs register code.

mod execute;

use std::cell::Cell;

use super::boundary::Call;
use super::charge::{Charge, WORK_PER_JUMP};
use super::code::{Code, WINDOW};
use crate::Data;
use crate::calculus::meter::{Meter, Progress};
use crate::engines::compiled::interrupt::Interrupt;

type Heap<'a> = super::heap::Heap<'a, Vec<u64>>;

/// A thread keeps its heap and its stack for the next run, unless they have grown past this many words.
const KEPT_WORDS: usize = 1 << 19;

thread_local! {
    static IDLE_MEMORY: Cell<Option<[Vec<u64>; 2]>> = const { Cell::new(None) };
}

/// The result, or `None` after about `patience` jumps, calls and returns. Adds how many there were to `transfers`.
pub fn run(
    code: &Code,
    call: Call,
    meter: &mut Meter,
    patience: u64,
    transfers: &mut u64,
) -> Result<Option<Data>, Interrupt> {
    let idle = IDLE_MEMORY.try_with(Cell::take).ok().flatten();
    let [words, mut stack] = idle.unwrap_or_else(|| [Vec::new(), vec![0; 2 * WINDOW]]);
    let heap = Heap::new(words, call.shapes, meter.memory_limit())?;
    let mut machine = Machine { heap, meter, patience, transfers: 0 };
    let result = machine.run(code, call, &mut stack);
    *transfers += machine.transfers;
    if machine.heap.words.len() <= KEPT_WORDS && stack.len() == 2 * WINDOW {
        machine.heap.clear();
        let _ = IDLE_MEMORY.try_with(|idle| idle.set(Some([machine.heap.words, stack])));
    }
    result
}

struct Machine<'a, 'm> {
    heap: Heap<'a>,
    meter: &'a mut Meter<'m>,
    patience: u64,
    transfers: u64,
}

impl Machine<'_, '_> {
    fn run(&mut self, code: &Code, call: Call, stack: &mut Vec<u64>) -> Result<Option<Data>, Interrupt> {
        call.load(&mut self.heap)?;
        let (frame, parameters, results) = (call.shapes.frame(), call.parameter_words(), call.signature.result_words());
        stack[1..][..parameters].copy_from_slice(&self.heap.words[frame..][..parameters]);
        if !self.interpret(code, call, stack)? {
            return Ok(None);
        }
        self.heap.words[frame..][..results].copy_from_slice(&stack[1..][..results]);
        call.unload(&self.heap, self.meter).map(Some)
    }

    /// Tells the meter what is owed, the steps of skipped rounds, the new transfers, and the memory in use.
    #[inline(never)]
    fn report(&mut self, owed: Charge, skipped: u64, transfers: u64, stack_bytes: usize) -> Result<(), Interrupt> {
        let [steps, cost] = [owed.steps, owed.cost].map(|count| count.max(0).cast_unsigned());
        self.transfers += transfers;
        let work = transfers * WORK_PER_JUMP;
        Ok(self
            .meter
            .report(Progress { steps: steps.saturating_add(skipped), cost, work }, self.heap.bytes() + stack_bytes)?)
    }
}
