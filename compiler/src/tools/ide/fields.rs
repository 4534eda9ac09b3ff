//! The fields of records, under the cursor and inside `{ record with … }`.

use super::document::{Document, Edit};
use super::hover::Hover;
use crate::front::Analysis;
use crate::front::syntax::tree::{ExprKind, PatternKind};
use crate::front::syntax::{Lexed, lex};
use crate::front::types::show;
use crate::ir::Type;
use crate::report::Span;

/// A place in `{ base with … }` where the name of a field is expected.
pub(super) struct Update {
    /// A copy of the document with `(base).x` in place of the update, which may be too unfinished to have a type.
    pub probe: Document,
    /// The `x` there.
    pub selected: Span,
    /// The fields that the update sets already.
    pub set: Vec<String>,
}

impl Document {
    /// A field with the type that it has there, and the comment on its declaration.
    pub(super) fn field_hover(&self, offset: u32) -> Option<Hover> {
        let names = &self.analysis.names;
        let declarations = self.declared_fields();
        let (span, ty) = self.at(offset, self.used_fields().into_iter().chain(declarations.iter().copied()))?;
        let declared = self.occurrences().find(|&(used, _)| used == span).map(|(_, declared)| declared);
        // The comment above `data Point = { x : Int }` is the type's.
        let starts_line = |name: &Span| {
            let (_, before) = self.sources.locate(name.file, name.start);
            before.trim_matches([' ', '\t', '{', ',']).is_empty()
        };
        let comment = declared.filter(starts_line).and_then(|name| self.comment_above(name));
        Some(Hover { span, code: format!("{} : {}", self.sources.snippet(span), show(&names.data, ty)), comment })
    }

    fn used_fields(&self) -> Vec<(Span, &Type)> {
        let Analysis { loaded, typing, .. } = &self.analysis;
        let mut used = vec![];
        for (id, ty) in typing.exprs.iter() {
            match &loaded.tree[id].kind {
                ExprKind::Field(_, field) => used.push((field.span, ty)),
                ExprKind::Record { fields, .. } => {
                    used.extend(
                        fields.iter().filter_map(|(field, value)| Some((field.span, typing.exprs.get(*value)?))),
                    );
                }
                _ => {}
            }
        }
        for pattern in loaded.tree.patterns.values() {
            if let PatternKind::Record(fields, parts) = &pattern.kind {
                let pairs = fields.iter().zip(parts);
                used.extend(pairs.filter_map(|(field, part)| Some((field.span, typing.patterns.get(*part)?))));
            }
        }
        used
    }

    fn declared_fields(&self) -> Vec<(Span, &Type)> {
        let names = &self.analysis.names;
        let records = names.data.iter().enumerate().filter_map(|(index, data)| {
            Some((names.records.get(crate::ir::DataId(index))?, data.constructors.first()?))
        });
        let fields = records.flat_map(|(record, constructor)| record.fields.iter().zip(&constructor.fields));
        fields.map(|(field, ty)| (field.span, ty)).collect()
    }

    /// The update in which `word` names a field, if there is one.
    pub(super) fn update_at(&self, word: Span) -> Option<Update> {
        let Lexed { tokens, spans, .. } = lex(self.text(), self.file);
        let symbol = |at: usize| tokens[at].symbol().map_or("", |_| self.sources.snippet(spans[at]));
        let count = spans[..tokens.len()].partition_point(|span| span.start < word.start);
        if !matches!(symbol(count.checked_sub(1)?), "with" | ",") {
            return None;
        }
        let item_end = (count..tokens.len()).find(|&at| tokens[at].starts_item()).unwrap_or(tokens.len());
        let (mut outermost, open) = outside_brackets((0..count).rev(), symbol, CLOSERS, OPENERS);
        let (after, close) = outside_brackets(count..item_end, symbol, OPENERS, CLOSERS);
        outermost.reverse();
        outermost.extend(after);

        let open = open.filter(|&at| symbol(at) == "{")?;
        let with = outermost.iter().find(|&&at| matches!(symbol(at), "with" | "=" | ","));
        let with = *with.filter(|&&at| symbol(at) == "with" && at < count)?;
        let names = outermost.windows(2).filter(|pair| pair[0] == with || symbol(pair[0]) == ",");
        let others = names.map(|pair| spans[pair[1]]).filter(|name| name.start != word.start);

        let last = close.filter(|&at| symbol(at) == "}").map_or(word.end, |at| spans[at].end);
        let replacement = format!("({}).x", &self.text()[spans[open].range().end..spans[with].range().start]);
        let end = spans[open].range().start + replacement.len();
        Some(Update {
            probe: self.edited(&[Edit { span: Span { end: last, ..spans[open] }, replacement }]),
            selected: Span::new(self.file, end - 1..end),
            set: others.map(|name| self.sources.snippet(name).to_owned()).collect(),
        })
    }
}

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// Goes along some tokens as far as the bracket that encloses them. Gives those in no inner bracket, and that one.
fn outside_brackets<'a>(
    tokens: impl Iterator<Item = usize>,
    symbol: impl Fn(usize) -> &'a str,
    entering: [&str; 3],
    leaving: [&str; 3],
) -> (Vec<usize>, Option<usize>) {
    let (mut outermost, mut depth) = (vec![], 0_usize);
    for at in tokens {
        match symbol(at) {
            bracket if entering.contains(&bracket) => depth += 1,
            bracket if leaving.contains(&bracket) && depth == 0 => return (outermost, Some(at)),
            bracket if leaving.contains(&bracket) => depth -= 1,
            _ if depth == 0 => outermost.push(at),
            _ => {}
        }
    }
    (outermost, None)
}
