//! Says why a program is refused: what is at fault, what could not be shown, and the usual rewrite.

mod clues;
#[cfg(test)]
mod tests;
mod trace;

use self::clues::Scene;
pub use self::trace::Faults;
use super::fault::{Cause, Fault};
use super::limits::Limit;
use crate::ir::{Claim, Expr, ExprKind, Function, FunctionKind, Groups, Notation, Program};
use crate::report::{Diagnostic, Span};

const WHERE_BOUNDS_COME_FROM: &str =
    "an `Int` has a bound if it comes from literals and sizes, by arithmetic, `min`, `max`, `%` or a test";
const OFFER_A_BOUND: &str = "count with a `Nat`, whose size is its value, or cap the `Int`, as in `min n 1000`";

pub struct Refusal {
    pub diagnostic: Diagnostic,
    pub suspect: Option<Box<Suspect>>,
}

/// The user's function on which a declaration may settle a refusal.
pub struct Suspect {
    /// The span of its name.
    pub function: Span,
    /// The kind that bears on the fault, if there is one. A `@cost` always would.
    pub claim: Option<Claim>,
    /// The span of the name of the function that was refused. It may be a caller of `function`.
    pub refused: Span,
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Refusal {
        Refusal { diagnostic, suspect: None }
    }
}

pub fn explain(program: &Program, groups: &Groups, fault: &Fault) -> Refusal {
    let scene = Scene { program, groups, fault };
    let diagnostic = match fault.cause {
        Cause::NoProgress { call } => scene.no_progress(call, "no argument is known to get smaller in this call"),
        Cause::Conflict { call } => scene.no_progress(call, "this call may undo the progress that the others make"),
        Cause::Overlap { ref calls } => scene.overlap(calls),
        Cause::Argument { call, param } => scene.growing_argument(call, param),
        Cause::Result { call, through } => scene.growing_result(call, through),
        Cause::Word { expr } => scene.unbounded_int(expr),
        Cause::Limit(limit) => scene.past(limit),
    };
    let diagnostic = scene.with_context(diagnostic);
    let declarable = match fault.cause {
        Cause::NoProgress { .. } | Cause::Conflict { .. } | Cause::Overlap { .. } => {
            scene.recursive_function().zip(Some(Claim::Calls))
        }
        Cause::Argument { call, param } => scene.maker_of(call, param).zip(Some(Claim::Size)),
        Cause::Result { .. } => scene.recursive_function().zip(Some(Claim::Size)),
        Cause::Word { expr } if matches!(*expr.kind, ExprKind::Declare { .. }) => return diagnostic.into(),
        Cause::Word { .. } | Cause::Limit(_) => None,
    };
    let around = scene.function_around(diagnostic.span().expect("a refusal has a label"));
    let (function, claim) = declarable.map_or((around, None), |(function, claim)| (function, Some(claim)));
    let suspect = Suspect { function: function.span, claim, refused: around.span };
    Refusal { suspect: Some(Box::new(suspect)), diagnostic }
}

/// The refusal of an entry whose loops end only if its `Int`s are small.
pub fn counting_entry(entry: &Function, loops: &Diagnostic) -> Diagnostic {
    let error =
        Diagnostic::error(format!("how long `{}` runs depends on the value of an `Int` that it is given", entry.name))
            .label(entry.span, "eight bytes of input could buy 2^63 rounds");
    let places = loops.labels.first().filter(|(span, _)| !span.in_prelude() && *span != entry.span);
    places
        .into_iter()
        .fold(error, |error, (span, _)| error.label(*span, format!("with any `Int`, the compiler {}", loops.message)))
        .help(OFFER_A_BOUND)
}

fn about_growing_functions(diagnostic: Diagnostic) -> Diagnostic {
    diagnostic
        .note("a function is as large as all that it captures, and a function that it calls twice counts twice")
        .help("let each new function use the one before it only once")
}

