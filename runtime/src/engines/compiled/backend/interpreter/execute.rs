//! The loop that carries out instructions. The stack is a vector, so recursion is limited by memory alone.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use super::heap::{Full, Heap, MAX_WORDS};
use super::{Interrupt, Machine, Unsupported};
use crate::WordOp;
use crate::calculus::word::Answer;
use crate::engines::compiled::backend::code::{Chain, Code, HALT, Instruction, Register};
use crate::engines::compiled::ir::ENTRY;
use crate::engines::compiled::ir::flat::{self, KindId, Label, kind_of};

/// Every register is in a window of this size, so reading one needs no check.
const WINDOW: usize = Register::MAX as usize + 1;

/// How many jumps, calls and returns there are between reports to the meter.
const TRANSFERS_PER_REPORT: u32 = 1 << 14;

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
    /// Runs the entry function on `arguments`, and gives the `width` slots of its result.
    pub(super) fn interpret(&mut self, code: &Code, arguments: &[u64], width: usize) -> Result<Vec<u64>, Interrupt> {
        let instructions = &code.instructions[..];
        let mut stack = vec![0; 2 * WINDOW];
        stack[0] = HALT.into();
        stack[1..][..arguments.len()].copy_from_slice(arguments);
        let (mut next, mut base) = (code.entries[ENTRY] as usize, 1);
        let mut r = Window::at(&mut stack, base);
        let (mut unreported, mut skipped, mut countdown) = (0_i64, 0_u64, TRANSFERS_PER_REPORT);

        macro_rules! transfer {
            ($target:expr, $steps:expr) => {{
                next = $target as usize;
                unreported += $steps;
                countdown -= 1;
                if countdown == 0 {
                    let steps = unreported.max(0);
                    self.report(skipped.saturating_add(steps.cast_unsigned()), base * size_of::<u64>())?;
                    (unreported, skipped, countdown) = (unreported - steps, 0, TRANSFERS_PER_REPORT);
                }
            }};
        }
        macro_rules! call {
            ($target:expr, $window:expr, $steps:expr) => {{
                r[$window - 1] = next as u64 | u64::from($window) << 32;
                transfer!($target, $steps);
                base += usize::from($window);
                if base + WINDOW > stack.len() {
                    self.grow(&mut stack)?;
                }
                r = Window::at(&mut stack, base);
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
                Instruction::Halt => break,
                Instruction::Stuck => return Err(Unsupported::Stuck.into()),
                Instruction::Load { to, bits } => r[to] = bits,
                Instruction::Move { to, from } => r[to] = r[from],
                Instruction::Share(register) => self.heap.share(r[register]),
                Instruction::Release(register) => self.heap.release(r[register]),
                Instruction::Tick { to, from } => r[to] = r[from].checked_sub(1).ok_or(Unsupported::Stuck)?,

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
                    require!(values.iter().all(|&value| self.heap.is_within(r[value], limit)), otherwise)
                }

                Instruction::Jump { target, steps } => transfer!(target, steps),
                Instruction::Next { counter, target, steps } => {
                    r[counter] -= 1;
                    transfer!(if r[counter] == 0 { next } else { target as usize }, steps);
                }
                Instruction::Idle { counter, steps_per_round } => {
                    skipped = skipped.saturating_add((r[counter] - 1).saturating_mul(steps_per_round));
                    r[counter] = 1;
                }
                Instruction::Call { target, window, steps } => call!(target, window, steps),
                Instruction::Invoke { window, steps } => {
                    let Label::Function(function) = self.layouts.kinds[usize::from(kind_of(r[window]))].label else {
                        unreachable!("only a closure has the type of a function")
                    };
                    call!(code.entries[function], window, steps);
                }
                Instruction::Return { steps } => {
                    let way_back = stack[base - 1];
                    transfer!(way_back as u32, steps);
                    base -= (way_back >> 32) as usize;
                    r = Window::at(&mut stack, base);
                }
            }
        }
        self.report(skipped.saturating_add(unreported.cast_unsigned()), 0)?;
        Ok(stack[1..][..width].to_vec())
    }

    #[cold]
    fn grow(&mut self, stack: &mut Vec<u64>) -> Result<(), Interrupt> {
        self.report(0, size_of_val(&stack[..]))?;
        if stack.len() + WINDOW > MAX_WORDS || stack.try_reserve(WINDOW).is_err() {
            return Err(Full.into());
        }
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
