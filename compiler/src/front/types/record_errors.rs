//! Words what is wrong with a use of a record's fields.

use super::records::{Mention, Purpose, Use};
use super::{Checked, Inference};
use crate::front::names::{Record, nearest};
use crate::front::syntax::tree::Ident;
use crate::ir::DataId;
use crate::report::{Diagnostic, Span};

/// No more names than this are listed.
const MOST_LISTED: usize = 8;
/// Nor more characters of one.
const LONGEST_LISTED: usize = 200;

impl Inference<'_> {
    /// Where each field of a use lies in the record `id`, if the use is right for it.
    pub(super) fn positions(&self, used: &Use, id: DataId) -> Checked<Vec<usize>> {
        let record = self.names.records.get(id).expect("it is a record");
        if !self.names.records.is_open(id, used.span.file) {
            return Err(private(used.fields.first().map_or(used.span, |field| field.name.span), record));
        }
        let position = |field: &Ident| record.position(&field.name).ok_or_else(|| self.no_such_field(field, record));
        let positions: Vec<usize> = used.fields.iter().map(|field| position(&field.name)).collect::<Checked<_>>()?;
        let is_required = |position: &usize| record.defaults[*position].is_none();
        if used.purpose != Purpose::Build || positions.iter().copied().filter(is_required).count() == record.required {
            return Ok(positions);
        }
        self.afford(self.meter.step(record.fields.len() * (1 + positions.len() / 32)))?;
        let missing = record.fields.iter().enumerate().filter(|(at, _)| is_required(at) && !positions.contains(at));
        let missing: Vec<&Ident> = missing.map(|(_, field)| field).collect();
        Err(Diagnostic::error(format!("this `{}` lacks {}", record.name.name, listed(&missing, "and")))
            .label(used.span, "a record needs a value for every field that has no default")
            .label(missing[0].span, "declared here")
            .help("to keep the other fields of a record, write `{ record with … }`"))
    }

    fn no_such_field(&self, field: &Ident, record: &Record) -> Diagnostic {
        let error = Diagnostic::error(format!("`{}` has no field `{}`", record.name.name, field.name))
            .label(field.span, "not one of its fields")
            .label(record.name.span, format!("it has {}", listed(&Vec::from_iter(&record.fields), "and")));
        self.with_guess(
            error,
            field,
            nearest(&field.name, record.fields.iter().map(|field| &field.name), self.meter).map(|it| &**it),
        )
    }

    pub(super) fn not_a_record(&mut self, used: &Use) -> Diagnostic {
        let Some(Mention { name: field, .. }) = used.fields.first() else { return no_fields(used.span) };
        let ty = self.show(used.record);
        let error = Diagnostic::error(format!("`{ty}` is not a record, so it has no field `{}`", field.name))
            .label(used.span, format!("this has type `{ty}`"));
        match ty.starts_with("Option ") {
            true => error.help(format!("go through the `Option` with `?.{}`", field.name)),
            false => self.with_guess(error, field, None),
        }
    }

    pub(super) fn undecided(&self, used: &Use) -> Diagnostic {
        let Some(Mention { name: field, .. }) = used.fields.first() else { return no_fields(used.span) };
        let records = &self.names.records;
        let record = |id| records.get(id).expect("it is a record");
        let names: Vec<&Ident> = self.candidates(used).into_iter().map(|id| &record(id).name).collect();
        let Some(first) = names.first() else {
            if let Some(closed) = records.candidates(field).next() {
                return private(field.span, record(closed));
            }
            let error = Diagnostic::error(format!("unknown field `{}`", field.name))
                .label(field.span, "no record in scope has a field of this name")
                .note("a record needs a declaration, as in `data User = { name : String, age : Int }`");
            let others = records.field_names().filter(|other| **other != field.name);
            return self.with_guess(error, field, nearest(&field.name, others, self.meter).map(|it| &**it));
        };
        let error = Diagnostic::error(format!("this could be {}", listed(&names, "or")))
            .label(used.span, format!("nothing says which record the field `{}` belongs to", field.name))
            .help(format!("add an annotation, as in `(x : {})`", first.name));
        names
            .iter()
            .take(2)
            .fold(error, |error, name| error.label(name.span, format!("this has a field `{}`", field.name)))
    }

    fn with_guess(&self, error: Diagnostic, field: &Ident, meant: Option<&str>) -> Diagnostic {
        match meant {
            Some(meant) => {
                error.help(format!("did you mean `{meant}`?")).fix(format!("Change to `{meant}`"), field.span, meant)
            }
            None if self.names.in_scope.contains_key(&field.name) => {
                error.help(format!("there are no methods: write `{0} x`, or `x |> {0}`", field.name))
            }
            None => error,
        }
    }
}

fn no_fields(span: Span) -> Diagnostic {
    Diagnostic::error("nothing says which record this is")
        .label(span, "it has no field to go by")
        .help("`{}` is a record of defaults, as in `({} : Options)`; the value with no fields is `()`")
}

fn private(field: Span, record: &Record) -> Diagnostic {
    Diagnostic::error(format!("the fields of `{}` are private", record.name.name))
        .label(field, "used here")
        .label(record.name.span, "`@private` keeps them in its own file")
}

fn listed(names: &[&Ident], conjunction: &str) -> String {
    let mut shown: Vec<String> =
        names.iter().take(MOST_LISTED).map(|it| format!("`{:.LONGEST_LISTED$}`", it.name)).collect();
    shown.extend((names.len() > MOST_LISTED).then(|| "others".into()));
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
