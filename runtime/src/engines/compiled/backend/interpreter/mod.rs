//! Runs register code.

mod execute;
mod heap;
mod transfer;

use self::heap::{Full, Heap};
use crate::Data;
use crate::calculus::meter::Meter;
use crate::engines::compiled::backend::code::Code;
use crate::engines::compiled::ir::flat::Detours;
use crate::engines::compiled::optimiser::layout::Layouts;
use crate::engines::compiled::{Interrupt, Unsupported};

pub fn run(
    code: &Code,
    layouts: &Layouts,
    detours: &Detours,
    arguments: &[Data],
    meter: &mut Meter,
) -> Result<Data, Interrupt> {
    let heap = Heap::new(&layouts.kinds, detours, meter.memory_limit());
    let mut machine = Machine { layouts, heap, meter };
    let slots = machine.load(arguments)?;
    let result = machine.interpret(code, &slots, layouts.slots(layouts.types.result).len())?;
    machine.unload(&result, arguments)
}

struct Machine<'a, 'm> {
    layouts: &'a Layouts,
    heap: Heap,
    meter: &'a mut Meter<'m>,
}

impl Machine<'_, '_> {
    /// Tells the meter of new steps, and of the memory in use: the heap and `other_bytes`.
    #[cold]
    fn report(&mut self, steps: u64, other_bytes: usize) -> Result<(), Interrupt> {
        Ok(self.meter.report(steps, size_of_val(&self.heap.words[..]) + other_bytes)?)
    }
}

impl From<Full> for Interrupt {
    fn from(Full: Full) -> Interrupt {
        Interrupt::Full
    }
}
