//! Runs machine code, and serves its requests.

use std::cell::Cell;
use std::mem;

use corosensei::stack::{DefaultStack, Stack};

use super::protocol::{BEATS_PER_REPORT, Control, Reach, Request};
use super::refused::Refused;
use super::sandbox::{Lease, MachineCode, Region, Session};
use crate::calculus::meter::{Meter, Progress};
use crate::engines::compiled::backend::boundary::Call;
use crate::engines::compiled::backend::charge::{WORK_PER_JUMP, change_budgets};
use crate::engines::compiled::backend::heap::{DYING, Full, Heap, Words};
use crate::engines::compiled::interrupt::Interrupt;
use crate::{Data, RunError};

/// How far the stack grows between looks at the memory limit.
const STACK_STEP: usize = 1 << 16;

/// A thread keeps its workspace for the next run, unless this much of it has been touched.
const KEPT_BYTES: usize = 1 << 22;

/// A heap grows to this size before dead cells are freed, so a short run never spends time on them.
const UNSWEPT_BYTES: usize = 1 << 13;

thread_local! {
    static IDLE_WORKSPACE: Cell<Option<Workspace>> = const { Cell::new(None) };
}

/// The memory for one run at a time.
pub struct Workspace {
    region: Region,
    stack: DefaultStack,
}

impl Workspace {
    pub fn take(reach: Reach) -> Result<Workspace, Refused> {
        match IDLE_WORKSPACE.try_with(Cell::take).ok().flatten().filter(|idle| idle.region.reach() == reach) {
            Some(idle) => Ok(idle),
            None => Ok(Workspace { region: Region::reserve(reach)?, stack: DefaultStack::new(reach.stack_bytes())? }),
        }
    }

    /// Its heap must hold only zeros.
    pub fn keep(self) {
        let _ = IDLE_WORKSPACE.try_with(|idle| idle.set(Some(self)));
    }
}

impl Words for Lease<'_> {
    fn grow(&mut self, _: usize) -> Result<(), Full> {
        Err(Full::Limit)
    }
}

/// `None` if the run lacked memory that the interpreter may have: its frames are smaller, and its heap is not fixed.
pub fn run(code: &MachineCode, call: Call, meter: &mut Meter) -> Result<Option<Data>, Interrupt> {
    let Ok(mut workspace) = Workspace::take(code.reach()) else { return Ok(None) };
    let stack_top = workspace.stack.base().get();
    let (mut session, lease) = Session::new(code, &mut workspace.region, &mut workspace.stack);
    let heap = Heap::new(lease, call.shapes, meter.memory_limit())?;
    let mut host = Host { heap, meter, stack_top, stack_bytes: 0, reach: code.reach() };
    let result = host.serve(&mut session, call);
    let (heap_bytes, stack_bytes) = (host.heap.bytes(), host.stack_bytes);
    let is_cramped = code.reach() < Reach::covering(host.meter.memory_limit()) || stack_bytes > heap_bytes / 8;
    drop(session);
    if heap_bytes + stack_bytes < KEPT_BYTES {
        host.heap.clear();
        workspace.keep();
    }
    match result {
        Err(Interrupt::Full | Interrupt::Stopped(RunError::OutOfMemory { .. })) if is_cramped => Ok(None),
        result => result.map(Some),
    }
}

struct Host<'a, 'm> {
    heap: Heap<'a, Lease<'a>>,
    meter: &'a mut Meter<'m>,
    reach: Reach,
    stack_top: usize,
    /// The deepest that the stack is known to have been.
    stack_bytes: usize,
}

impl Host<'_, '_> {
    fn serve(&mut self, session: &mut Session, call: Call) -> Result<Data, Interrupt> {
        call.load(&mut self.heap)?;
        let stack_limit = (self.stack_top - STACK_STEP) as u64;
        for (word, value) in [
            (Control::StackLimit, stack_limit),
            (Control::Clock, call.clock),
            (Control::FreeBeats, 0),
            (Control::SkippedSteps, 0),
        ] {
            *self.heap.words.control(word) = value;
        }
        loop {
            let [request, a, b, c] = session.resume(&mut self.heap.words);
            match Request::from_code(request) {
                Request::Report => self.report(a, b)?,
                Request::Finish => return self.report(a, b).and_then(|()| call.unload(&self.heap, self.meter)),
                Request::Halt(halt) => return self.report(a, b).and(Err(halt.interrupt(c))),
                Request::Budget(budget) => self.report(a, b).map(|()| change_budgets(self.meter, budget, c))?,
                Request::Refill => self.refill(a as usize)?,
                Request::Measure => *self.heap.words.control(Control::Answer) = self.heap.is_within(a, b).into(),
                Request::Walk => {
                    let (lasts, jumps) = call.walks.lasts(&mut self.heap, (b as usize, c != 0), a, call.clock);
                    *self.heap.words.control(Control::Answer) = lasts.into();
                    self.meter.report(Progress { work: jumps * WORK_PER_JUMP, ..Progress::default() }, 0)?;
                }
                Request::Deepen => self.deepen(a as usize)?,
            }
        }
    }

    fn report(&mut self, beats_left: u64, steps: u64) -> Result<(), Interrupt> {
        let [free_beats, skipped] =
            [Control::FreeBeats, Control::SkippedSteps].map(|word| mem::take(self.heap.words.control(word)));
        let beats = (BEATS_PER_REPORT - beats_left.cast_signed()).cast_unsigned();
        let progress =
            Progress { steps: steps.saturating_add(skipped), cost: beats - free_beats, work: beats * WORK_PER_JUMP };
        Ok(self.meter.report(progress, self.heap.bytes() + self.stack_bytes)?)
    }

    fn refill(&mut self, fields: usize) -> Result<(), Full> {
        if self.heap.bytes() > UNSWEPT_BYTES.min(self.meter.memory_limit() / 2) {
            let dying = mem::take(&mut self.heap.words[DYING]);
            self.heap.free_chain(dying);
        }
        self.heap.stock(fields)
    }

    fn deepen(&mut self, stack_pointer: usize) -> Result<(), Interrupt> {
        self.stack_bytes = self.stack_top - stack_pointer;
        if self.stack_bytes + Reach::STACK_RESERVE > self.reach.stack_bytes() {
            return Err(Full::Limit.into());
        }
        *self.heap.words.control(Control::StackLimit) = (stack_pointer - STACK_STEP) as u64;
        Ok(self.meter.report(Progress::default(), self.heap.bytes() + self.stack_bytes)?)
    }
}
