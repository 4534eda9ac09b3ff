//! Native word operations.
//!
//! An operation runs its operands first. If one turns out not to be a word, the machine falls back on the operation's
//! term, and hands it the operand as far as it was run.

use std::cmp::Ordering;

use super::frames::{Closure, Frame};
use super::templates::Template;
use super::{Context, Machine};
use crate::WordOp;
use crate::calculus::word::Answer;

impl Machine<'_, '_> {
    pub(super) fn start_operation(&mut self, term: Closure, operation: WordOp, template: Template) -> Closure {
        self.heap.release(term.frame);
        let nearest = self.stack.iter().rev().take(operation.arity());
        let operands = nearest.take_while(|context| matches!(context, Context::Argument(_))).count();
        if self.is_pure || operands < operation.arity() {
            return self.instantiate(template);
        }
        self.waiting.push(template);
        self.next_operand(operation, None)
    }

    fn next_operand(&mut self, operation: WordOp, first: Option<Frame>) -> Closure {
        let operand = self.pop_argument().expect("an operation starts only when all its operands are there");
        self.stack.push(Context::Operand(operation, first));
        operand
    }

    /// Gives a word to the operation at the top of the stack.
    pub(super) fn supply_operand(&mut self, operation: WordOp, first: Option<Frame>, word: Closure) -> Closure {
        self.stack.pop();
        if operation.arity() == 2 && first.is_none() {
            return self.next_operand(operation, Some(word.frame));
        }
        self.waiting.pop();
        let last = self.take_number(word.frame);
        let first = first.map_or(last, |frame| self.take_number(frame));
        // The operation counts as one step towards the next report, whatever its charge.
        self.steps += 1;
        self.charges += operation.steps() - 1;
        self.answer(operation.apply(first.cast_signed(), last.cast_signed()))
    }

    fn answer(&mut self, answer: Answer) -> Closure {
        match answer {
            Answer::Word(word) => self.word(word),
            Answer::Bool(value) => self.bool(value),
            Answer::Order(Ordering::Less) => self.bool(false),
            Answer::Order(order) => {
                let is_greater = self.bool(order.is_gt());
                self.inject(true, is_greater)
            }
            Answer::Copies(word) => {
                let copies = [self.word(word), self.word(word)];
                self.construct(self.builtins.pair, &copies)
            }
            Answer::Boxed(word) => {
                let word = self.word(word);
                self.construct(self.builtins.boxed, &[word])
            }
        }
    }

    /// Gives up on the innermost waiting operation, since its operand stopped at `head`, which is no word.
    /// Returns the operation's term, with the operands on the stack, or `None` if no operation is waiting.
    pub(super) fn fall_back(&mut self, head: Closure) -> Option<Closure> {
        let template = self.waiting.pop()?;
        let mut operand = head;
        let first = loop {
            let (wrapper, part) = match self.stack.pop().expect("a waiting operation is on the stack") {
                Context::Argument(argument) => (self.builtins.applied, argument),
                Context::Body(body) => (self.builtins.blocked, body),
                Context::Operand(_, first) => break first,
            };
            let wrapped = self.construct(wrapper, &[part]);
            self.heap.put(wrapped.frame, 0, operand);
            operand = wrapped;
        };
        self.stack.push(Context::Argument(operand));
        let code = self.builtins.bits[self.builtins.bits.len() - 1];
        self.stack.extend(first.map(|frame| Context::Argument(Closure { code, frame })));
        Some(self.instantiate(template))
    }

    /// Puts back on the stack one layer of an operand that was no word.
    pub(super) fn resume(&mut self, wrapped: Closure, context: fn(Closure) -> Context) -> Option<Closure> {
        // A waiting operation would only wrap it up again, and nested operations would take quadratic time.
        if !self.waiting.is_empty() {
            return None;
        }
        let [inner, part] = [0, 1].map(|slot| self.heap.take(wrapped.frame, slot));
        self.heap.release(wrapped.frame);
        self.stack.push(context(part));
        Some(inner)
    }
}
