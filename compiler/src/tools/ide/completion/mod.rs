//! The words that may stand at the cursor. The editor narrows them down as more is typed.

mod locals;
mod members;
mod offer;

use rustc_hash::FxHashSet;

pub use self::offer::Completion;
use super::document::Document;
use super::fields::Update;
use super::outline::Kind;
use crate::front::syntax::{self, Lexed, Token, continues_name, keywords, lex};
use crate::report::{Span, library_modules};

impl Document {
    /// The start of a word before the cursor, and what may replace it, nearest scope first.
    /// There is nothing to offer in a comment, a string or a number.
    pub fn completions(&self, offset: u32) -> Option<(Span, Vec<Completion>)> {
        let typed = self.text().get(..offset as usize)?;
        let before = typed.trim_end_matches(continues_name);
        let word = Span::new(self.file, before.len()..typed.len());
        if typed[word.range()].starts_with(|first| !syntax::starts_name(first)) {
            return None;
        }
        let Lexed { tokens, spans, .. } = lex(self.text(), self.file);
        let count = spans[..tokens.len()].partition_point(|span| span.start < word.start);
        let last_end = count.checked_sub(1).map_or(0, |last| spans[last].range().end);
        let tokens = &tokens[..count];
        let gap = before.get(last_end..);
        if before.ends_with('@')
            && matches!(
                tokens.last()?,
                Token::Attribute(_) | Token::InnerAttribute(_) | Token::Symbol(syntax::Symbol::At)
            )
        {
            return gap.is_none_or(str::is_empty).then(|| (word, attributes()));
        }
        let after_dot = match tokens {
            [rest @ .., _] if gap?.is_empty() && matches!(&before[spans[count - 1].range()], "." | "?.") => Some(rest),
            _ => None,
        };
        let is_in_invalid = after_dot.is_none() && gap?.is_empty() && tokens.last() == Some(&Token::Invalid);
        if gap?.rsplit('\n').next()?.contains("--") || is_in_invalid {
            return None;
        }
        let item = &tokens[tokens.iter().rposition(Token::starts_item).unwrap_or(0)..];
        let mut all = match after_dot {
            Some([.., Token::Upper(module)]) => {
                let wants_type = expects_type(&item[..item.len().saturating_sub(2)]);
                self.members(module).into_iter().filter(|it| it.is_type() == wants_type).collect()
            }
            Some([.., Token::Lower(_) | Token::Symbol(_)]) => {
                let rest = self.text()[typed.len()..].trim_start_matches(continues_name);
                self.fields(Span::new(self.file, before.len()..self.text().len() - rest.len()))
            }
            Some(_) => return None,
            None if let Some(Update { probe, selected, set }) = self.update_at(word) => {
                probe.fields(selected).into_iter().filter(|field| !set.contains(&field.name)).collect()
            }
            None => {
                let mut all = if expects_type(item) { self.types() } else { self.values(word.start, item) };
                all.extend(library_modules().map(|name| Completion::new(name, Kind::Module)));
                all.extend(keywords().chain(["true", "false"]).map(|word| Completion::new(word, Kind::Keyword)));
                all
            }
        };
        let mut seen = FxHashSet::default();
        all.retain(|completion| seen.insert(completion.name.clone()));
        Some((word, all))
    }

    /// An item that is half written has no tree, so any other name in it is taken for a variable.
    fn values(&self, offset: u32, item: &[Token]) -> Vec<Completion> {
        let mut globals = self.in_sight();
        globals.retain(|it| !it.is_type() && it.kind != Kind::Field);
        let count = |symbol| item.iter().filter(|token| token.symbol() == Some(symbol)).count();
        if count(syntax::Symbol::OpenRecord) > count(syntax::Symbol::CloseRecord) {
            globals.extend(self.all_fields());
        }
        globals.extend(["Some", "None", "S", "Z"].map(|name| Completion::new(name, Kind::Constructor)));
        let mut locals = self.locals(offset);
        if !self.is_whole() {
            let names =
                item.iter().rev().filter_map(|token| if let Token::Lower(name) = token { Some(name) } else { None });
            let unknown = names.filter(|&name| !globals.iter().any(|global| global.name == **name));
            locals.extend(unknown.map(|name| Completion::new(name, Kind::Variable)));
        }
        locals.into_iter().chain(globals).collect()
    }

    fn types(&self) -> Vec<Completion> {
        let built_in = ["Int", "Char", "Bool", "Nat", "List", "Option"].map(|name| Completion::new(name, Kind::Data));
        self.in_sight().into_iter().filter(|it| it.is_type() || it.kind == Kind::Module).chain(built_in).collect()
    }

    /// The items that need no module before them.
    fn in_sight(&self) -> Vec<Completion> {
        self.offered_by(|file| self.unit().sees.contains(&file))
    }
}

/// Whether these tokens, from the start of an item, end inside a type.
fn expects_type(item: &[Token]) -> bool {
    use syntax::Symbol::{Arrow, Close, Colon, Comma, Data, Dot, Open, Type};
    if matches!(item.first().and_then(Token::symbol), Some(Data | Type)) {
        return true;
    }
    let mut closed = 0;
    for token in item.iter().rev() {
        match token {
            Token::Symbol(Colon) => return closed == 0,
            Token::Symbol(Close) => closed += 1,
            Token::Symbol(Open) => closed = (closed - 1).max(0),
            Token::Upper(_) | Token::Lower(_) | Token::Symbol(Arrow | Comma | Dot) => {}
            _ => break,
        }
    }
    false
}

fn attributes() -> Vec<Completion> {
    let offer =
        |(name, use_): (_, &str)| Completion { comment: Some(use_.into()), ..Completion::new(name, Kind::Keyword) };
    syntax::known_attributes().map(offer).collect()
}
