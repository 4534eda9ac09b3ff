//! A call on a path: what it may assume, and what is known once it returns.

use soft_runtime::WordOp;

use super::clauses::{Call, Event, Path};
use super::numbers::ANY_WORD;
use super::size::{CallId, Form, Origin};
use super::state::{Execution, Frame, Outcomes};
use super::symbolic::{Known, Number, Value};
use crate::bounds::sizes::assumption::{Assumption, Class, Operand, Relation};
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::signature::Slots;
use crate::ir::{Expr, FunctionId};

impl<'a> Execution<'a, '_> {
    pub fn call(
        &mut self,
        expr: &'a Expr,
        callee: FunctionId,
        args: &[Value],
        path: Path,
        frame: &Frame<'a>,
    ) -> Result<Outcomes, Limit> {
        let args: Vec<_> = args.iter().map(|&arg| self.narrowest(arg, path)).collect();
        let id = self.record(frame.unfolded.first().copied().unwrap_or(expr), callee, &args, path)?;
        let Call { target, ref outputs, result, .. } = self.paths[id];
        let cost = Form::variable(*outputs.last().expect("a call has a cost"));
        let summarised = match target {
            Some(_) => Path { last_call: Some(id), ..path },
            None => self.paths.charge(path, &cost),
        };
        self.paths.aborts.extend(self.context.may_trap[callee.0].then_some(summarised));
        if target.is_some() {
            self.paths.edges.push(id);
            return Ok(vec![(self.returned(id, &args, result, summarised), result)]);
        }
        if frame.unfolded.is_empty() {
            self.paths.departures.push(id);
        }
        let is_plain = self.context.tracks_ints() && !self.context.layouts[self.value(result).layout].has_size();
        if let Some(earlier) = is_plain.then(|| self.returned_before(callee, &args, path)).flatten() {
            return Ok(vec![(summarised, earlier)]);
        }
        let outcomes = match self.unfold(expr, callee, &args, path, frame)? {
            // Answers that tell nothing would be merged, and then the call forgotten.
            Some(ways) if !(is_plain && ways.len() > 1 && ways.iter().all(|way| way.0.learned == path.learned)) => ways,
            _ => vec![(self.know_exact_result(id, summarised), result)],
        };
        let go_on = |(path, result)| {
            let path = self.know_splits(callee, &args, result, path);
            (self.returned(id, &args, result, path), result)
        };
        Ok(outcomes.into_iter().map(go_on).collect())
    }

    fn record(&mut self, written: &'a Expr, callee: FunctionId, args: &[Value], path: Path) -> Result<CallId, Limit> {
        let signature = self.context.signature(callee)?;
        let target = self.guess.group.iter().position(|&member| member == callee);
        let inputs = self.measure(&signature.inputs, args);
        let mut assumption = Assumption { classes: self.classes(&signature.inputs, &inputs), ..Assumption::default() };
        assumption.relations = match target.and_then(|target| self.guess.inputs[target].as_ref()) {
            Some(so_far) => so_far.relations.clone(),
            None => Assumption::candidates(&signature.inputs),
        };
        assumption.relations.retain(|relation| self.holds(*relation, args, &inputs, path));
        let (summary, classes) = match target {
            Some(target) => {
                self.guess.inputs[target].get_or_insert_with(|| assumption.clone()).weaken(&assumption);
                (None, self.guess.outputs[target].clone())
            }
            None => {
                assumption.products_wrap = self.guess.products_wrap_in(written);
                if self.guess.may_wrap(written) {
                    assumption = Assumption::none(&signature.inputs);
                }
                let summary = self.context.summary(callee, assumption);
                (Some(summary.clone()), summary.classes.clone())
            }
        };
        let call = CallId(self.paths.calls.len());
        let (result, mut outputs) = self.fill(&signature.outputs, &classes, |slot| Origin::Output { call, slot });
        outputs.push(self.paths.define(Origin::Output { call, slot: signature.cost_slot() }, vec![]));
        let (caller, result) = (path.member, result[0]);
        let euclid = (target == Some(caller)).then(|| self.euclids_step(args, path)).flatten();
        self.paths.calls.push(Call {
            callee,
            signature,
            target,
            summary,
            euclid,
            caller,
            expr: written,
            inputs,
            outputs,
            result,
            path,
        });
        Ok(call)
    }

    fn returned(&mut self, call: CallId, args: &[Value], result: Value, path: Path) -> Path {
        match self.context.tracks_ints() {
            true => self.paths.extend(path, Event::Returned { call, args: args.to_vec(), result }, false),
            false => path,
        }
    }

    /// That no `Int` is above zero is seldom of use, and would ask for one more summary.
    pub fn classes(&self, slots: &Slots, forms: &[Form]) -> Vec<Class> {
        let least = slots.slots.iter().map(|slot| if slot.is_below() { Class::Zero } else { Class::Bounded });
        least.zip(forms).map(|(least, form)| self.paths.class(form).max(least)).collect()
    }

    /// The form that is at most zero where the relation holds.
    fn excess(&self, relation: Relation, args: &[Value], inputs: &[Form]) -> Form {
        let [smaller, larger] = relation.map(|operand| match operand {
            Operand::One => Form::constant(1),
            Operand::Int(place) => self.number(args[place]).exact,
            Operand::Count(slot) => inputs[slot].clone(),
        });
        smaller.minus(&larger)
    }

    fn holds(&self, relation: Relation, args: &[Value], inputs: &[Form], path: Path) -> bool {
        match relation {
            _ if relation.iter().any(|it| matches!(it, Operand::Int(place) if self.is_wild(args[*place]))) => false,
            [Operand::One, Operand::Int(place)] if *self.number(args[place]).range.start() >= 1 => true,
            _ => self.entails(path, &self.excess(relation, args, inputs)),
        }
    }

    pub fn assume_relations(
        &mut self,
        relations: &[Relation],
        args: &[Value],
        inputs: &[Form],
        mut path: Path,
    ) -> Path {
        for &relation in relations {
            path = self.know(path, self.excess(relation, args, inputs));
            if let [Operand::One, Operand::Int(place)] = relation {
                path = self.narrow(self.narrowest(args[place], path), 1..=*ANY_WORD.end(), [None, None], path);
            }
        }
        path
    }

    fn know_exact_result(&mut self, id: CallId, path: Path) -> Path {
        let Call { summary, inputs, result, .. } = &self.paths[id];
        let Some(exact) = summary.as_ref().and_then(|summary| summary.exact.as_ref()) else { return path };
        let exact = Form::sum(
            exact.terms().map(|(slot, weight)| (weight, &inputs[slot])).chain([(exact.constant, &Form::constant(1))]),
        );
        let (result, number) = (*result, self.number(*result));
        let path = self.equate(path, &number.exact, &exact);
        self.values[result.0].known = Known::Number(Number { exact, ..number });
        path
    }

    fn euclids_step(&self, args: &[Value], path: Path) -> Option<[usize; 2]> {
        let place = |value: Value| self.params.iter().position(|&param| param == self.identity(value));
        args.iter().enumerate().find_map(|(at, &arg)| {
            let Known::Number(Number { made_by: Some((WordOp::Remainder, [a, b])), .. }) = self.value(arg).known else {
                return None;
            };
            let (places, is_nonzero) =
                ([place(a)?, place(b)?], !self.number(self.narrowest(b, path)).range.contains(&0));
            (is_nonzero && at == places[1] && self.identity(args[places[0]]) == self.identity(b)).then_some(places)
        })
    }
}
