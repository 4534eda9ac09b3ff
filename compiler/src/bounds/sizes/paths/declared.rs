//! The limits of declarations. A run is held to them, so the analysis may take them as given.

use super::clauses::{Declared, Path};
use super::size::{Form, Origin};
use super::state::{Execution, Frame};
use super::symbolic::{Known, Value};
use crate::bounds::sizes::dimensions::Dimension;
use crate::bounds::sizes::fact::Fact;
use crate::bounds::sizes::limits::{LARGEST_LITERAL, Limit};
use crate::ir::{Claim, Expr};

impl<'a> Execution<'a, '_> {
    /// Records a declaration, and gives a bound on its limit unless that is too large a literal.
    pub fn declare(
        &mut self,
        claim: Claim,
        expr: &'a Expr,
        limit: Value,
        path: Path,
        frame: &Frame<'a>,
    ) -> Option<Form> {
        let (limit, is_at_start) = match self.value(limit).known {
            Known::Word(most) => {
                (Some(i128::from(most.max(0))).filter(|it| *it <= LARGEST_LITERAL).map(Form::constant), true)
            }
            // Only a counter that is set from the start is marked around the whole body.
            _ if claim == Claim::Calls && std::ptr::eq(expr, &frame.function.body) => {
                (self.value(self.identity(limit)).sizes.first().cloned(), true)
            }
            _ => (self.value(limit).sizes.first().cloned(), false),
        };
        self.paths.declared.push(Declared { claim, member: path.member, limit: limit.clone(), is_at_start });
        self.sites.declared.push((expr, frame.id));
        limit
    }

    /// The outcome of a body under `@cost`, which is not executed.
    ///
    /// It costs at most `limit`. A unit of cost builds one cell, or two recursive constructors where one of them needs
    /// no cell. So without sharing, no value in it is larger than twice the limit and all that the body is given.
    pub fn within_cost(&mut self, limit: Form, body: &Expr, path: Path, frame: &Frame) -> Result<(Path, Value), Limit> {
        let limit = match usize::try_from(limit.constant) {
            Ok(large) if limit.terms().len() == 0 && limit.constant > Fact::MAX_COEFFICIENT => {
                Form::variable(self.paths.define(Origin::Literal(large), vec![]))
            }
            _ => limit,
        };
        let given = body.free_variables().into_iter().filter_map(|var| frame.variables[var.0]);
        let given: Vec<_> = given.flat_map(|value| self.counts(value)).collect();
        let largest = Form::sum(given.iter().map(|count| (1, count)).chain([(2, &limit)]));

        let layout = self.context.layouts.of(&body.ty)?;
        let dimensions = self.context.layouts[layout].dimensions.clone();
        let is_count = |at: usize| matches!(dimensions[at], Dimension::Count { .. });
        let result = self.capped(layout, |at| if is_count(at) { vec![largest.clone()] } else { vec![] });
        let size = Form::sum(self.counts(result).iter().map(|count| (1, count)));
        let path = self.know(path, size.minus(&largest));

        // A copy takes a round for each leaf too.
        let rounds = self.context.outline(frame.id)?.most_children as i128;
        self.paths.traversals.push(Form::sum([(rounds, &largest), (rounds, &Form::constant(1))]));
        let cost = self.paths.define(Origin::Capped, vec![limit]);
        Ok((self.paths.charge(path, &Form::variable(cost)), result))
    }

    fn counts(&self, value: Value) -> Vec<Form> {
        let value = self.value(value);
        let dimensions = self.context.layouts[value.layout].dimensions.iter().zip(&value.sizes);
        dimensions.filter(|(it, _)| matches!(it, Dimension::Count { .. })).map(|(_, size)| size.clone()).collect()
    }
}
