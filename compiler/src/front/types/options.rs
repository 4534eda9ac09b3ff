//! The typing rules of `?.` and `let?`.

use super::records::Purpose;
use super::solver::{Head, Ty};
use super::waiting::Rule;
use super::{Checked, Inference, Why};
use crate::front::syntax::tree::{ExprId, Ident, PatternId};
use crate::ir::DataId;
use crate::report::{Diagnostic, Span};

/// A `?.` gives an `Option` of `contents`: what the `field` holds if that is an `Option`, and otherwise the field.
pub struct Unnesting {
    pub span: Span,
    pub field: Ty,
    pub contents: Ty,
}

/// A `let?`. Its `value` and its `result` are both `Option`s, or both `Result`s with one type of errors.
pub struct Attempt {
    /// Of the value.
    pub span: Span,
    pub value: Ty,
    pub contents: Ty,
    pub result: Ty,
    body: Span,
}

impl Inference<'_> {
    pub(super) fn option(&mut self, contents: Ty) -> Ty {
        self.solver.known(Head::Data(DataId::OPTION), &[contents])
    }

    pub(super) fn optional_field(&mut self, id: ExprId, option: ExprId, name: &Ident) -> Checked<Ty> {
        let (record, contents, span) = (self.solver.unknown(), self.solver.unknown(), self.tree[id].span);
        let optional = self.option(record);
        self.check(option, optional, Why::Optional)?;
        let field = self.mention(self.tree[option].span, record, [(name, span)], Purpose::Read)?[0];
        self.decide_or_wait(Rule::Unnesting(Unnesting { span, field, contents }))?;
        Ok(self.option(contents))
    }

    pub(super) fn decide_unnesting(
        &mut self,
        unnesting @ &Unnesting { span, field, contents }: &Unnesting,
    ) -> Checked<bool> {
        match self.solver.head(field) {
            None => return Ok(false),
            Some(Head::Data(DataId::OPTION)) => {
                let result = self.option(contents);
                self.expect(span, field, result, Why::Free)?;
            }
            Some(_) => self.assume_no_option(unnesting)?,
        }
        Ok(true)
    }

    pub(super) fn assume_no_option(&mut self, &Unnesting { span, field, contents }: &Unnesting) -> Checked {
        let (found, expected) = (self.option(field), self.option(contents));
        self.expect(span, found, expected, Why::Free)
    }

    pub(super) fn attempt(&mut self, pattern: PatternId, value: ExprId, body: ExprId, result: Ty, why: Why) -> Checked {
        let (span, contents) = (self.tree[value].span, self.solver.unknown());
        let why = if self.solver.head(result).is_none() { Why::Try(span) } else { why };
        let attempt = Attempt { span, value: self.infer(value)?, contents, result, body: self.tree[body].span };
        let is_decided = self.decide_attempt(&attempt)?;
        self.check_pattern(pattern, contents, Why::Matched(span))?;
        self.check(body, result, why)?;
        if is_decided { Ok(()) } else { self.decide_or_wait(Rule::Attempt(attempt)) }
    }

    pub(super) fn decide_attempt(&mut self, attempt: &Attempt) -> Checked<bool> {
        let sides = [(attempt.value, attempt.span), (attempt.result, attempt.body)];
        let Some((ty, span)) = sides.into_iter().find(|&(ty, _)| self.solver.head(ty).is_some()) else {
            return Ok(false);
        };
        match self.solver.head(ty) {
            Some(Head::Data(DataId::OPTION)) => self.assume_option(attempt)?,
            Some(Head::Data(id)) if Some(id) == self.names.result => {
                let error = self.solver.unknown();
                self.wrap_both(attempt, id, &[error])?;
            }
            _ => {
                return Err(Diagnostic::error(
                    "`let?` needs the library's `Option` or `Result`, before `in` and after it",
                )
                .label(span, format!("this has type `{}`", self.show(ty)))
                .help("a value that cannot fail is bound by `let`, and a result is wrapped in `Some` or `Ok`"));
            }
        }
        Ok(true)
    }

    pub(super) fn assume_option(&mut self, attempt: &Attempt) -> Checked {
        self.wrap_both(attempt, DataId::OPTION, &[])
    }

    fn wrap_both(&mut self, attempt: &Attempt, wrapper: DataId, error: &[Ty]) -> Checked {
        let [value, result] = [attempt.contents, self.solver.unknown()]
            .map(|contents| self.solver.known(Head::Data(wrapper), &[&[contents], error].concat()));
        self.expect(attempt.span, attempt.value, value, Why::Free)?;
        self.expect(attempt.span, result, attempt.result, Why::Free).map_err(|error| {
            error.label(attempt.body, "`let?` gives a failure of its value in place of this, so their types must agree")
        })
    }
}
