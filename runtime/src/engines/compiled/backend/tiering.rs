//! Decides when a program is worth machine code.
//!
//! Runs are interpreted until, between them, they have taken a fair part of the time that compiling would. The run that
//! gets there starts again as machine code. It has no effects, so all that is lost is that bounded amount of time.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::boundary::Call;
use super::code::Code;
use super::native::{self, MachineCode, Reach};
use super::ownership::Operand;
use super::{Compile, Finished, interpreter};
use crate::calculus::meter::Meter;
use crate::engines::compiled::interrupt::Interrupt;
use crate::engines::compiled::ir::flat::Program;
use crate::roomy;

/// The interpreter's jumps, calls and returns that pay for compiling anything, and each statement more.
const TRANSFERS_TO_START: u64 = 100_000;
const TRANSFERS_PER_STATEMENT: u64 = 500;

pub struct Tiering {
    program: Program<Operand>,
    threshold: u64,
    /// The transfers that have been interpreted so far.
    transfers: AtomicU64,
    /// For each size of heap that a run's memory limit has asked for. Holds `None` if machine code was refused.
    machine_code: [OnceLock<Option<MachineCode>>; Reach::COUNT],
}

impl Tiering {
    pub fn new(program: Program<Operand>) -> Tiering {
        let mut statements = 0;
        program.functions.iter().for_each(|it| it.walk(&mut |block| statements += block.statements.len() as u64));
        let threshold = TRANSFERS_TO_START + TRANSFERS_PER_STATEMENT * statements;
        Tiering { program, threshold, transfers: AtomicU64::new(0), machine_code: Default::default() }
    }

    /// `None` leaves the whole run to the interpreter.
    pub fn run(
        &self,
        code: &Code,
        call: Call,
        compile: Compile,
        meter: &mut Meter,
    ) -> Result<Option<Finished>, Interrupt> {
        if compile == Compile::Never {
            return Ok(None);
        }
        let reach = Reach::covering(meter.memory_limit());
        let machine_code = &self.machine_code[reach.index()];
        if compile == Compile::WhenItPays && machine_code.get().is_none() {
            let patience = self.threshold.saturating_sub(self.transfers.load(Relaxed));
            // Large arguments foretell a long run, and are not worth loading twice.
            if call.arguments.iter().map(|argument| argument.pieces().len() as u64).sum::<u64>() < patience {
                let mut transfers = 0;
                let value = interpreter::run(code, call, meter, patience, &mut transfers);
                self.transfers.fetch_add(transfers, Relaxed);
                if let Some(value) = value? {
                    return Ok(Some(Finished { value, is_native: false }));
                }
                meter.reset();
            }
        }
        let compile =
            || roomy(|| native::compile(&self.program, call.shapes, call.signature.result_words(), reach).ok());
        let Some(machine_code) = machine_code.get_or_init(compile) else { return Ok(None) };
        let value = native::run(machine_code, call, meter)?;
        if value.is_none() {
            meter.reset();
        }
        Ok(value.map(|value| Finished { value, is_native: true }))
    }
}
