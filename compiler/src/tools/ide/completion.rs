//! The words that may stand at the cursor. The editor narrows them down as more is typed.

use rustc_hash::FxHashSet;

use super::document::Document;
use super::outline::{Kind, Symbol};
use crate::front::syntax::tree::{ExprId, ExprKind, PatternId, Tree};
use crate::front::syntax::{self, Lexed, Token, continues_name, keywords, lex};
use crate::front::types::show;
use crate::report::Span;

const ATTRIBUTES: [(&str, &str); 5] = [
    ("calls", "@calls(limit): how often a recursion calls this definition, at most"),
    ("size", "@size(limit): how many recursive constructors the result has, at most"),
    ("degree", "@degree(D): refuse this definition if its cost has a higher degree"),
    ("test", "@test: `soft test` checks that this is true"),
    ("private", "@private: only this file may use it"),
];

pub struct Completion {
    pub name: String,
    pub kind: Kind,
    /// Its type, if that is known.
    pub detail: Option<String>,
    pub comment: Option<String>,
}

impl Completion {
    fn new(name: &str, kind: Kind) -> Completion {
        Completion { name: name.to_owned(), kind, detail: None, comment: None }
    }
}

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
        if before.ends_with('@') && matches!(tokens.last()?, Token::Attribute(_) | Token::Symbol(syntax::Symbol::At)) {
            return gap.is_none_or(str::is_empty).then(|| (word, attributes()));
        }
        if gap?.rsplit('\n').next()?.contains("--") || gap?.is_empty() && tokens.last() == Some(&Token::Invalid) {
            return None;
        }
        let item = &tokens[tokens.iter().rposition(Token::starts_item).unwrap_or(0)..];
        let mut all = if expects_type(item) { self.types() } else { self.values(word.start, item) };
        all.extend(keywords().chain(["true", "false"]).map(|keyword| Completion::new(keyword, Kind::Keyword)));
        let mut seen = FxHashSet::default();
        all.retain(|completion| seen.insert(completion.name.clone()));
        Some((word, all))
    }

    /// An item that is half written has no tree, so any other name in it is taken for a variable.
    fn values(&self, offset: u32, item: &[Token]) -> Vec<Completion> {
        let mut globals = self.items_where(|kind| !is_type(kind));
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
        self.items_where(is_type).into_iter().chain(built_in).collect()
    }

    fn items_where(&self, is_wanted: impl Fn(Kind) -> bool) -> Vec<Completion> {
        let symbols = self.analysis.loaded.units.iter().rev().flat_map(|unit| &unit.items);
        let symbols = symbols.filter_map(|item| self.symbol(item)).flat_map(|mut symbol| {
            let children = std::mem::take(&mut symbol.children);
            [symbol].into_iter().chain(children)
        });
        let offer = |Symbol { name, kind, detail, .. }| Completion {
            detail,
            comment: self.comment_above(name.span),
            ..Completion::new(&name.name, kind)
        };
        symbols.filter(|symbol| is_wanted(symbol.kind)).map(offer).collect()
    }

    /// Innermost first.
    fn locals(&self, offset: u32) -> Vec<Completion> {
        let (tree, typing) = (&self.analysis.loaded.tree, &self.analysis.typing);
        let Some((_, id)) = self.at(offset, self.definitions().map(|id| (tree[id].span, id))) else { return vec![] };
        let (mut binders, mut around) = (tree[id].params.clone(), Some(tree[id].body));
        while let Some(expr) = around {
            let started = tree[expr].kind.children().into_iter().filter(|&child| tree[child].span.start <= offset);
            around =
                started.max_by_key(|&child| tree[child].span.start).filter(|&child| offset <= tree[child].span.end);
            binders.extend(around.into_iter().flat_map(|child| bound_in(tree, expr, child)));
        }
        let variables: Vec<_> = binders.into_iter().flat_map(|pattern| tree.variables(pattern)).collect();
        let offer = |variable: PatternId| {
            let detail = typing.patterns.get(variable).map(|ty| show(&self.analysis.names.data, ty));
            Some(Completion { detail, ..Completion::new(tree.variable_name(variable)?, Kind::Variable) })
        };
        variables.into_iter().rev().filter_map(offer).collect()
    }
}

/// The patterns of `parent` whose variables `child` can see.
fn bound_in(tree: &Tree, parent: ExprId, child: ExprId) -> Vec<PatternId> {
    let kind = &tree[parent].kind;
    match kind {
        ExprKind::Let { pattern, body, .. } if child == *body => vec![*pattern],
        ExprKind::Let { params, .. } if params.is_empty() => vec![],
        ExprKind::For(each) if child != each.body => vec![],
        ExprKind::Case(over) | ExprKind::Fold(over) => {
            over.arms.iter().filter(|arm| arm.exprs().any(|expr| expr == child)).map(|arm| arm.pattern).collect()
        }
        _ => kind.patterns(),
    }
}

fn is_type(kind: Kind) -> bool {
    matches!(kind, Kind::Data | Kind::Abbreviation)
}

/// Whether these tokens, from the start of an item, end inside a type.
fn expects_type(item: &[Token]) -> bool {
    use syntax::Symbol::{Arrow, Close, Colon, Comma, Data, Open, Type};
    if matches!(item.first().and_then(Token::symbol), Some(Data | Type)) {
        return true;
    }
    let mut closed = 0;
    for token in item.iter().rev() {
        match token {
            Token::Symbol(Colon) => return closed == 0,
            Token::Symbol(Close) => closed += 1,
            Token::Symbol(Open) => closed = (closed - 1).max(0),
            Token::Upper(_) | Token::Lower(_) | Token::Symbol(Arrow | Comma) => {}
            _ => break,
        }
    }
    false
}

fn attributes() -> Vec<Completion> {
    let offer =
        |(name, use_): (_, &str)| Completion { comment: Some(use_.into()), ..Completion::new(name, Kind::Keyword) };
    ATTRIBUTES.map(offer).into()
}
