//! The loop that carries out instructions. The stack is a vector, so recursion is limited by memory alone.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use super::{Heap, Machine};
use crate::WordOp;
use crate::calculus::word::Answer;
use crate::engines::compiled::backend::boundary::Call;
use crate::engines::compiled::backend::charge::{Charge, change_budgets};
use crate::engines::compiled::backend::code::{Chain, Code, DONE, Instruction, Register, WINDOW};
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::backend::heap::{Full, MAX_WORDS};
use crate::engines::compiled::interrupt::Interrupt;
use crate::engines::compiled::ir::ENTRY;
use crate::engines::compiled::ir::flat::{self, KindId, kind_of};

/// How many jumps, calls and returns there are between reports to the meter.
const TRANSFERS_PER_REPORT: i64 = 1 << 14;

struct Window<'a>(&'a mut [u64; WINDOW]);

impl Window<'_> {
    #[inline(always)]
    fn at(stack: &mut [u64], base: usize) -> Window<'_> {
        Window(stack[base..].first_chunk_mut().expect("a call leaves room for a window"))
    }
}

impl Index<Register> for Window<'_> {
    type Output = u64;

    #[inline(always)]
    fn index(&self, register: Register) -> &u64 {
        &self.0[usize::from(register)]
    }
}

impl IndexMut<Register> for Window<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut u64 {
        &mut self.0[usize::from(register)]
    }
}

impl Machine<'_, '_> {
    /// Runs the entry function on the stack's first window, where it leaves its results. False if patience ran out.
    pub(super) fn interpret(&mut self, code: &Code, call: Call, stack: &mut Vec<u64>) -> Result<bool, Interrupt> {
        let instructions = &code.instructions[..];
        stack[0] = DONE.into();
        let (mut next, mut base) = (code.entries[ENTRY] as usize, 1);
        let mut r = Window::at(stack, base);
        let (mut owed, mut skipped, mut countdown) = (Charge::default(), 0_u64, TRANSFERS_PER_REPORT);

        macro_rules! report {
            () => {
                self.report(
                    owed,
                    skipped,
                    (TRANSFERS_PER_REPORT - countdown).cast_unsigned(),
                    base * size_of::<u64>(),
                )?;
            };
        }
        macro_rules! settle {
            () => {
                report!();
                if self.transfers >= self.patience {
                    return Ok(false);
                }
                let credit = Charge { steps: owed.steps.min(0), cost: owed.cost.min(0) };
                (owed, skipped, countdown) = (credit, 0, TRANSFERS_PER_REPORT);
            };
        }
        macro_rules! transfer {
            ($target:expr, $charge:expr) => {{
                next = $target as usize;
                owed = owed + $charge;
                countdown -= 1;
                if countdown <= 0 {
                    settle!();
                }
            }};
        }
        macro_rules! halt {
            ($interrupt:expr, $charge:expr) => {{
                owed = owed + $charge;
                report!();
                return Err($interrupt);
            }};
        }
        macro_rules! call {
            ($target:expr, $window:expr, $charge:expr) => {{
                r[$window - 1] = next as u64 | u64::from($window) << 32;
                transfer!($target, $charge);
                base += usize::from($window);
                if base + WINDOW > stack.len() {
                    self.grow(stack)?;
                }
                r = Window::at(stack, base);
            }};
        }
        macro_rules! require {
            ($test:expr, $otherwise:expr) => {
                if !$test {
                    next = $otherwise as usize;
                    continue;
                }
            };
        }

        loop {
            let instruction = &instructions[next];
            next += 1;
            match *instruction {
                Instruction::Done => break,
                Instruction::Halt { reason, limit, charge } => halt!(reason.interrupt(r[limit]), charge),
                Instruction::Budget { budget, limit, charge } => {
                    owed = owed + charge;
                    settle!();
                    change_budgets(self.meter, budget, r[limit]);
                }
                Instruction::Work(work) => countdown -= i64::from(work),
                Instruction::Recall { to, constant } => {
                    r[to] = self.heap.words[call.shapes.constant(constant as usize)];
                    self.heap.share(r[to]);
                }
                Instruction::Keep { from, constant } => {
                    self.heap.words[call.shapes.constant(constant as usize)] = r[from];
                }
                Instruction::Load { to, bits } => r[to] = bits,
                Instruction::Clock { to } => r[to] = call.clock,
                Instruction::Move { to, from } => r[to] = r[from],
                Instruction::Share(register) => self.heap.share(r[register]),
                Instruction::Release(register) => self.heap.release(r[register]),
                Instruction::Tick { to, from, charge } => match r[from].checked_sub(1) {
                    Some(fewer) => r[to] = fewer,
                    None => halt!(Halt::Stuck.interrupt(0), charge),
                },

                Instruction::Add { to, a, b } => r[to] = compute(WordOp::Add, r[a], r[b]),
                Instruction::Subtract { to, a, b } => r[to] = compute(WordOp::Subtract, r[a], r[b]),
                Instruction::Multiply { to, a, b } => r[to] = compute(WordOp::Multiply, r[a], r[b]),
                Instruction::AddConstant { to, a, b } => r[to] = compute(WordOp::Add, r[a], b),
                Instruction::MultiplyConstant { to, a, b } => r[to] = compute(WordOp::Multiply, r[a], b),
                Instruction::DivideConstant { to, a, b } => r[to] = compute(WordOp::Divide, r[a], b),
                Instruction::RemainderConstant { to, a, b } => r[to] = compute(WordOp::Remainder, r[a], b),
                Instruction::Compute { op, to, a, b } => r[to] = compute(op, r[a], r[b]),

                Instruction::Construct { to, kind, ref fields } => r[to] = construct(&mut self.heap, &r, kind, fields)?,
                Instruction::Unpack { from, ref fields } => unpack(&mut self.heap, &mut r, from, fields),
                Instruction::Append { chain, kind, hole, ref fields } => {
                    let cell = construct(&mut self.heap, &r, kind, fields)?;
                    link(&mut self.heap, &mut r, chain, cell);
                    r[chain.hole] = flat::address_of(cell) as u64 + 1 + u64::from(hole);
                }
                Instruction::Finish { chain, value } => {
                    let last = r[value];
                    link(&mut self.heap, &mut r, chain, last);
                    r[value] = r[chain.head];
                }

                Instruction::Match { from, kind, ref fields, otherwise } => {
                    require!(kind_of(r[from]) == kind, otherwise);
                    unpack(&mut self.heap, &mut r, from, fields);
                }
                Instruction::Compare { a, b, holds, otherwise } => require!(holds.hold(r[a], r[b]), otherwise),
                Instruction::CompareConstant { a, b, holds, otherwise } => require!(holds.hold(r[a], b), otherwise),
                Instruction::Within { ref values, limit, otherwise } => {
                    require!(values.iter().all(|&value| self.heap.is_within(r[value], r[limit])), otherwise)
                }
                Instruction::Walks { value, node, is_in_cell, otherwise } => {
                    let walk = (node as usize, is_in_cell);
                    let (lasts, work) = call.walks.lasts(&mut self.heap, walk, r[value], call.clock);
                    countdown -= work.cast_signed();
                    require!(lasts, otherwise);
                }

                Instruction::Jump { target, charge } => transfer!(target, charge),
                Instruction::Next { counter, target, charge } => {
                    r[counter] -= 1;
                    transfer!(if r[counter] == 0 { next } else { target as usize }, charge);
                }
                Instruction::Idle { counter, steps_per_round } => {
                    skipped = skipped.saturating_add((r[counter] - 1).saturating_mul(steps_per_round));
                    r[counter] = 1;
                }
                Instruction::Call { target, window, charge } => call!(target, window, charge),
                Instruction::Invoke { window, charge } => {
                    call!(code.closures[usize::from(kind_of(r[window]))], window, charge)
                }
                Instruction::Return { charge } => {
                    let way_back = stack[base - 1];
                    transfer!(way_back as u32, charge);
                    base -= (way_back >> 32) as usize;
                    r = Window::at(stack, base);
                }
            }
        }
        report!();
        Ok(true)
    }

