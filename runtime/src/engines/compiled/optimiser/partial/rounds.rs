//! Numerals as loops and recursive functions.
//!
//! `#n !round stuck` is never unrolled. It is the value `Rounds` of `round` and a count that is known only at run time.
//! Using it takes one from the count and applies `round` to the rest. The λs that this gives are the functions of a
//! recursive group: each is specialised once for each shape of what it captures and is passed, and is then called.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::{Count, Head, Shape, Site, Value};
use super::{Flow, Halt, Specialiser};
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::Op;
use crate::engines::compiled::ir::{Block, FunctionId, Statement};
use crate::engines::prices::{ITERATE_STEPS, NUMERAL_STEPS, ROUND_COST, is_round_of_it};
use crate::{Term, TermId, deep};

/// A function of a recursive group, with the shape of its closure and its argument.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    site: Site,
    lambda: TermId,
    input: Rc<Shape>,
    is_copying: bool,
}

#[derive(Default)]
pub struct Recursions {
    sites: usize,
    /// The join of all the inputs that a function has been given. Joining ends the search for new instances.
    inputs: FxHashMap<(Site, TermId), Rc<Shape>>,
    functions: FxHashMap<Instance, FunctionId>,
    /// The shape of each instance's result, as far as it is known. An instance with none is taken not to return.
    outputs: FxHashMap<Instance, Shape>,
    /// The λs that gave plain data at some site. Assuming so at the next saves a pass, which nested loops would multiply.
    give_data: FxHashSet<TermId>,
}

impl Specialiser<'_> {
    /// `#count step base`.
    pub(super) fn start_clock(&mut self, count: Count, step: Value, base: Value) -> Flow<Value> {
        self.charge(NUMERAL_STEPS);
        let round = self.open(step)?;
        if base.head() == Some(Head::Stuck) {
            self.recursions.sites += 1;
            Ok(Value::new(Head::Rounds(Site(self.recursions.sites)), [round, self.count(count)?]))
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
            this.block.cost += ROUND_COST;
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

    /// Marks the λs that a round offers, alone or as the parts of a `&`.
    pub(super) fn mark(&mut self, offer: &Value, site: Site) -> Result<Value, Unsupported> {
        self.spend(1)?;
        Ok(match offer.form() {
            Some((Head::Lambda { term, .. }, captured)) => {
                Value::new(Head::Lambda { term, round: Some(site) }, captured)
            }
            Some((Head::Pair, [first, second])) => {
                deep(|| Ok(Value::new(Head::Pair, [self.mark(first, site)?, self.mark(second, site)?])))?
            }
            _ => offer.clone(),
        })
    }

    /// Applies a λ that a round offers. That is a call once the λ has all of its arguments.
    pub(super) fn enter_round(
        &mut self,
        site: Site,
        lambda: TermId,
        captured: &[Value],
        argument: Value,
    ) -> Flow<Value> {
        let is_curried = matches!(self.module[lambda], Term::Lambda { body, .. } if matches!(self.module[body], Term::Lambda { .. }));
        if is_curried || argument.head() == Some(Head::Rounds(site)) {
            let offer = self.enter(lambda, captured, argument)?;
            return Ok(self.mark(&offer, site)?);
        }
        let closure = Value::new(Head::Lambda { term: lambda, round: None }, captured);
        let input = Value::new(Head::Pair, [closure, argument]);
        let instance = self.instance(site, lambda, &input)?;
        let operands = self.holes(&input, &instance.input)?;
        let function = match self.recursions.functions.get(&instance) {
            Some(function) => *function,
            None => self.define(&instance)?,
        };
        let output = self.recursions.outputs.get(&instance).ok_or(Halt::Stuck)?.clone();
        let (value, results) = self.fresh(&output);
        self.block.statements.push(Statement::new(results, Op::Call(function), operands));
        Ok(value)
    }

    fn instance(&mut self, site: Site, lambda: TermId, input: &Value) -> Result<Instance, Unsupported> {
        let shape = self.shape(input)?;
        let inputs = self.recursions.inputs.entry((site, lambda));
        let input = inputs.and_modify(|seen| *seen = Rc::new(seen.join(&shape))).or_insert_with(|| Rc::new(shape));
        Ok(Instance { site, lambda, input: input.clone(), is_copying: self.is_copying })
    }

    /// Specialises a function again and again, until the shape of its result is the one that its own calls assumed.
    fn define(&mut self, instance: &Instance) -> Result<FunctionId, Unsupported> {
        let id = self.functions.len();
        self.functions.push(Block::default());
        self.recursions.functions.insert(instance.clone(), id);
        if self.recursions.give_data.contains(&instance.lambda) {
            self.recursions.outputs.insert(instance.clone(), Shape::Hole);
        }
        loop {
            let assumed = self.recursions.outputs.get(instance).cloned();
            let body = self.open_block(|this| {
                let input = this.parameter(&instance.input);
                let Some((_, [closure, argument])) = input.form() else {
                    unreachable!("a pair with a λ in it is known")
                };
                this.apply(closure, argument.clone())
            })?;
            let found = self.common_shape(assumed.clone(), [&body])?;
            if found == Some(Shape::Hole) {
                self.recursions.give_data.insert(instance.lambda);
            }
            if found == assumed {
                self.functions[id] = self.close_block(body, &found.unwrap_or(Shape::Hole))?;
                return Ok(id);
            }
            self.recursions.outputs.extend(found.map(|found| (instance.clone(), found)));
            self.spend(self.recursions.functions.len())?;
            self.recursions.functions.retain(|_, function| *function <= id);
            self.functions.truncate(id + 1);
        }
    }
}
