//! What may follow a dot: the members of a module, or the fields of a record.

use super::offer::Completion;
use crate::front::names::as_member;
use crate::front::syntax::tree::{ExprKind, Tree};
use crate::front::syntax::{self, Input};
use crate::front::types::show;
use crate::ir::Type;
use crate::report::Span;
use crate::tools::ide::document::{Document, Edit};
use crate::tools::ide::outline::Kind;

impl Document {
    pub(super) fn members(&self, module: &str) -> Vec<Completion> {
        let Some(module) = self.unit().modules.get(module) else { return vec![] };
        let offered = self.offered_by(|file| module.files.contains(&file)).into_iter();
        let members = offered.filter(|it| it.kind != Kind::Field);
        members.map(|it| Completion { name: as_member(&it.name).to_owned(), ..it }).collect()
    }

    /// The fields that can stand in place of `word`. If the record's type is not known, those of any record.
    pub(super) fn fields(&self, word: Span) -> Vec<Completion> {
        self.known_fields(word).unwrap_or_else(|| self.all_fields())
    }

    pub(super) fn all_fields(&self) -> Vec<Completion> {
        let offered = self.offered_by(|file| self.unit().reaches.contains(&file));
        offered.into_iter().filter(|it| it.kind == Kind::Field).collect()
    }

    /// A field that is half written has no type, so this checks a copy in which the selection may have any.
    fn known_fields(&self, word: Span) -> Option<Vec<Completion>> {
        let (text, mut tree) = (self.text(), Tree::default());
        let named = [&text[..word.range().start], "x", &text[word.range().end..]].concat();
        syntax::parse(&mut tree, &named, self.file, Input::File);
        let record = tree.exprs.values().find_map(|expr| match &expr.kind {
            ExprKind::Field(record, field) | ExprKind::OptionalField(record, field)
                if field.span.start == word.start =>
            {
                Some((expr.span, tree[*record].span, matches!(expr.kind, ExprKind::OptionalField(..))))
            }
            _ => None,
        });
        let (selection, record, is_optional) = record?;
        const BEFORE: &str = "(let any' x = any' x in any' ";
        let span = Span { end: selection.end - 1 + (word.end - word.start), ..selection };
        let replacement =
            format!("{BEFORE}{})", text[selection.range().start..word.range().start - 1].trim_end_matches('?'));
        let probe = self.edited(&[Edit { span, replacement }]);

        let (names, tree) = (&probe.analysis.names, &probe.analysis.loaded.tree);
        let moved = Span::new(probe.file, record.range().start + BEFORE.len()..record.range().end + BEFORE.len());
        let (_, ty) = probe.analysis.typing.exprs.iter().find(|(id, _)| tree[*id].span == moved)?;
        let ty = if is_optional { ty.parts().first().unwrap_or(ty) } else { ty };
        let (id, args) = match ty {
            Type::Var(_) => return None,
            Type::Data(id, args) if names.records.get(*id).is_some() && names.records.is_open(*id, probe.file) => {
                (*id, args)
            }
            _ => return Some(vec![]),
        };
        let data = &names.data[id.0];
        let offer = |(name, ty): (&String, Type)| Completion {
            detail: Some(show(&names.data, &ty)),
            ..Completion::new(name, Kind::Field)
        };
        Some(data.record_fields()?.iter().map(|field| &field.name).zip(data.fields(0, args)).map(offer).collect())
    }
}
