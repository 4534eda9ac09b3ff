//! Which part of a function contributes which term to its cost.

use super::formula::{Formula, Notation};
use super::sizes::Prover;
use crate::ir::{ExprKind, Function, FunctionId, FunctionKind, Groups, Program};
use crate::report::{Diagnostic, Span};

/// A refusal follows the costliest call this many times.
const DEEPEST_CHAIN: usize = 8;

/// What a function's own code adds to its cost, or what one of its calls does.
pub struct Share {
    pub span: Span,
    pub callee: Option<FunctionId>,
    pub description: String,
    /// In the names of the function's parameters.
    pub bound: String,
    pub degree: u32,
}

pub struct Shares<'p, 'a> {
    pub program: &'a Program,
    pub groups: &'a Groups,
    pub prover: &'p mut Prover<'a>,
}

impl Shares<'_, '_> {
    /// The fastest growing first.
    pub fn of(&mut self, id: FunctionId) -> Vec<Share> {
        let (program, function) = (self.program, &self.program[id]);
        let own = if self.groups.is_recursive(id) { "its own rounds" } else { "its own code" };
        let shares = self.prover.shares(id).into_iter().filter(|(_, formula)| !formula.terms.is_empty());
        let shares = shares.map(|(part, formula)| {
            let (callee, description) = match part.map(|part| &*part.kind) {
                Some(&ExprKind::Call { function: callee, .. }) => (Some(callee), describe(&program[callee])),
                Some(_) => (None, "a comparison".to_owned()),
                None => (None, own.to_owned()),
            };
            let span = part.map_or(function.span, |part| part.span);
            Share { span, callee, description, bound: show(program, function, &formula), degree: formula.degree() }
        });
        let mut shares: Vec<_> = shares.collect();
        shares.sort_by_key(|share| (std::cmp::Reverse(share.degree), share.span));
        shares
    }

    /// Adds to `error` the chain of loops that gives `entry` the degree of its cost.
    pub fn blame(&mut self, entry: FunctionId, mut error: Diagnostic) -> Diagnostic {
        let mut next = Some(entry);
        for _ in 0..DEEPEST_CHAIN {
            let Some(id) = next.take() else { break };
            let Some(share) = self.of(id).into_iter().next().filter(|share| share.degree > 0) else { break };
            next = share.callee;
            if self.program[id].kind != FunctionKind::Entry && !share.span.in_prelude() {
                let Share { span, description, bound, .. } = share;
                error = error.label(span, format!("up to {bound} for {description}"));
            }
        }
        error
    }
}

/// `formula` in the names of the parameters of `function`.
pub fn show(program: &Program, function: &Function, formula: &Formula) -> String {
    Notation::new(&program.data, &function.named_params()).brief(formula)
}

pub fn describe(function: &Function) -> String {
    match function.kind {
        FunctionKind::Fold => format!("the `fold` in `{}`", function.owner),
        FunctionKind::For => format!("the `for` in `{}`", function.owner),
        FunctionKind::Apply => "a function that was passed".to_owned(),
        FunctionKind::Definition | FunctionKind::Local | FunctionKind::Entry => format!("`{}`", function.name),
    }
}