    #[cold]
    fn grow(&mut self, stack: &mut Vec<u64>) -> Result<(), Interrupt> {
        self.report(Charge::default(), 0, 0, size_of_val(&stack[..]))?;
        if stack.len() + WINDOW > MAX_WORDS {
            return Err(Full::Limit.into());
        }
        stack.try_reserve(WINDOW)?;
        stack.resize(stack.len() + WINDOW, 0);
        Ok(())
    }
}

#[inline(always)]
fn compute(op: WordOp, a: u64, b: u64) -> u64 {
    // The last constructor of a type has the tag 0, and the first kinds are their own tags.
    let constructor = |tag| flat::value(tag, 0);
    match op.apply(a.cast_signed(), b.cast_signed()) {
        Answer::Word(word) | Answer::Copies(word) | Answer::Boxed(word) => word.cast_unsigned(),
        Answer::Bool(true) | Answer::Order(Ordering::Greater) => constructor(0),
        Answer::Bool(false) | Answer::Order(Ordering::Equal) => constructor(1),
        Answer::Order(Ordering::Less) => constructor(2),
    }
}

/// Evaluates `$body` with the usual lengths of `$fields` known to the compiler, which then unrolls the loops over them.
macro_rules! unrolled {
    ($fields:ident, $body:expr) => {
        match $fields.len() {
            2 => $body,
            3 => $body,
            1 => $body,
            _ => $body,
        }
    };
}

#[inline(always)]
fn construct(heap: &mut Heap, r: &Window, kind: KindId, fields: &[Register]) -> Result<u64, Full> {
    unrolled!(fields, {
        let (address, cell) = heap.allocate(fields.len())?;
        cell.iter_mut().zip(fields).for_each(|(field, register)| *field = r[*register]);
        Ok(flat::value(kind, address as u32))
    })
}

#[inline(always)]
fn unpack(heap: &mut Heap, r: &mut Window, from: Register, fields: &[Register]) {
    unrolled!(
        fields,
        if !fields.is_empty() {
            heap.unpack(r[from], fields.len(), |cell| {
                fields.iter().zip(cell).for_each(|(register, field)| r[*register] = *field)
            });
        }
    );
}

/// Puts `value` in the last hole of a chain.
#[inline(always)]
fn link(heap: &mut Heap, r: &mut Window, chain: Chain, value: u64) {
    match r[chain.hole] {
        0 => r[chain.head] = value,
        hole => heap.words[hole as usize] = value,
    }
}
