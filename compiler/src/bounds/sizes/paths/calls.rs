//! A call on a path: what it may assume, and what is known once it returns.

use super::clauses::{Call, Event, Path};
use super::sites::{CallSite, Stop};
use super::size::{CallId, Form, Origin};
use super::state::{Execution, Frame, Outcomes};
use super::symbolic::{Known, Number, Value};
use crate::bounds::sizes::assumption::{Assumption, Request};
use crate::bounds::sizes::precision::Ints;
use crate::bounds::sizes::prove::Summary;
use crate::bounds::sizes::signature::Signature;
use crate::ir::{Expr, FunctionId};

impl<'a> Execution<'a, '_> {
    pub fn call(
        &mut self,
        expr: &'a Expr,
        callee: FunctionId,
        args: &[Value],
        path: Path,
        frame: &Frame<'a>,
    ) -> Result<Outcomes, Stop<'a>> {
        let args: Vec<_> = args.iter().map(|&arg| self.narrowest(arg, path)).collect();
        if self.runs_in_place(callee, frame) {
            return self.run_in_place(expr, callee, &args, path, frame);
        }
        let id = self.record(frame.site(expr, callee), &args, path)?;
        let Call { target, ref outputs, result, path, .. } = self.paths[id];
        let cost = Form::variable(*outputs.last().expect("a call has a cost"));
        let is_constant = self.context.outline(callee)?.is_constant;
        let summarised = match target {
            Some(_) => Path { last_call: Some(id), ..path },
            None if is_constant => path,
            None => self.paths.charge(path, &cost),
        };
        self.paths.aborts.extend(self.context.specialised.may_trap[callee.0].then_some(summarised));
        if target.is_some() {
            self.paths.edges.push(id);
            return Ok(vec![(self.returned(id, &args, result, summarised), result)]);
        }
        if frame.unfolded.is_empty() {
            self.paths.departures.push(id);
        }
        if is_constant {
            return Ok(vec![(self.know_exact_result(id, summarised), result)]);
        }
        let is_plain = self.tracks_ints() && !self.context.layouts[self.value(result).layout].has_size();
        if let Some(earlier) = is_plain.then(|| self.returned_before(callee, &args, path)).flatten() {
            return Ok(vec![(summarised, earlier)]);
        }
        let outcomes = match self.unfold(id, &args, frame)? {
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

    fn record(&mut self, mut site: CallSite<'a>, args: &[Value], mut path: Path) -> Result<CallId, Stop<'a>> {
        let signature = self.context.signature(site.callee)?;
        let target = self.guess.member(site.callee);
        let mut inputs = self.measure(&signature.inputs, args);
        let (summary, mut classes) = match target {
            Some(target) => {
                self.weaken_guess(target, &signature.inputs, args, &inputs, path);
                (None, self.guess.outputs[target].clone())
            }
            None => {
                path = self.cap_tested_counts(&signature.inputs, &mut inputs, path);
                let Some(summary) = self.summarise(&mut site, &signature, args, &inputs, path)? else {
                    return Err(Stop::Refused(Box::new(site)));
                };
                let classes = if self.tracks_ints() { summary.classes() } else { vec![] };
                (Some(summary), classes)
            }
        };
        classes.retain(|_| self.tracks_ints());
        let call = CallId(self.paths.calls.len());
        let (result, mut outputs) = self.fill(&signature.outputs, &classes, |slot| Origin::Output { call, slot });
        outputs.push(self.paths.define(Origin::Output { call, slot: signature.cost_slot() }, vec![]));
        let (caller, result) = (path.member, result[0]);
        let step = (target == Some(caller)).then(|| self.known_step(args, path)).flatten();
        let first = *self.first_calls.entry(site.expr).or_insert(call);
        self.sites.calls.push(site);
        self.paths.calls.push(Call { signature, target, summary, step, caller, first, inputs, outputs, result, path });
        Ok(call)
    }

    /// Asks as little of a callee as will do, since all the callers that ask the same share one summary.
    fn summarise(
        &mut self,
        site: &mut CallSite<'a>,
        signature: &Signature,
        args: &[Value],
        inputs: &[Form],
        path: Path,
    ) -> Result<Option<Summary>, Stop<'a>> {
        let ints = self.guess.precision.ints;
        site.assumption = Assumption::none(&signature.inputs);
        if self.guess.may_wrap(site.expr) {
            site.assumption.request = Request::Follow(Ints::Ignored);
            return Ok(self.context.summary(site.callee, &site.assumption));
        }
        let result = &self.context.layouts[signature.outputs.layouts[0]];
        let gives_ints = !result.is_recursive && signature.outputs.has_ints();
        let counts = self.context.outline(site.callee)?.counting.depends_on_ints;
        let is_needed = match ints {
            Ints::Ignored => false,
            Ints::Nearby => gives_ints || counts,
            // The library's own code needs no rescue.
            Ints::Everywhere => {
                let (program, callee) = (self.context.program, &self.context.program[site.callee]);
                let runs_user_code = !callee.span.in_prelude() || callee.param_types().any(|ty| program.is_closure(ty));
                signature.outputs.has_ints() || counts || runs_user_code
            }
        };
        if !is_needed {
            let summary = self.context.summary(site.callee, &site.assumption);
            if summary.is_some() || ints == Ints::Ignored || !signature.inputs.has_ints() {
                return Ok(summary);
            }
        }
        site.assumption =
            self.assumption(&signature.inputs, Assumption::candidates(&signature.inputs), args, inputs, path);
        site.assumption.products_wrap = self.guess.products_wrap_in(site.expr);
        site.assumption.request = Request::Follow(ints);
        Ok(self.context.summary(site.callee, &site.assumption))
    }

    fn returned(&mut self, call: CallId, args: &[Value], result: Value, path: Path) -> Path {
        match self.tracks_ints() {
            true => self.paths.extend(path, Event::Returned { call, args: args.to_vec(), result }, false),
            false => path,
        }
    }

    fn know_exact_result(&mut self, id: CallId, path: Path) -> Path {
        let Call { summary, inputs, result, .. } = &self.paths[id];
        let Some(exact) = summary.as_ref().filter(|_| self.is_int(*result)).and_then(Summary::exact) else {
            return path;
        };
        let exact = Form::sum(
            exact.terms().map(|(slot, weight)| (weight, &inputs[slot])).chain([(exact.constant, &Form::constant(1))]),
        );
        let (result, number) = (*result, self.number(*result));
        let path = self.equate(path, &number.exact, &exact);
        self.values[result.0].known = Known::Number(Number { exact, ..number });
        path
    }
}
