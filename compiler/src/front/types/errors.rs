//! Words a type error: what was found, what was expected, what expects it, and the likely slip.

use rustc_hash::FxHashMap;

use super::solver::{Demand, Failure, Ty};
use super::why::Why;
use super::{Inference, Printer, printed_length, show};
use crate::front::names::too_large;
use crate::front::syntax::Operator;
use crate::front::syntax::tree::{ConstructorId, DefId, ExprId, ExprKind};
use crate::ir::{DataId, Type};
use crate::report::{Diagnostic, Span, counted};

const FOLD_NOTE: &str = "in a `fold`, a field of the folded type is replaced by the result of folding it";

impl Inference<'_> {
    pub(super) fn explain(&mut self, failure: Failure, span: Span, found: Ty, expected: Ty, why: Why) -> Diagnostic {
        let (Some(found), Some(expected)) = (self.printable(found), self.printable(expected)) else {
            return too_large(span);
        };
        let mut printer = Printer::new(&self.names.data);
        let (expected_text, found_text) = (printer.show(&expected), printer.show(&found));
        let error = match failure {
            Failure::TooLarge => return too_large(span),
            Failure::HoldsFunction { ty, demand } => return self.holds_function(span, ty, demand),
            Failure::Mismatch => Diagnostic::error(format!("expected `{expected_text}`, found `{found_text}`")),
            Failure::Infinite => Diagnostic::error("this would need a type that contains itself")
                .note(format!("`{found_text}` would have to be the same as `{expected_text}`")),
        };
        let error = self.give_reason(error.label(span, format!("this has type `{found_text}`")), why, &expected_text);
        let error = self.tell_apart(error, &found, &expected);
        Diagnostic { help: self.likely_slip(&found, &expected, why).map(String::from), ..error }
    }

    fn give_reason(&self, error: Diagnostic, why: Why, expected: &str) -> Diagnostic {
        match why {
            Why::Free => error,
            Why::Annotation(span) => error.label(span, format!("the annotation says `{expected}`")),
            Why::Argument { function, index } => {
                let place = match (&self.tree[function].kind, index) {
                    (ExprKind::Operator(_), 0) => "on its left".into(),
                    (ExprKind::Operator(_), _) => "on its right".into(),
                    _ => format!("as argument {}", index + 1),
                };
                error.label(self.tree[function].span, format!("this needs `{expected}` {place}"))
            }
            Why::Condition => error.note("a condition is `true` or `false`; nothing else stands for one"),
            Why::Branch(span) => error
                .label(span, format!("an earlier branch has type `{expected}`"))
                .note("all branches must have the same type"),
            Why::Element(span) => error
                .label(span, format!("an earlier element has type `{expected}`"))
                .note("all elements of a list must have the same type"),
            Why::Result(span) => error.label(span, format!("the recursive uses of this need it to give `{expected}`")),
            Why::Pattern(span) => error.label(span, format!("this pattern has type `{expected}`")),
            Why::Matched(span) => error.label(span, format!("the value that is matched has type `{expected}`")),
            Why::Field(ConstructorId { data, index }) => error.note(format!(
                "this field of `{}` has type `{expected}`",
                self.names.data[data.0].constructors[index].name
            )),
            Why::NamedField(span) => error.label(span, format!("this field has type `{expected}`")),
            Why::Piped(span) => error
                .label(span, format!("this needs `{expected}`"))
                .note("`x |> f a` is `f a x`: the value goes in after the other arguments"),
            Why::Alternative(span) => error
                .label(span, format!("here it has type `{expected}`"))
                .note("a variable has the same type in every alternative"),
            Why::EarlierAlternative(span) => error.label(span, format!("an earlier alternative has type `{expected}`")),
            Why::Folded => error.note(format!("{FOLD_NOTE}, which has type `{expected}`")),
            Why::FoldedWhole => {
                error.note(format!("{FOLD_NOTE}, so the whole value can only be named if the types agree"))
            }
            Why::ForList => error.note("`for` runs through a list; `fold` runs through any data type"),
            Why::Item(span) => error.label(span, format!("the elements of this have type `{expected}`")),
            Why::Accumulator(span) => error
                .label(span, format!("the loop starts with `{expected}`"))
                .note("the body of a `for` gives the value for the next round"),
            Why::Limit => error.note("a limit is an `Int`, such as `length xs + 1` or `size tree`"),
            Why::Optional => error.note("`?.` goes through an `Option`; the field of a record is read with `.`"),
            Why::Try(span) => error
                .label(span, "if this fails, its failure is the result")
                .note("what follows a `let?` gives an `Option` if its value is one, and a `Result` if it is that"),
            Why::Test(span) => error.label(span, "a test gives `true` if it passes, and `false` if it fails"),
        }
    }

    /// Points at a data type that has taken the name of another one in the message.
    fn tell_apart(&self, error: Diagnostic, found: &Type, expected: &Type) -> Diagnostic {
        let data = &self.names.data;
        let by_name: FxHashMap<&str, DataId> = expected.mentions().map(|id| (&*data[id.0].name, id)).collect();
        let namesake = |one: DataId| by_name.get(&*data[one.0].name).copied().filter(|&other| other != one);
        match found.mentions().find_map(|one| Some(&data[one.max(namesake(one)?).0])) {
            Some(later) => {
                error.label(later.span, format!("this `{}` is not the earlier type of that name", later.name))
            }
            None => error,
        }
    }

    fn likely_slip(&self, found: &Type, expected: &Type, why: Why) -> Option<&'static str> {
        let operator = match why {
            Why::Argument { function, .. } => Some(&self.tree[function].kind),
            _ => None,
        };
        let is_arithmetic = matches!(operator, Some(ExprKind::Operator(Operator::Arithmetic(_))));
        let is_decimal = |ty: &Type| matches!(ty, Type::Data(id, _) if Some(*id) == self.names.decimal);
        Some(match (found, expected) {
            (Type::Int, other) if is_decimal(other) => {
                "a `Decimal` has a point, as in `2.0`; `Decimal.from_int` makes one from an `Int`"
            }
            (other, Type::Int) if is_decimal(other) => {
                "an `Int` and a `Decimal` do not mix: convert one with `Decimal.from_int` or `Decimal.round`"
            }
            (_, Type::Data(DataId::OPTION, _)) if matches!(why, Why::Optional) => return None,
            (_, Type::Data(DataId::OPTION, _)) if matches!(why, Why::Try(_)) => "wrap it in `Some`",
            (_, Type::Data(id, _)) if matches!(why, Why::Try(_)) && Some(*id) == self.names.result => "wrap it in `Ok`",
            (Type::Int, Type::Data(DataId::NAT, _)) => {
                "a `Nat` is written with an `n`, as in `3n`; `to_nat` makes one from an `Int`"
            }
            (Type::Data(DataId::NAT, _), Type::Int) if is_arithmetic => {
                "operators work on `Int`: use `add`, `sub` and `mul` for a `Nat`, or convert it with `to_int`"
            }
            (Type::Data(DataId::NAT, _), Type::Int) => "`to_int` turns a `Nat` into an `Int`",
            (Type::Char, Type::Int) | (Type::Int, Type::Char) => "`ord` and `chr` convert between `Char` and `Int`",
            (Type::Data(DataId::LIST, _), Type::Int) if is_arithmetic => "lists and strings are joined with `++`",
            (Type::Function(_), Type::Int) if matches!(operator, Some(ExprKind::Operator(Operator::MINUS))) => {
                "`f -1` subtracts; a negative argument goes in brackets, as in `f (-1)`"
            }
            (Type::Function(_), Type::Function(_) | Type::Var(_)) => return None,
            (Type::Function(_), _) => "this is a function, so an argument may be missing",
            (Type::Tuple(parts), _) if operator.is_some() && parts.first() == Some(expected) => {
                "arguments stand side by side, as in `f x y`; `f (x, y)` passes one tuple"
            }
            (Type::Data(DataId::LIST, parts), Type::Char) if parts[0] == Type::Char => {
                "a `Char` has single quotes, as in `'a'`"
            }
            (_, Type::Data(DataId::LIST, parts)) if parts[0] == *found => "a list of one element is written `[x]`",
            (Type::Data(DataId::OPTION, parts), _) if parts[0] == *expected => {
                "give the `Option` a default with `??`, or take it apart with `case`"
            }
            (_, Type::Data(DataId::OPTION, parts)) if parts[0] == *found => "wrap it in `Some`",
            _ => return None,
        })
    }

    fn holds_function(&mut self, span: Span, ty: Ty, demand: Demand) -> Diagnostic {
        let ty = self.show(ty);
        match demand {
            Demand::Comparison(comparison) => Diagnostic::error("functions cannot be compared")
                .label(span, format!("this needs a comparison of values of type `{ty}`"))
                .label(comparison, "the comparison is here")
                .note("the six comparisons work on every type that has no function in it"),
            Demand::Size(measure) => {
                let error = Diagnostic::error("a function has no size")
                    .label(span, format!("this needs the size of a value of type `{ty}`"))
                    .note("`size` and `@size` work on every type that has no function in it");
                if measure.in_prelude() { error } else { error.label(measure, "it is measured here") }
            }
        }
    }

    /// `function`, of type `ty`, has taken `taken` arguments and cannot take `extra`.
    pub(super) fn not_a_function(&mut self, function: ExprId, ty: Ty, taken: usize, extra: ExprId) -> Diagnostic {
        let subject = match &self.tree[function].kind {
            ExprKind::Name(name) => format!("`{name}`"),
            ExprKind::Qualified(path) => format!("`{path}`"),
            _ => "this".into(),
        };
        let message = match taken {
            0 => format!("{subject} is not a function"),
            _ => format!("{subject} takes only {}", counted(taken, "argument")),
        };
        Diagnostic::error(message)
            .label(self.tree[function].span, format!("it has type `{}`", self.show(ty)))
            .label(self.tree[extra].span, "so it cannot take this")
            .help("look for a missing comma, operator or pair of brackets")
    }

    pub(super) fn cannot_pipe(&mut self, function: ExprId, ty: Ty) -> Diagnostic {
        Diagnostic::error("`|>` needs a function on its right")
            .label(self.tree[function].span, format!("this has type `{}`", self.show(ty)))
            .note("`x |> f a` is `f a x`, and `|>` is looser than every other operator")
            .help("leave out the last argument; to use the result with an operator, put the whole pipe in brackets")
    }

    pub(super) fn cannot_fold(&mut self, span: Span, ty: Ty) -> Diagnostic {
        let error = Diagnostic::error("`fold` needs a value of a data type");
        match self.solver.head(ty) {
            None => {
                error.label(span, "the type of this is not known here").help("match a constructor in one of the arms")
            }
            Some(_) => error
                .label(span, format!("this has type `{}`", self.show(ty)))
                .help("take it apart with `case`; to repeat something, fold a `Nat`"),
        }
    }

    /// Explains the type of a variable that looks like a part of the value, but is the result for that part.
    pub(super) fn note_folded(&self, error: Diagnostic, expr: ExprId) -> Diagnostic {
        match self.names.local(expr) {
            Some(variable) if self.found.folded.contains(&variable) => {
                error.note(FOLD_NOTE).help("use `case` to get the field itself")
            }
            _ => error,
        }
    }

    pub(super) fn doubt_colon(&self, error: Diagnostic, definition: DefId) -> Diagnostic {
        match self.names.doubtful_colons.get(&definition) {
            Some(&span) => error
                .label(span, "after one colon, this is a type")
                .help("a list is built with two colons, as in `x :: xs`"),
            None => error,
        }
    }

    pub(super) fn show(&mut self, ty: Ty) -> String {
        self.printable(ty).map_or("…".into(), |ty| show(&self.names.data, &ty))
    }

    /// A type as it stands, unless it is too large for a message that quotes it a few times.
    fn printable(&mut self, ty: Ty) -> Option<Type> {
        self.solver.snapshot(ty).ok().filter(|ty| self.meter.allocate(4 * printed_length(&self.names.data, ty)).is_ok())
    }
}
