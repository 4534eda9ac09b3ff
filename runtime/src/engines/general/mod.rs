//! The general fast machine: Krivine's call-by-name machine, extended to boxes and to reduction under binders.
//!
//! It normalizes any well-formed term. A variable of a λ is used at most once, so call by name repeats no work that the
//! paper's rules would not, needs no updates, and lets a value be moved instead of copied. Only the contents of a box
//! are shared. Commutations cost nothing: the body of a blocked `let` simply goes on with the rest of the stack.

mod arithmetic;
mod constants;
mod frames;
mod read_data;
mod read_normal_form;
mod templates;

pub(crate) use frames::ADDRESSABLE_BYTES;
pub(crate) use read_data::data;
pub(crate) use read_normal_form::normal_form;

use crate::calculus::meter::{Meter, Progress};
use crate::calculus::plain::Call;
use crate::{RunError, WordOp};
use constants::Input;
use frames::{Closure, Frame, Heap};
use templates::{Builtins, Code, Instruction, Template};

/// How much work may pass between two reports to the meter.
const STEPS_PER_REPORT: u64 = 1 << 16;
const BYTES_PER_REPORT: usize = 1 << 16;

/// What surrounds the term in hand, innermost last.
#[derive(Clone, Copy)]
enum Context {
    /// `□ t`.
    Argument(Closure),
    /// `let □ be !x in t`.
    Body(Closure),
    /// `#op □`, with the operation's term, and its first operand if that is already a word.
    Operand(WordOp, Option<Frame>),
}

struct Machine<'a, 'm> {
    code: &'a Code<'a>,
    builtins: Builtins,
    inputs: Vec<Input<'a>>,
    is_pure: bool,
    heap: Heap,
    stack: Vec<Context>,
    /// The terms of the operations that have a `Context::Operand` on the stack.
    waiting: Vec<Template>,
    /// The closures that are yet to be erased.
    garbage: Vec<Closure>,
    meter: &'a mut Meter<'m>,
    /// Steps and charges that are not yet reported.
    steps: u64,
    charges: u64,
    /// The size that the heap may reach before the next report.
    next_report: usize,
    result_bytes: usize,
}

/// Gives `read` a machine with the arguments on its stack, and the entry.
fn with_machine<T>(
    call: Call,
    meter: &mut Meter,
    read: impl FnOnce(&mut Machine, Closure) -> Result<T, RunError>,
) -> Result<T, RunError> {
    let mut code = Code::compile(call.plain);
    let builtins = code.add_builtins();
    let inputs = call.arguments.iter().enumerate().map(|(index, data)| Input::new(index, data, &mut code)).collect();
    let mut machine = Machine {
        code: &code,
        builtins,
        inputs,
        is_pure: call.is_pure,
        heap: Heap::new(code.largest_frame),
        stack: Vec::new(),
        waiting: Vec::new(),
        garbage: Vec::new(),
        meter,
        steps: 0,
        charges: 0,
        next_report: 0,
        result_bytes: 0,
    };
    for index in (0..call.arguments.len()).rev() {
        let argument = machine.input(index, 0);
        machine.stack.push(Context::Argument(argument));
    }
    let entry = machine.instantiate(code.globals[call.entry.index()]);
    let result = read(&mut machine, entry)?;
    machine.report()?;
    Ok(result)
}

