//! The rule for a head applied to any number of arguments, which is where quantifiers are instantiated.
//!
//! The result is matched with what is expected before the arguments are checked, so that they too are checked against
//! known types. That is how an unknown comes to stand for a polymorphic type.

use super::agenda::Stage;
use super::checker::Checker;
use super::describe::Describer;
use super::graph::{Reach, Shape, Ty};
use super::type_error::TypeError;
use super::unify::Clash;
use crate::{Term, TermId};

/// One way to line a function's type up with its arguments and with what is expected of its result.
struct Alignment {
    /// One for each argument, up to the first for which the type shows none.
    parameters: Vec<Ty>,
    result: Ty,
    expected: Ty,
}

impl Checker<'_> {
    pub(super) fn application(&mut self, term: TermId, expected: Ty) -> Result<(), TypeError> {
        let (mut head, mut calls) = (term, Vec::new());
        while let Term::Apply { function, .. } = self.module[head] {
            calls.push(head);
            head = function;
        }
        let Some(mut found) = self.known_type(head) else {
            let expected = self.graph.generic(expected, Reach::Nothing);
            let found = calls.iter().fold(expected, |result, _| {
                let parameter = self.graph.unknown();
                self.graph.arrow(parameter, result)
            });
            self.apply(head, found, calls, expected)?;
            self.require(head, found, Stage::Start);
            return Ok(());
        };
        // With nothing to go by, a variable keeps its quantifiers, and a definition such as `nil` does not.
        if matches!(self.module[term], Term::Def(_)) && self.graph.is_unknown(expected) {
            found = self.graph.instance(found, Reach::Nothing);
        }
        self.apply(head, found, calls, expected)
    }

    pub(super) fn apply(
        &mut self,
        head: TermId,
        found: Ty,
        mut calls: Vec<TermId>,
        wanted: Ty,
    ) -> Result<(), TypeError> {
        let Alignment { parameters, result, expected } = self.align(found, calls.len(), wanted);
        let made = calls.split_off(calls.len() - parameters.len());
        let applied = made.first().copied().unwrap_or(head);
        let arguments = made.iter().map(|&call| self.argument(call)).zip(parameters.into_iter().rev());
        let (variables, others): (Vec<_>, Vec<_>) =
            arguments.partition(|&(argument, _)| matches!(self.module[argument], Term::Var(_)));
        // Variables go first: their types are certain, and tell the other arguments what to be.
        others.into_iter().for_each(|(argument, parameter)| self.require(argument, parameter, Stage::Start));

        let exposed = self.graph.expose(result, if calls.is_empty() { Reach::Nothing } else { Reach::Abbreviations });
        let is_unknown = self.graph.is_unknown(exposed);
        match calls.first() {
            Some(&whole) if is_unknown => {
                let rest = self.goal(whole, wanted, Stage::Applying { head: applied, found: result, calls });
                self.agenda.wait(exposed, rest);
            }
            Some(_) => return Err(self.not_a_function(applied, result)),
            // A quick look at the variables may show that the result is more general than what is expected.
            None if is_unknown && !variables.is_empty() => {
                self.require(applied, expected, Stage::Applying { head: applied, found: result, calls });
            }
            None => self.unify(result, expected).map_err(|clash| {
                let unopened = self.peel(found, made.len()).1;
                self.mismatch(applied, unopened, wanted, clash)
            })?,
        }
        variables.into_iter().for_each(|(argument, parameter)| self.require(argument, parameter, Stage::Start));
        Ok(())
    }

    /// Shows that whatever has the type `found` has the type `expected`.
    pub(super) fn fit(&mut self, found: Ty, expected: Ty) -> Result<(), Clash> {
        let Alignment { result, expected, .. } = self.align(found, 0, expected);
        self.unify(result, expected)
    }

    /// Opens as few quantifiers as give the result and `expected` the same form. Those of `expected` go first, so
    /// that the function's unknowns may hold its variables.
    fn align(&mut self, function: Ty, arguments: usize, mut expected: Ty) -> Alignment {
        if arguments == 0 && self.graph.is_unknown(function) {
            return Alignment { parameters: Vec::new(), result: function, expected };
        }
        let mut peeled = None;
        let mut reaches = [Reach::Nothing, Reach::Abbreviations, Reach::Connectives].into_iter();
        loop {
            let reach = reaches.next().unwrap_or(Reach::Connectives);
            let opened = self.graph.generic(expected, reach);
            let is_same = std::mem::replace(&mut expected, opened) == opened;
            let (parameters, mut result) = peeled.filter(|_| is_same).unwrap_or_else(|| self.peel(function, arguments));
            let is_settled = parameters.len() < arguments || self.graph.is_unknown(expected);
            if !is_settled {
                result = self.graph.instance(result, reach);
            }
            if is_settled || reach == Reach::Connectives || self.have_one_form(result, expected, reach) {
                return Alignment { parameters, result, expected };
            }
            peeled = Some((parameters, result));
        }
    }

    fn have_one_form(&mut self, found: Ty, expected: Ty, reach: Reach) -> bool {
        let (found, expected) = (self.graph.expose(found, reach), self.graph.expose(expected, reach));
        let (ours, theirs) = (self.graph.shape(found), self.graph.shape(expected));
        found == expected || ours.is_like(theirs) || *ours == Shape::Unknown || *theirs == Shape::Unknown
    }

    /// The first parameters of a function, at most `count`, and what remains of its type.
    pub(super) fn peel(&mut self, mut function: Ty, count: usize) -> (Vec<Ty>, Ty) {
        let mut parameters = Vec::new();
        while parameters.len() < count {
            function = self.graph.instance(function, Reach::Connectives);
            let exposed = self.graph.expose(function, Reach::Connectives);
            let Shape::Arrow(from, to) = *self.graph.shape(exposed) else { break };
            parameters.push(from);
            function = to;
        }
        (parameters, function)
    }

    fn argument(&self, call: TermId) -> TermId {
        let Term::Apply { argument, .. } = self.module[call] else { unreachable!("a call is an application") };
        argument
    }

    fn not_a_function(&mut self, term: TermId, found: Ty) -> TypeError {
        let hint = if self.is_box(found) { OPEN_THE_BOX } else { "" };
        let found = Describer::new(self.graph).describe(found);
        self.error(term, format!("this is applied to an argument, but it has type {found}{hint}"))
    }

    pub(super) fn mismatch(&mut self, term: TermId, found: Ty, expected: Ty, clash: Clash) -> TypeError {
        let hint = match (clash, self.is_box(found), self.is_box(expected)) {
            (Clash::Escape(name), ..) => format!("; the variable `{name}` would leave the scope of its quantifier"),
            (_, true, false) => OPEN_THE_BOX.into(),
            (_, false, true) => "; only `!t` makes a box, and each variable of `t` must come out of one".into(),
            _ => String::new(),
        };
        let mut describer = Describer::new(self.graph);
        let (expected, found) = (describer.describe(expected), describer.describe(found));
        self.error(term, format!("this has type {found}, but {expected} is expected{hint}"))
    }

    fn is_box(&mut self, ty: Ty) -> bool {
        let ty = self.graph.expose(ty, Reach::Abbreviations);
        matches!(self.graph.shape(ty), Shape::Bang(_))
    }
}

const OPEN_THE_BOX: &str = "; open the box with `let … be !x in`";
