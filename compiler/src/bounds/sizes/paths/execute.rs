//! Symbolic execution of a group's bodies. Paths are kept apart until there are too many, and then merged.

use std::collections::BTreeMap;

use soft_runtime::deep;

use super::clauses::{Member, Path, Paths};
use super::guess::Guess;
use super::sites::{Sites, Stop};
use super::size::{CallId, Form, Origin};
use super::state::{Execution, Frame, Outcomes};
use super::symbolic::Value;
use crate::bounds::charges;
use crate::bounds::sizes::assumption::{Assumption, weaken};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits::Limit;
use crate::bounds::sizes::tuning;
use crate::ir::{Branch, Claim, Expr, ExprKind, FunctionKind, VarId};

/// Executes the group again and again, until its calls and results bear out what is left of `guess`.
pub fn execute<'a>(context: &mut Context<'a>, guess: &mut Guess) -> Result<(Paths, Sites<'a>), Stop<'a>> {
    let group = guess.members.clone();
    let expressions = context.outline(group[0])?.expressions;
    loop {
        let before = (guess.inputs.clone(), guess.outputs.clone());
        let mut execution = Execution::new(context, guess, expressions);
        (0..group.len()).try_for_each(|member| execution.member(member))?;
        let Execution { mut paths, mut sites, .. } = execution;
        paths.has_clock = context.groups.is_recursive(group[0]);
        paths.is_entry = context.program[group[0]].kind == FunctionKind::Entry && paths.calls.len() == 1;
        sites.members.clone_from(&group);
        if before == (guess.inputs.clone(), guess.outputs.clone()) {
            // No path calls a member that still has no assumption, so any will do.
            let Some(member) = guess.inputs.iter().position(Option::is_none) else { return Ok((paths, sites)) };
            guess.inputs[member] = Some(Assumption::none(&context.signature(group[member])?.inputs));
        }
    }
}

impl<'a> Execution<'a, '_> {
    fn member(&mut self, member: usize) -> Result<(), Stop<'a>> {
        let Some(assumption) = self.guess.inputs[member].clone() else { return Ok(()) };
        let function = self.guess.members[member];
        let signature = self.context.signature(function)?;
        let (args, inputs) = self.fill(&signature.inputs, &assumption.classes, |slot| Origin::Input { member, slot });
        let inputs: Vec<Form> = inputs.into_iter().map(Form::variable).collect();
        let path = self.assume_relations(&assumption.relations, &args, &inputs, Path::start(member));
        self.params.clone_from(&args);
        let mut exits = vec![];
        for (path, value) in self.enter(self.frame(function), &args, path)? {
            let outputs = self.measure(&signature.outputs, &[self.narrowest(value, path)]);
            let classes = self.classes(&signature.outputs, &outputs);
            weaken(&mut self.guess.outputs[member], &classes);
            exits.push((path, outputs));
        }
        let classes = self.guess.outputs[member].clone();
        let place = self.context.outline(function)?.place(function).expect("a function is in its group");
        self.paths.members.push(Member { place, signature, inputs, exits, assumption, classes });
        Ok(())
    }

    /// Executes a body.
    pub fn enter(&mut self, mut frame: Frame<'a>, args: &[Value], path: Path) -> Result<Outcomes, Stop<'a>> {
        let function = frame.function;
        let path = path.charged(if self.context.groups.is_recursive(frame.id) { charges::ROUND } else { 0 });
        self.continue_with(&function.params, args, &function.body, path, &mut frame)
    }

    fn continue_with(
        &mut self,
        vars: &[VarId],
        values: &[Value],
        body: &'a Expr,
        path: Path,
        frame: &mut Frame<'a>,
    ) -> Result<Outcomes, Stop<'a>> {
        for (&var, &value) in vars.iter().zip(values) {
            frame.variables[var.0] = Some(value);
            // The summary of an unfolded function covers its loops.
            if frame.function[var].duplicated && frame.unfolded.is_empty() {
                self.traverse(value);
            }
        }
        self.evaluate(body, path, frame)
    }

    fn evaluate(&mut self, expr: &'a Expr, path: Path, frame: &mut Frame<'a>) -> Result<Outcomes, Stop<'a>> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Limit::Paths)?;
        self.context.meter.spend(1).map_err(Limit::from)?;
        deep(|| match &*expr.kind {
            ExprKind::Var(var) => {
                let value = frame.variables[var.0].expect("a variable is bound before its use");
                Ok(vec![(path, self.narrowest(value, path))])
            }
            ExprKind::Declare { claim, limit, body } => self.after([limit], path, frame, |it, path, values, frame| {
                match (claim, it.declare(*claim, expr, values[0], path, frame)) {
                    (Claim::Cost, limit) => Ok(vec![it.within_cost(limit.unwrap_or(Form::ZERO), body, path, frame)?]),
                    _ => it.evaluate(body, path, frame),
                }
            }),
            ExprKind::Let { var, value, body } => self.after([value], path, frame, |it, path, values, frame| {
                it.continue_with(&[*var], &values, body, path, frame)
            }),
            ExprKind::Split { value, parts, body } => self.after([value], path, frame, |it, path, values, frame| {
                let path = path.charged(charges::operation(it.context.program, expr, frame.function));
                let (path, fields) = it.assume(values[0], 0, path).expect("a tuple has one constructor");
                it.continue_with(parts, &fields, body, path, frame)
            }),
            ExprKind::Case { value, branches } => {
                let path = path.charged(charges::operation(self.context.program, expr, frame.function));
                let values = self.after([value], path, frame, |_, path, values, _| Ok(vec![(path, values[0])]))?;
                self.branch(values, branches, path.width, frame)
            }
            ExprKind::Join { label, params, shared, body } => {
                let mut outcomes = self.evaluate(body, path, frame)?;
                let jumps = frame.jumps.remove(label).unwrap_or_default();
                for (path, args) in self.settle(path, jumps) {
                    outcomes.extend(self.continue_with(params, &args, shared, path, frame)?);
                }
                Ok(outcomes)
            }
            _ => {
                self.after(expr.children(), path, frame, |it, path, values, frame| it.finish(expr, values, path, frame))
            }
        })
    }

    /// Evaluates `operands` from left to right, and then goes on along each path that gets through them.
    fn after(
        &mut self,
        operands: impl IntoIterator<Item = &'a Expr>,
        path: Path,
        frame: &mut Frame<'a>,
        mut go_on: impl FnMut(&mut Self, Path, Vec<Value>, &mut Frame<'a>) -> Result<Outcomes, Stop<'a>>,
    ) -> Result<Outcomes, Stop<'a>> {
        let mut reached = vec![(path, vec![])];
        for operand in operands {
            for (start, earlier) in std::mem::take(&mut reached) {
                let outcomes = self.evaluate(operand, start, frame)?;
                let outcomes = self.settle(start, outcomes.into_iter().map(|(path, it)| (path, vec![it])).collect());
                let copies = std::iter::repeat_n(earlier, outcomes.len());
                reached.extend(outcomes.into_iter().zip(copies).map(|((path, last), mut values)| {
                    values.extend(last);
                    (path, values)
                }));
            }
        }
        let mut outcomes = vec![];
        for (path, values) in reached {
            append(&mut outcomes, go_on(self, path, values, frame)?);
        }
        Ok(outcomes)
    }

    /// Paths that take different branches do not crowd each other, so a long chain of tests keeps them all.
    fn branch(
        &mut self,
        values: Outcomes,
        branches: &'a [Branch],
        width: usize,
        frame: &mut Frame<'a>,
    ) -> Result<Outcomes, Stop<'a>> {
        let (mut entries, mut entering) = (vec![], vec![0; branches.len()]);
        for (path, value) in values {
            for (constructor, count) in entering.iter_mut().enumerate() {
                if let Some((path, fields)) = self.assume(value, constructor, path) {
                    entries.push((constructor, path, fields));
                    *count += 1;
                }
            }
        }
        let mut outcomes = vec![];
        for (constructor, path, fields) in entries {
            let (branch, width) = (&branches[constructor], width.saturating_mul(entering[constructor]));
            let path = Path { width, ..path.charged(charges::branch(constructor, branches.len())) };
            append(&mut outcomes, self.continue_with(&branch.fields, &fields, &branch.body, path, frame)?);
        }
        Ok(outcomes)
    }

    /// What an expression that binds nothing does with the values of its operands.
    fn finish(
        &mut self,
        expr: &'a Expr,
        values: Vec<Value>,
        path: Path,
        frame: &mut Frame<'a>,
    ) -> Result<Outcomes, Stop<'a>> {
        let layout = self.context.layouts.of(&expr.ty)?;
        let path = path.charged(charges::operation(self.context.program, expr, frame.function));
        let value = match *expr.kind {
            ExprKind::Int(word) => self.word(layout, word),
            ExprKind::Char(character) => self.word(layout, u32::from(character).into()),
            ExprKind::Reinterpret(_) => return Ok(vec![self.reinterpret(layout, values[0], path)]),
            ExprKind::Arithmetic(operator, ..) => {
                return Ok(vec![self.calculate(expr, operator, [values[0], values[1]], path)]);
            }
            ExprKind::Nat(number) => self.natural(layout, number),
            ExprKind::List(_) => self.list(layout, values),
            ExprKind::Tuple(_) => self.construct(layout, 0, values),
            ExprKind::Construct { constructor, .. } => self.construct(layout, constructor, values),
            ExprKind::Compare(comparison, ref left, _) => {
                values.iter().filter(|_| frame.unfolded.is_empty()).for_each(|&value| self.traverse(value));
                let path = self.charge_comparison([values[0], values[1]], path);
                return Ok(self.compare(layout, comparison, &left.ty, [values[0], values[1]], path));
            }
            ExprKind::Call { function, .. } => return self.call(expr, function, &values, path, frame),
            ExprKind::Jump { label, .. } => {
                frame.jumps.entry(label).or_default().push((path, values));
                return Ok(vec![]);
            }
            ExprKind::Trap(_) => {
                self.paths.aborts.push(path);
                return Ok(vec![]);
            }
            ExprKind::Unreachable => return Ok(vec![]),
            _ => unreachable!("the program is specialised, and `evaluate` handles what binds variables"),
        };
        Ok(vec![(path, value)])
    }

    /// Whether so many paths that come from `start` may all go on.
    pub fn has_room(start: Path, paths: usize) -> bool {
        start.width.saturating_mul(paths) <= tuning::PATH_WIDTH
    }

    /// Merges the paths that forked after `start`, if they tell nothing or are too many. Paths that have made
    /// different calls within the group always stay apart.
    fn settle(&mut self, start: Path, mut outcomes: Outcomes<Vec<Value>>) -> Outcomes<Vec<Value>> {
        if outcomes.len() > 1 {
            let is_crowded = !Self::has_room(start, outcomes.len());
            let mut by_call: BTreeMap<Option<CallId>, Outcomes<Vec<Value>>> = BTreeMap::new();
            outcomes.drain(..).for_each(|outcome| by_call.entry(outcome.0.last_call).or_default().push(outcome));
            for (last_call, alike) in by_call {
                let later_call = last_call.filter(|_| last_call != start.last_call);
                let fork = later_call.map_or(start, |call| Path { last_call, ..self.paths[call].path });
                let has_size = |&value: &Value| self.context.layouts[self.value(value).layout].has_size();
                let tells =
                    alike.iter().any(|(path, values)| path.learned > fork.learned || values.iter().any(has_size));
                if alike.len() == 1 || (tells && !is_crowded) {
                    outcomes.extend(alike);
                } else {
                    self.losses += usize::from(tells);
                    let costs = alike.iter().map(|&(path, _)| self.paths.spent_since(fork, path)).collect();
                    let dearest = self.one_of(costs);
                    let rounds_in_place = alike.iter().map(|(path, _)| path.rounds_in_place).fold(0, usize::max);
                    let fork = Path { rounds_in_place, ..self.paths.charge(fork, &dearest) };
                    let merged = (0..alike[0].1.len()).map(|at| {
                        let column: Vec<_> =
                            alike.iter().map(|(path, values)| self.narrowest(values[at], *path)).collect();
                        self.either(&column)
                    });
                    outcomes.push((fork, merged.collect()));
                }
            }
        }
        let width = start.width.saturating_mul(outcomes.len());
        outcomes.iter_mut().for_each(|(path, _)| path.width = width);
        outcomes
    }
}

/// Moves the shorter list into the longer, so that a long chain of `else if`s stays cheap.
fn append(outcomes: &mut Outcomes, mut more: Outcomes) {
    if more.len() > outcomes.len() {
        std::mem::swap(outcomes, &mut more);
    }
    outcomes.extend(more);
}
