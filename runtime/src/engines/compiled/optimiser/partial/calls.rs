//! The λs that become functions: those that a round offers, and those that are too large to inline.
//!
//! Each is specialised once for each shape of what it captures and is passed. The shape of a recursive function's result
//! is found by iteration. What was specialised under a guess that proves wrong is discarded, and what did not depend on
//! the guess is kept. They are told apart as in Tarjan's algorithm for strongly connected components.

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::{Head, Shape, Site, Value};
use super::{Environment, Flow, Specialiser};
use crate::engines::compiled::interrupt::Unsupported;
use crate::engines::compiled::ir::residual::Op;
use crate::engines::compiled::ir::{Block, ENTRY, FunctionId, Statement};
use crate::{Term, TermId, deep};

/// A function, with the shape of its closure and its argument.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    site: Site,
    term: TermId,
    input: Shape,
}

/// Greater than any function that could be in progress.
const NO_GUESS: FunctionId = FunctionId::MAX;

pub struct Instances {
    sites: usize,
    /// The join of all the inputs that a function has been given. Joining ends the search for new instances.
    inputs: FxHashMap<(Site, TermId), Shape>,
    /// Each with the outermost function in progress whose guess it depends on.
    functions: FxHashMap<Instance, (FunctionId, FunctionId)>,
    /// The shape of each instance's result, as far as it is known. An instance with none is taken not to return.
    outputs: FxHashMap<Instance, Shape>,
    /// The λs that gave plain data at some site. Assuming so at the next saves a pass, which nested loops would multiply.
    give_data: FxHashSet<TermId>,
    /// The functions that have been called since their current pass began.
    recalled: FxHashSet<FunctionId>,
    /// The finished instances that depend on a guess.
    provisional: Vec<Instance>,
    /// The outermost function whose guess the code being written depends on.
    guess: FunctionId,
}

impl Default for Instances {
    fn default() -> Self {
        let (sites, inputs, functions, outputs, give_data, recalled, provisional) = Default::default();
        Instances { sites, inputs, functions, outputs, give_data, recalled, provisional, guess: NO_GUESS }
    }
}

impl Instances {
    pub fn new_site(&mut self) -> Site {
        self.sites += 1;
        Site(self.sites)
    }
}

impl Specialiser<'_> {
    /// Marks the λs in `offer` as functions of `site`: one alone, or the parts of a `&`.
    pub(super) fn mark(&mut self, offer: &Value, site: Site) -> Result<Value, Unsupported> {
        self.spend(1)?;
        Ok(match offer.form() {
            Some((Head::Lambda { term, .. }, captured)) => {
                Value::new(Head::Lambda { term, site: Some(site) }, captured)
            }
            Some((Head::Pair, [first, second])) => {
                deep(|| Ok(Value::new(Head::Pair, [self.mark(first, site)?, self.mark(second, site)?])))?
            }
            _ => offer.clone(),
        })
    }

    /// Applies a λ that is marked. That is a call once the λ has all of its arguments.
    pub(super) fn enter_marked(
        &mut self,
        site: Site,
        lambda: TermId,
        captured: &[Value],
        argument: Value,
    ) -> Flow<Value> {
        let is_curried = matches!(self.module[lambda], Term::Lambda { body, .. } if matches!(self.module[body], Term::Lambda { .. }));
        if is_curried || argument.head() == Some(Head::Rounds(site)) {
            let offer = self.enter(lambda, captured, vec![argument])?;
            return Ok(self.mark(&offer, site)?);
        }
        self.call(site, lambda, captured, argument)
    }

    /// Calls the function for `term`. That is a λ, or else a closed term that ignores the argument.
    pub(super) fn call(&mut self, site: Site, term: TermId, captured: &[Value], argument: Value) -> Flow<Value> {
        let input = Value::new(Head::Pair, [Value::new(Head::Lambda { term, site: None }, captured), argument]);
        let shape = self.shape(&input)?;
        let joined = self.instances.inputs.entry((site, term)).and_modify(|seen| *seen = seen.join(&shape));
        let instance = Instance { site, term, input: joined.or_insert(shape).clone() };
        let operands = self.holes(&input, &instance.input)?;
        let (function, guess) = match self.instances.functions.get(&instance) {
            Some(&known) => {
                self.instances.recalled.insert(known.0);
                known
            }
            None => self.define(&instance)?,
        };
        self.instances.guess = self.instances.guess.min(guess);
        let output = self.instances.outputs.get(&instance).cloned();
        self.emit_giving(output.as_ref(), Statement::new(Vec::new(), Op::Call(function), operands))
    }

    /// Specialises a function again and again, until the shape of its result is the one that its own calls assumed.
    fn define(&mut self, instance: &Instance) -> Result<(FunctionId, FunctionId), Unsupported> {
        let (id, earlier, outer_guess) = (self.functions.len(), self.instances.provisional.len(), self.instances.guess);
        self.functions.push(Block::default());
        self.instances.functions.insert(instance.clone(), (id, id));
        if self.instances.give_data.contains(&instance.term) {
            self.instances.outputs.insert(instance.clone(), Shape::Hole);
        }
        let (body, output) = loop {
            self.instances.guess = NO_GUESS;
            let assumed = self.instances.outputs.get(instance).cloned();
            let body = self.open_block(|this| this.body(instance))?;
            let found = self.common_shape(assumed.clone(), [&body])?;
            self.instances.outputs.extend(found.clone().map(|found| (instance.clone(), found)));
            if !self.instances.recalled.remove(&id) || found == assumed {
                break (body, found);
            }
            for stale in self.instances.provisional.drain(earlier..) {
                self.instances.functions.remove(&stale);
            }
        };
        if output == Some(Shape::Hole) {
            self.instances.give_data.insert(instance.term);
        }
        self.functions[id] = self.close_block(body, &output.unwrap_or(Shape::Hole))?;

        let Instances { functions, provisional, guess, .. } = &mut self.instances;
        let guess = Some(std::mem::replace(guess, outer_guess)).filter(|guess| *guess < id).unwrap_or(NO_GUESS);
        provisional.push(instance.clone());
        for member in &provisional[earlier..] {
            functions.entry(member.clone()).and_modify(|(_, depends_on)| *depends_on = guess);
        }
        let members = provisional.len() - earlier;
        provisional.truncate(if guess == NO_GUESS { earlier } else { provisional.len() });
        self.spend(members).map(|()| (id, guess))
    }

    fn body(&mut self, Instance { term, input, .. }: &Instance) -> Flow<Value> {
        let input = self.parameter(input);
        let Some((_, [closure, argument])) = input.form() else { unreachable!("a pair with a λ in it is known") };
        match (self.module[*term], closure.form()) {
            (Term::Lambda { .. }, Some((_, captured))) => self.enter(*term, captured, vec![argument.clone()]),
            _ => self.evaluate(*term, &mut Environment::default()),
        }
    }
}

/// Empties the functions that were specialised under a wrong guess, which nothing calls.
pub fn clear_unreached(functions: &mut [Block<Op>]) {
    let (mut is_reached, mut pending) = (vec![false; functions.len()], vec![ENTRY]);
    while let Some(function) = pending.pop() {
        if !std::mem::replace(&mut is_reached[function], true) {
            functions[function].walk(&mut |block| {
                pending.extend(block.statements.iter().filter_map(|statement| match statement.op {
                    Op::Call(callee) | Op::Closure(callee) => Some(callee),
                    _ => None,
                }));
            });
        }
    }
    functions.iter_mut().zip(is_reached).filter(|(_, it)| !it).for_each(|(function, _)| *function = Block::default());
}
