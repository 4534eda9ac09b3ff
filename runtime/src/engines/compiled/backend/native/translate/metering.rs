//! Counts steps and cost. What a path owes is added up while compiling, and paid once, where the path ends.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, TrapCode, Value};

use super::Writer;
use crate::engines::compiled::backend::charge::Charge;
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::backend::native::protocol::{BEATS_PER_REPORT, Control, Request};
use crate::engines::compiled::ir::flat::Budget;

/// The most work that may follow a call before a return. More is a beat of its own, as a deep stack repeats it often.
const EFFORT_PER_RETURN: u64 = 64;

/// So many steps count as one statement, which keeps the steps of a deep stack's returns within a word.
const STEPS_PER_EFFORT: u64 = 1 << 26;

/// What is known of the path that is being written.
#[derive(Clone, Copy, Default)]
pub struct Account {
    pub owed: Charge,
    /// Whether there has been a beat since the function or the round began.
    has_beat: bool,
    /// The statements since the last call, if there was one.
    effort: Option<u64>,
}

impl Account {
    pub fn enter(&mut self, charge: Charge, statements: usize) {
        self.owed = self.owed + charge;
        self.has_beat |= charge.cost > 0;
        self.effort = self.effort.map(|it| it + statements as u64 + charge.steps.unsigned_abs() / STEPS_PER_EFFORT);
    }

    /// Notes a call that this many statements of its block follow.
    pub fn call(&mut self, statements: usize) {
        self.effort = Some(self.effort.unwrap_or(0) + statements as u64);
    }

    /// What holds after either of two paths, which owe the same.
    pub fn meet(self, other: Account) -> Account {
        Account { owed: self.owed, has_beat: self.has_beat && other.has_beat, effort: self.effort.max(other.effort) }
    }

    pub fn new_round(self) -> Account {
        Account { has_beat: false, ..self }
    }
}

impl Writer<'_> {
    /// Pays what is owed, but for `kept`.
    pub(super) fn settle(&mut self, kept: Charge) {
        let Charge { steps, cost } = std::mem::replace(&mut self.account.owed, kept) - kept;
        for (counter, change) in [(self.steps, steps), (self.beats, -cost)].into_iter().filter(|(_, it)| *it != 0) {
            let count = self.builder.use_var(counter);
            let count = self.builder.ins().iadd_imm_s(count, change);
            self.builder.def_var(counter, count);
        }
    }

    /// Pays all that is owed, and at least one beat. No cycle of calls or rounds can avoid this.
    pub(super) fn settle_with_beat(&mut self) {
        if !std::mem::replace(&mut self.account.has_beat, true) {
            self.add_free_beats(1);
        }
        self.settle(Charge::default());
    }

    pub(super) fn add_free_beats(&mut self, beats: i64) {
        self.account.owed.cost += beats;
        let earlier = self.control(Control::FreeBeats);
        let total = self.builder.ins().iadd_imm_s(earlier, beats);
        self.set_control(Control::FreeBeats, total);
    }

    pub(super) fn change_budgets(&mut self, budget: Budget, limit: Option<Value>) {
        self.settle(Charge::default());
        self.tell(Request::Budget(budget), limit);
        self.reset_counters();
    }

    pub(super) fn settle_for_return(&mut self) {
        if self.account.effort.is_some_and(|effort| effort > EFFORT_PER_RETURN) {
            self.settle_with_beat();
            let is_due = self.is_report_due();
            self.rarely(is_due, Self::report);
        }
        self.settle(Charge::default());
    }

    /// Starts a block that a loop comes back to, and reports there when that is due. Gives its parameters.
    pub(super) fn enter_round(&mut self, start: ir::Block) -> Vec<Value> {
        self.builder.switch_to_block(start);
        let state = self.builder.block_params(start).to_vec();
        let (is_due, report, body) = (self.is_report_due(), self.cold_label(), self.label(0));
        self.fork(is_due, report, body);
        self.enter(report);
        self.report();
        self.goto(start, &state);
        self.enter(body);
        self.account = self.account.new_round();
        state
    }

    fn is_report_due(&mut self) -> Value {
        let beats = self.builder.use_var(self.beats);
        self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, beats, 0)
    }

    fn report(&mut self) {
        self.tell(Request::Report, None);
        self.reset_counters();
    }

    pub(super) fn reset_counters(&mut self) {
        for (counter, count) in [(self.beats, BEATS_PER_REPORT.cast_unsigned()), (self.steps, 0)] {
            let count = self.constant(count);
            self.builder.def_var(counter, count);
        }
    }

    /// Makes a request that comes with the counters.
    pub(super) fn tell(&mut self, request: Request, word: Option<Value>) {
        let counters = [self.beats, self.steps].map(|counter| self.builder.use_var(counter));
        self.ask(request, &[&counters, word.as_slice()].concat());
    }

    /// Ends the run. The host never answers.
    pub(super) fn halt(&mut self, halt: Halt, limit: Option<Value>) {
        let account = self.account;
        self.settle(Charge::default());
        self.tell(Request::Halt(halt), limit);
        self.builder.ins().trap(TrapCode::unwrap_user(1));
        self.account = account;
    }

    pub(super) fn check_stack(&mut self) {
        let (limit, pointer) = (self.control(Control::StackLimit), self.builder.ins().get_stack_pointer(I64));
        let is_deep = self.builder.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.rarely(is_deep, |this| this.ask(Request::Deepen, &[pointer]));
    }

    /// Counts the steps of rounds that are not run. The count stops at the largest word.
    pub(super) fn skip(&mut self, rounds: Value, steps_per_round: u64) {
        let (each, largest) = (self.constant(steps_per_round), self.constant(u64::MAX));
        let (steps, is_too_many) = self.builder.ins().umul_overflow(rounds, each);
        let steps = self.builder.ins().select(is_too_many, largest, steps);
        let earlier = self.control(Control::SkippedSteps);
        let (total, is_too_many) = self.builder.ins().uadd_overflow(earlier, steps);
        let total = self.builder.ins().select(is_too_many, largest, total);
        self.set_control(Control::SkippedSteps, total);
    }
}