impl<'a> Machine<'a, '_> {
    /// Runs until no rule applies between the term in hand and the top of the stack, and returns that term.
    fn run(&mut self, start: Closure) -> Result<Closure, RunError> {
        let instructions = self.code.instructions.as_slice();
        let Closure { mut code, mut frame } = start;
        loop {
            match instructions[code as usize] {
                Instruction::Var(slot) => {
                    let value = self.heap.take(frame, slot);
                    self.heap.release(frame);
                    Closure { code, frame } = value;
                    continue;
                }
                Instruction::Lambda(slot) => {
                    let Some(argument) = self.pop_argument() else { break };
                    self.heap.put(frame, slot, argument);
                    self.steps += 1;
                }
                Instruction::Discard => {
                    let Some(argument) = self.pop_argument() else { break };
                    self.erase(argument);
                    self.steps += 1;
                }
                Instruction::Push(argument) => {
                    self.heap.retain(frame);
                    self.stack.push(Context::Argument(Closure { code: argument, frame }));
                }
                Instruction::PushVar(slot) => self.stack.push(Context::Argument(self.heap.take(frame, slot))),
                Instruction::Call(template) => {
                    self.heap.release(frame);
                    Closure { code, frame } = self.instantiate(template);
                    self.report_if_due()?;
                    continue;
                }
                _ => {
                    let Some(next) = self.rare_transition(Closure { code, frame }) else { break };
                    Closure { code, frame } = next;
                    self.report_if_due()?;
                    continue;
                }
            }
            code += 1;
        }
        Ok(Closure { code, frame })
    }

    /// The transitions that are kept out of the inner loop. `None` if no rule applies.
    #[inline(never)]
    fn rare_transition(&mut self, term: Closure) -> Option<Closure> {
        let Closure { code, frame } = term;
        let next = Closure { code: code + 1, frame };
        match self.instruction(term) {
            Instruction::Let(body) => {
                self.heap.retain(frame);
                self.stack.push(Context::Body(Closure { code: body, frame }));
                Some(next)
            }
            Instruction::Bang => {
                let Some(&Context::Body(body)) = self.stack.last() else { return None };
                self.stack.pop();
                let contents = self.contents(term);
                self.steps += 1;
                Some(self.bind(body, contents))
            }
            Instruction::Open { size, captures } => {
                let instance = self.instantiate(Template { entry: code + 1, size });
                for (from, &to) in (0..).zip(&self.code.lists[captures as usize]) {
                    let captured = self.share(frame, from);
                    self.heap.put(instance.frame, to, captured);
                }
                self.erase(term);
                Some(instance)
            }
            Instruction::Numeral(value) => self.numeral(term, value),
            Instruction::Repeat => Some(self.repeat(term)),
            Instruction::Literal(word) => {
                self.heap.release(frame);
                Some(self.word(word))
            }
            Instruction::Bits(width) => self.unfold_bits(term, width),
            Instruction::Input(index) => Some(self.unfold_input(term, index as usize)),
            Instruction::Operation(operation, template) => Some(self.start_operation(term, operation, template)),
            Instruction::Applied => self.resume(term, Context::Argument),
            Instruction::Blocked => self.resume(term, Context::Body),
            _ => None,
        }
    }

    fn instruction(&self, term: Closure) -> Instruction<'a> {
        self.code.instructions[term.code as usize]
    }

    #[inline(always)]
    fn pop_argument(&mut self) -> Option<Closure> {
        let Some(&Context::Argument(argument)) = self.stack.last() else { return None };
        self.stack.pop();
        Some(argument)
    }

    #[inline(always)]
    fn instantiate(&mut self, template: Template) -> Closure {
        Closure { code: template.entry, frame: self.heap.allocate(template.size) }
    }

    /// Takes `t` out of `!t`, with a frame of its own for the temporary variables, so that it can be shared.
    fn contents(&mut self, bang: Closure) -> Closure {
        let [start, end] = self.code.owned[bang.code as usize];
        let contents = self.instantiate(Template { entry: bang.code + 1, size: end - start });
        for slot in start..end {
            let captured = self.heap.take(bang.frame, slot);
            self.heap.put(contents.frame, slot - start, captured);
        }
        self.heap.release(bang.frame);
        contents
    }

    /// Substitutes something that may be shared for the variable of a `let`, and gives the `let`'s body.
    fn bind(&mut self, body: Closure, value: Closure) -> Closure {
        let Instruction::Bind(slots) = self.instruction(body) else { unreachable!("a `let` waits at its `Bind`") };
        for &slot in &self.code.lists[slots as usize] {
            self.heap.retain(value.frame);
            self.heap.put(body.frame, slot, value);
        }
        self.erase(value);
        Closure { code: body.code + 1, ..body }
    }

    /// A copy of what a slot holds, which must be a box's contents, a word or a neutral variable.
    fn share(&mut self, frame: Frame, slot: u32) -> Closure {
        let value = self.heap.peek(frame, slot);
        self.heap.retain(value.frame);
        value
    }

    /// Frees a term that will never run, and the values of its free variables.
    fn erase(&mut self, mut term: Closure) {
        loop {
            let has_other_copies =
                matches!(self.instruction(term), Instruction::Open { .. }) && self.heap.is_shared(term.frame);
            if !has_other_copies {
                self.heap.drain(term.frame, self.code.owned[term.code as usize], &mut self.garbage);
            }
            self.heap.release(term.frame);
            let Some(next) = self.garbage.pop() else { return };
            term = next;
        }
    }

    /// A variable that nothing will replace.
    fn neutral(&mut self, number: u64) -> Closure {
        Closure { code: self.builtins.neutral, frame: self.heap.allocate_number(number) }
    }

    /// Goes under a λ that has no argument, which is not a step.
    fn enter(&mut self, lambda: Closure, number: u64) -> Closure {
        if let Instruction::Lambda(slot) = self.instruction(lambda) {
            let variable = self.neutral(number);
            self.heap.put(lambda.frame, slot, variable);
        }
        Closure { code: lambda.code + 1, ..lambda }
    }

    /// Counts memory that the result takes up.
    fn grow_result(&mut self, bytes: usize) -> Result<(), RunError> {
        self.result_bytes += bytes;
        self.next_report = self.next_report.saturating_sub(bytes);
        self.report_if_due()
    }

    #[inline(always)]
    fn report_if_due(&mut self) -> Result<(), RunError> {
        if self.steps >= STEPS_PER_REPORT || self.heap.bytes() >= self.next_report { self.report() } else { Ok(()) }
    }

    #[cold]
    fn report(&mut self) -> Result<(), RunError> {
        let work = std::mem::take(&mut self.steps);
        let steps = work + std::mem::take(&mut self.charges);
        // Evaluation by name cannot follow the table of costs, so each of this machine's own steps costs 1.
        let progress = Progress { steps, cost: if self.is_pure { 0 } else { work }, work };
        let stacks = self.stack.capacity() * size_of::<Context>() + self.waiting.capacity() * size_of::<Template>();
        self.next_report = self.heap.bytes() + BYTES_PER_REPORT;
        self.meter.report(progress, self.heap.bytes() + stacks + self.result_bytes)
    }
}
