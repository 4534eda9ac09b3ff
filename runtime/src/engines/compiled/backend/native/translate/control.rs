//! Functions, blocks, tests and loops. Each block is told where its values and its control are to go.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, Value};
use cranelift_frontend::Variable;

use super::cells::word_of;
use super::memory::Chain;
use super::metering::Account;
use super::{Writer, block_arguments};
use crate::deep;
use crate::engines::compiled::backend::charge::Charge;
use crate::engines::compiled::backend::halt::Halt;
use crate::engines::compiled::backend::native::counted::{Op, Test};
use crate::engines::compiled::backend::native::protocol::{Control, Request};
use crate::engines::compiled::ir::{Atom, Block, Statement, Var};

/// What is known of the function being written.
#[derive(Default)]
pub struct Frame {
    /// Where a restart goes.
    start: Option<ir::Block>,
    chain: Option<Chain>,
    /// The rounds that the innermost loop has left, this one included.
    rounds: Option<Variable>,
}

enum Exit<'a> {
    Return,
    Join(&'a mut Join),
    /// To the next round, or after the last one to `join`.
    Round {
        start: ir::Block,
        join: &'a mut Join,
    },
}

/// A point where paths meet. The first to arrive decides what is owed there.
struct Join {
    label: ir::Block,
    account: Option<Account>,
}

/// The test that ends a block, if the block yields just its results.
fn tail_branch(block: &Block<Op>) -> Option<&Statement<Op>> {
    let last = block.statements.last().filter(|last| matches!(last.op, Op::Branch(_)))?;
    block.yields.as_ref()?.iter().copied().eq(last.results.iter().copied().map(Atom::Var)).then_some(last)
}