impl Scene<'_> {
    fn cannot_show(&self, claim: &str, span: Span, label: impl Into<String>) -> Diagnostic {
        let (owner, local) =
            (self.culprit(span), self.recursive_function().filter(|it| it.kind == FunctionKind::Local));
        let subject = match local.filter(|local| local.owner == owner) {
            Some(local) => format!("`{}`, in `{owner}`,", local.name),
            None => format!("`{owner}`"),
        };
        Diagnostic::error(format!("cannot show that {subject} {claim}")).label(span, label)
    }

    fn no_progress(&self, call: &Expr, label: &str) -> Diagnostic {
        match (self.cut_by_int(call), self.counter(call)) {
            (Some(cut), _) => self.cut_in_the_dark(self.cannot_show("ends", call.span, label), cut),
            (_, Some(counter)) => self
                .cannot_show("ends", counter.span, "this `Int` is not known to come nearer to the end of the loop")
                .note("an `Int` must step towards a bound that a test with `<` or `>` stops it at, or be halved towards one")
                .note(WHERE_BOUNDS_COME_FROM)
                .help(OFFER_A_BOUND),
            _ => self
                .cannot_show("ends", call.span, label)
                .note("some sum of the arguments' sizes must get smaller each time that the recursion comes round")
                .help("recurse on a part of an argument, such as the tail of a list, or pass a `Nat` and count it down"),
        }
    }

    fn cut_in_the_dark(&self, diagnostic: Diagnostic, cut: &Expr) -> Diagnostic {
        let name = &self.callee(cut).name;
        diagnostic
            .label(
                cut.span,
                format!("how much `{name}` keeps depends on an `Int`, and for some it may keep everything"),
            )
            .help("test for the short inputs first, and see that the `Int` is at least 1, as `max 1 n` is")
    }

    fn overlap(&self, latest_first: &[&Expr]) -> Diagnostic {
        let claim = "makes only polynomially many calls";
        let label = |diagnostic: Diagnostic, call: &&Expr| diagnostic.label(call.span, "… after this one");
        let diagnostic = self.cannot_show(claim, latest_first[0].span, "this call is made …");
        let diagnostic = latest_first[1..].iter().take(3).fold(diagnostic, label);
        if let Some(cut) = latest_first.iter().find_map(|call| self.cut_by_int(call)) {
            return self.cut_in_the_dark(diagnostic, cut);
        }
        if latest_first.iter().all(|call| self.callee(call).kind == FunctionKind::Apply) {
            return about_growing_functions(diagnostic);
        }
        if latest_first.iter().any(|call| self.callee(call).kind == FunctionKind::Apply || call.span.in_prelude()) {
            return diagnostic
                .note("a function that is called for every element leads back into the recursion, on the same value")
                .help("recurse on the element itself, or make the call once, outside the loop");
        }
        let diagnostic = diagnostic.note(
            "each call is on something smaller, but together they may be larger than their caller,\n\
             and then the number of calls multiplies at every level",
        );
        match latest_first.iter().filter_map(|call| self.selection(call)).nth(1) {
            Some(selection) => diagnostic.help(format!(
                "`{}` may keep an element for both calls; make the tests exclude each other, or split the list once, with\n\
                 `let (yes, no) = partition test xs in …`",
                self.callee(selection).name
            )),
            None => diagnostic.help(
                "give the calls separate parts of the argument, or make one call and keep its result with `let`;\n\
                 one call can return a tuple of all the results that the next level needs",
            ),
        }
    }

    fn growing_argument(&self, call: &Expr, param: usize) -> Diagnostic {
        let (callee, argument) = (self.callee(call), call.children()[param]);
        let name = match callee.kind {
            FunctionKind::For => "the accumulator".to_owned(),
            _ => format!("`{}`", callee[callee.params[param]].name),
        };
        let label = format!("{name} may grow by a factor on every round");
        let diagnostic = self.cannot_show("keeps its values polynomial in size", argument.span, label);
        if self.holds_closure(&argument.ty) {
            return about_growing_functions(diagnostic);
        }
        let help = match argument.ty.mentions().any(|id| self.program[id].notation == Notation::Map) {
            true => "a value that is fetched and stored again counts twice; `Map.update` changes one in its place",
            false => "use the old value once in the new one, and add to it only what comes from other arguments",
        };
        diagnostic.note("a value that doubles n times has 2^n parts, even if the final result is small").help(help)
    }

    fn growing_result(&self, call: &Expr, through: Option<&Expr>) -> Diagnostic {
        let claim = "has a result of polynomial size";
        let diagnostic = match through.filter(|through| through.span != call.span) {
            Some(through) => self
                .cannot_show(claim, through.span, "this may be larger by a factor …")
                .label(call.span, "… than this result of the recursion"),
            None => self.cannot_show(claim, call.span, "the result may be larger than this one by a factor"),
        };
        if self.holds_closure(&call.ty) {
            return about_growing_functions(diagnostic);
        }
        diagnostic
            .note("a result that doubles at each of n levels has 2^n parts")
            .help("use each recursive result once, and add to it only what comes from the arguments")
    }

    fn unbounded_int(&self, expr: &Expr) -> Diagnostic {
        let label = match *expr.kind {
            ExprKind::Declare { .. } => "this limit has no bound",
            _ => "how long this runs depends on an `Int` that has no bound",
        };
        self.cannot_show("takes polynomial time", expr.span, label).note(WHERE_BOUNDS_COME_FROM).help(OFFER_A_BOUND)
    }

    fn past(&self, limit: Limit) -> Diagnostic {
        self.cannot_show("is polynomial within the limits of the analysis", self.function().span, limit.to_string())
            .help("split it into smaller definitions, or make its values grow more slowly")
    }

    /// Adds the other definitions that have a hand in the fault, and puts the user's own code first.
    fn with_context(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let at_fault = diagnostic.span().expect("a refusal has a label");
        if let Some(call) = self.way_into_prelude(at_fault) {
            let (name, what) = (&self.callee(call).owner, &diagnostic.labels[0].1);
            let label = match self.fault.cause {
                Cause::Overlap { .. } => format!("this `{name}` leads back into the recursion more than once"),
                Cause::NoProgress { .. } | Cause::Conflict { .. } => {
                    format!("this `{name}` leads back into the recursion, with nothing known to get smaller")
                }
                Cause::Result { .. } => format!("the result of this `{name}` may grow by a factor on every round"),
                _ => format!("in this `{name}`, {what}"),
            };
            diagnostic.labels = vec![(call.span, label)];
        }
        if diagnostic.span().is_some_and(|span| !span.in_prelude()) {
            diagnostic.labels.retain(|(span, _)| !span.in_prelude());
        }
        if let Some(call) = self.call_with_functions().filter(|_| !at_fault.in_prelude()) {
            let label = format!("with the functions that `{}` passes here", self.definition_around(call.span));
            diagnostic = diagnostic.label(call.span, label);
        }
        if let Some(builder) = self.closure_builder() {
            diagnostic = diagnostic.label(builder.span, format!("`{}` builds these functions", builder.owner));
        }
        let partners = self.partners(at_fault);
        if !partners.is_empty() {
            diagnostic.notes.insert(0, format!("its recursion goes through `{}`", partners.join("`, `")));
        }
        diagnostic
    }
}
