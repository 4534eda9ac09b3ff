//! Numerals as loops and recursive functions.
//!
//! `#n !round stuck` is never unrolled. It is the value `Rounds` of `round` and a count that is known only at run time.
//! Using it takes one from the count and applies `round` to the rest. The λs that this gives are the functions of a
//! recursive group: each is specialised once for each shape of what it captures and is passed, and is then called.

use super::value::{Head, Shape, Value};
use super::{Flow, Halt, Specialiser};
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::Op;
use crate::engines::pattern::Count;
use crate::engines::prices::{ITERATE_STEPS, NUMERAL_STEPS, ROUND_COST, is_round_of_it};

impl Specialiser<'_> {
    /// `#count step base`.
    pub(super) fn start_clock(&mut self, count: Count, step: Value, base: Value) -> Flow<Value> {
        self.charge(NUMERAL_STEPS);
        let round = self.open(step)?;
        if base.head() == Some(Head::Stuck) {
            Ok(Value::new(Head::Rounds(self.instances.new_site()), [round, self.count(count)?]))
        } else if let Some((Head::Lambda { term, .. }, [step])) = round.form()
            && is_round_of_it(self.module, term)
        {
            Ok(Value::new(Head::Iterate(count), [step.clone(), base]))
        } else if self.shape(&base)? == Shape::Hole && base.head() != Some(Head::Identity) {
            self.repeat(count, &round, base, 0)
        } else {
            // A loop would build a closure for every round, whether or not it is ever called.
            Err(Unsupported::Untyped.into())
        }
    }

    fn count(&mut self, count: Count) -> Flow<Value> {
        match count {
            Count::Fixed(count) => Ok(Value::constant(count)),
            Count::Clock => self.emit(Op::Clock, &[]).map(|[length]| length),
        }
    }

    pub(super) fn iterate(&mut self, count: Count, step: &Value, start: &Value, argument: Value) -> Flow<Value> {
        let state = self.apply(start, argument)?;
        self.repeat(count, step, state, ITERATE_STEPS)
    }

    fn repeat(&mut self, count: Count, step: &Value, state: Value, steps_per_round: u64) -> Flow<Value> {
        let rounds = self.count(count)?;
        match count {
            Count::Fixed(0) => return Ok(state),
            Count::Fixed(_) => {}
            // A loop runs at least once, so a run whose clock is empty is left to the next tier.
            Count::Clock => drop(self.emit::<1>(Op::Tick, std::slice::from_ref(&rounds))?),
        }
        let body = self.open_block(|this| {
            this.charge(steps_per_round);
            this.pay(ROUND_COST);
            let state = this.parameter(&Shape::Hole);
            this.apply(step, state)
        })?;
        self.emit_with_blocks(Op::Repeat, &[rounds, state], vec![body])
    }

    /// The outermost of `rounds`, applied to the others.
    pub(super) fn next_round(&mut self, rounds: &Value) -> Flow<Value> {
        let Some((head @ Head::Rounds(site), [round, count])) = rounds.form() else { unreachable!("these are rounds") };
        self.pay(ROUND_COST);
        let [fewer] = self.emit(Op::Tick, std::slice::from_ref(count))?;
        let offer = self.nested(|this| this.apply(round, Value::new(head, [round.clone(), fewer])))?;
        if offer.head() == Some(head) {
            // Every round passes its work on to the next, and the last passes it to `stuck`.
            return Err(Halt::Stuck);
        }
        Ok(self.mark(&offer, site)?)
    }
}
