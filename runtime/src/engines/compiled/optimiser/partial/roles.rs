//! Copies, constants, traps and budgets.

use std::slice;

use super::evaluate::mismatch;
use super::value::{Head, Shape, Site, Value};
use super::{Environment, Flow, Halt, Specialiser};
use crate::engines::compiled::ir::residual::Op;
use crate::engines::copies::Gives;
use crate::engines::pattern::{Count, Pattern};
use crate::engines::prices::BUDGET_STEPS;
use crate::engines::roles::Role;
use crate::{DefId, TermId};

impl Specialiser<'_> {
    pub(super) fn definition(&mut self, definition: DefId) -> Flow<Value> {
        let body = self.module[definition].body;
        match self.roles[definition] {
            Role::Plain => {
                let value = self.evaluate(body, &mut Environment::default())?;
                let is_called = self.inlining.definitions.contains(&definition);
                Ok(if is_called { self.mark(&value, Site::DEFINITIONS)? } else { value })
            }
            Role::Constant => self.constant(Pattern::of_definition(body), body, &[], Value::new(Head::Identity, [])),
            Role::Clock => Ok(Value::new(Head::Numeral(Count::Clock), [])),
            Role::Bundle => Ok(Value::new(Head::Bundle(definition), [])),
            Role::Trap => self.trap(definition, &[]),
            Role::TrapWithLimit => Ok(Value::new(Head::Trap(definition), [])),
            Role::Budget => Ok(Value::new(Head::Budget(definition), [])),
        }
    }

    /// Applies `function`, which is a closure of `lambda`.
    pub(super) fn call_lambda(
        &mut self,
        lambda: TermId,
        site: Option<Site>,
        function: &Value,
        argument: Value,
    ) -> Flow<Value> {
        let captured = function.form().map_or(&[][..], |(_, captured)| captured);
        if self.roles.may_copy(lambda)
            && let Some((copier, data)) = self.copies.recognise(function, &argument)
        {
            let data = Value::Dynamic(self.residualise(data)?);
            let [] = self.emit(Op::Walk(copier), slice::from_ref(&data))?;
            self.charge(1);
            Ok(match copier.gives {
                Gives::Copies => Value::new(Head::Pair, [data.clone(), data]),
                Gives::Box => Value::new(Head::Bang, [data]),
            })
        } else if self.roles.makes_data(lambda)
            && let Some(pattern) = Pattern::of_constant(function, &argument)
        {
            self.constant(pattern, lambda, captured, argument)
        } else if let Some(site) = site {
            self.enter_marked(site, lambda, captured, argument)
        } else {
            self.enter(lambda, captured, vec![argument])
        }
    }

    /// Makes a call unless its result has been kept, and keeps it.
    fn constant(&mut self, pattern: Pattern, term: TermId, captured: &[Value], argument: Value) -> Flow<Value> {
        let next = self.constants.len();
        let constant = *self.constants.entry(pattern).or_insert(next);
        let kept = self.emit::<1>(Op::Recall(constant), &[])?;
        let known = self.open_block(|this| Ok(this.parameter(&Shape::Hole)))?;
        let unknown = self.open_block(|this| {
            this.parameter(&Shape::Hole);
            let value = this.call(Site::DEFINITIONS, term, captured, argument)?;
            let value = Value::Dynamic(this.residualise(&value)?);
            let [] = this.emit(Op::Keep(constant), &[Value::new(Head::Left, [value.clone()])])?;
            Ok(value)
        })?;
        self.emit_with_blocks(Op::Case, &kept, vec![known, unknown])
    }

    pub(super) fn trap(&mut self, definition: DefId, limit: &[Value]) -> Flow<Value> {
        let [] = self.emit(Op::Trap(definition), limit)?;
        Err(Halt::Stuck)
    }

    /// The body is a function of its own, since a block pays for all of its statements at its start.
    pub(super) fn within_budget(&mut self, budget: DefId, limit: &Value, body: &Value) -> Flow<Value> {
        self.charge(BUDGET_STEPS);
        let (site, unit) = (self.instances.new_site(), Value::new(Head::Identity, []));
        let [] = self.emit(Op::OpenBudget(budget), slice::from_ref(limit))?;
        let result = match body.form() {
            Some((Head::Lambda { term, .. }, captured)) => self.call(site, term, captured, unit)?,
            Some((head, _)) => return Err(mismatch(head)),
            None => self.apply(body, unit)?,
        };
        let shape = self.shape(&result)?;
        let given: Vec<_> = self.holes(&result, &shape)?.into_iter().map(Value::Dynamic).collect();
        let [] = self.emit(Op::CloseBudget, &given)?;
        Ok(result)
    }
}