impl Writer<'_> {
    pub(super) fn function(&mut self, arguments: &[Value], shared_on_entry: &[Var], block: &Block<Op>) {
        let (mut calls, mut jumps, mut links) = (false, false, false);
        block.walk(&mut |block| {
            for Statement { op, .. } in &block.statements {
                calls |= matches!(op, Op::Call(_));
                jumps |= matches!(op, Op::Jump(_) | Op::Restart);
                links |= matches!(op, Op::Link(_));
            }
        });
        self.bind(&block.parameters, arguments);
        for parameter in shared_on_entry {
            let value = self.value(Atom::Var(*parameter));
            self.share(value);
        }
        if calls {
            self.check_stack();
        }
        self.frame.chain = links.then(|| self.empty_chain());
        if calls || jumps {
            let start = self.label(arguments.len());
            self.frame.start = Some(start);
            self.goto(start, arguments);
            let arguments = self.enter_round(start);
            self.bind(&block.parameters, &arguments);
        }
        self.block(block, &mut Exit::Return);
    }

    fn block(&mut self, block: &Block<Op>, exit: &mut Exit) {
        self.account.enter(Charge::of(block), block.statements.len());
        let tail = tail_branch(block);
        let statements = &block.statements[..block.statements.len() - usize::from(tail.is_some())];
        for (index, statement) in statements.iter().enumerate() {
            if !deep(|| self.statement(statement)) {
                return;
            }
            if let Op::Call(_) = statement.op {
                self.account.call(statements.len() - index);
            }
        }
        match (tail, &block.yields) {
            (Some(branch), _) => deep(|| self.branch(branch, exit)),
            (None, Some(yields)) => self.leave(yields, exit),
            (None, None) => self.halt(Halt::Stuck, None),
        }
    }

    /// Whether control goes on to the next statement.
    fn statement(&mut self, statement: &Statement<Op>) -> bool {
        let Statement { results, op, operands, .. } = statement;
        let words = self.all(operands);
        let mut values = Vec::new();
        match op {
            Op::Read => values = self.read(words[0], results.len()),
            Op::Share => self.share(words[0]),
            Op::Release => self.release(words[0]),
            Op::Dismantle(fates) => values = self.dismantle(words[0], fates, !results.is_empty()),
            Op::Discard(fields) => self.discard(words[0], *fields),
            Op::Build { kind, places } => values.push(self.build(*kind, places, &words)),
            Op::Reuse { was, kind, places } => values.push(self.reuse(words[0], [*was, *kind], places, &words[1..])),
            Op::Link(hole) => self.extend_chain(
                self.frame.chain.expect("a function that links has a chain"),
                words[0],
                word_of(*hole),
            ),
            Op::Compute(op) => values.push(self.compute(*op, operands)),
            Op::Tick => values.push(self.tick(words[0])),
            Op::Clock => values.push(self.control(Control::Clock)),
            Op::Budget(budget) => self.change_budgets(*budget, words.first().copied()),
            Op::Work(work) => self.add_free_beats((*work).into()),
            Op::Recall(constant) => {
                let heap = self.start_of_heap();
                values.push(self.load(heap, self.unit.shapes.constant(*constant)));
            }
            Op::Keep(constant) => {
                let heap = self.start_of_heap();
                self.store(heap, self.unit.shapes.constant(*constant), words[0]);
            }
            Op::Trap(definition) => {
                self.halt(Halt::at_trap(*definition, operands), words.first().copied());
                return false;
            }
            Op::Idle(steps_per_round) => self.idle(*steps_per_round),
            Op::Call(instance) => {
                self.settle_with_beat();
                values = self.call(*instance, &words);
            }
            Op::Jump(instance) => {
                self.settle_with_beat();
                self.tail_call(*instance, &words);
                return false;
            }
            Op::Restart => {
                self.settle_with_beat();
                self.goto(self.frame.start.expect("a function that restarts has a start"), &words);
                return false;
            }
            Op::Branch(_) => return self.joined(results, |this, join| this.branch(statement, &mut Exit::Join(join))),
            Op::Repeat => return self.joined(results, |this, join| this.repeat(&statement.blocks[0], &words, join)),
        }
        self.bind(results, &values);
        true
    }

    /// Writes paths that meet, and goes on from there. False if none arrives.
    fn joined(&mut self, results: &[Var], write: impl FnOnce(&mut Self, &mut Join)) -> bool {
        let mut join = Join { label: self.label(results.len()), account: None };
        write(self, &mut join);
        let Some(account) = join.account else { return false };
        self.account = account;
        let values = self.enter(join.label);
        self.bind(results, &values);
        true
    }

    fn leave(&mut self, yields: &[Atom], exit: &mut Exit) {
        let mut values = self.all(yields);
        match exit {
            Exit::Return => {
                if let Some(chain) = self.frame.chain {
                    values[0] = self.finish_chain(chain, values[0]);
                }
                self.settle_for_return();
                let results = self.threaded(&values);
                self.builder.ins().return_(&results);
            }
            Exit::Join(join) => {
                self.arrive(join);
                self.goto(join.label, &values);
            }
            Exit::Round { start, join } => {
                self.settle_with_beat();
                self.arrive(join);
                let (rounds, state) = (self.later_rounds(), block_arguments(&values));
                self.set_rounds(rounds);
                self.builder.ins().brif(rounds, *start, &state, join.label, &state);
            }
        }
    }

    fn arrive(&mut self, join: &mut Join) {
        let earlier = join.account.unwrap_or(self.account);
        self.settle(earlier.owed);
        join.account = Some(earlier.meet(self.account));
    }

    fn branch(&mut self, branch: &Statement<Op>, exit: &mut Exit) {
        let Op::Branch(test) = branch.op else { unreachable!("this is a test") };
        let words = self.all(&branch.operands);
        let otherwise = if test == Test::Within { self.cold_label() } else { self.label(0) };
        if let Some(condition) = self.condition(test, &words) {
            let then = self.label(0);
            self.fork(condition, then, otherwise);
            self.enter(then);
        } else {
            words[1..].iter().for_each(|value| self.require_within(*value, words[0], otherwise));
        }
        let before = self.account;
        self.block(&branch.blocks[0], exit);
        self.account = before;
        self.enter(otherwise);
        self.block(&branch.blocks[1], exit);
    }

    /// `None` for the test of extents, which may need the host.
    pub(super) fn condition(&mut self, test: Test, words: &[Value]) -> Option<Value> {
        Some(match test {
            Test::Is(kind) => {
                let found = self.kind(words[0]);
                self.builder.ins().icmp_imm_u(IntCC::Equal, found, i64::from(kind))
            }
            Test::HasCell => self.has_cell(words[0]),
            Test::Holds(op) => self.compare(op, words[0], words[1]),
            Test::Walks { node, is_in_cell } => {
                let [node, is_in_cell] = [node as u64, is_in_cell.into()].map(|word| self.constant(word));
                self.ask(Request::Walk, &[words[0], node, is_in_cell]);
                self.control(Control::Answer)
            }
            Test::Within => return None,
        })
    }

    fn tick(&mut self, count: Value) -> Value {
        let (after, run_out) = (self.label(0), self.cold_label());
        self.fork(count, after, run_out);
        self.enter(run_out);
        self.halt(Halt::Stuck, None);
        self.enter(after);
        self.builder.ins().iadd_imm_s(count, -1)
    }

    fn repeat(&mut self, body: &Block<Op>, words: &[Value], join: &mut Join) {
        let (rounds, start) = (self.builder.declare_var(I64), self.label(body.parameters.len()));
        let outer = self.frame.rounds.replace(rounds);
        self.set_rounds(words[0]);
        self.settle(Charge::default());
        self.goto(start, &words[1..]);
        let state = self.enter_round(start);
        self.bind(&body.parameters, &state);
        self.block(body, &mut Exit::Round { start, join });
        self.builder.seal_block(start);
        self.frame.rounds = outer;
    }

    fn idle(&mut self, steps_per_round: u64) {
        let (skipped, one) = (self.later_rounds(), self.constant(1));
        self.skip(skipped, steps_per_round);
        self.set_rounds(one);
    }

    fn later_rounds(&mut self) -> Value {
        let rounds = self.builder.use_var(self.frame.rounds.expect("this is in a loop"));
        self.builder.ins().iadd_imm_s(rounds, -1)
    }

    fn set_rounds(&mut self, rounds: Value) {
        self.builder.def_var(self.frame.rounds.expect("this is in a loop"), rounds);
    }
}
