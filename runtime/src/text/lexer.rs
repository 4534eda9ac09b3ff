//! The tokens of core text, and a cursor over them.
//!
//! Almost any run of characters is a name in pure text, so keywords, `:` and `->` are all lexed as names, and the
//! reader decides from their place what they are.

use std::ops::Range;

use chumsky::prelude::*;

use super::ReadError;
use super::positions::Span;

/// Words that are never names.
pub(super) const RESERVED: [&str; 5] = ["def", "let", "be", "in", "stuck"];

/// Words of the readable text alone. Pure text may bind them, and then they are names.
pub(super) const CONTEXTUAL: [&str; 6] = ["case", "of", "end", "left", "right", "type"];

/// What a word processor makes of quotes. They are legal in names, but seldom meant.
pub(super) const CURLY_QUOTES: [char; 4] = ['‘', '’', '“', '”'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Literal,
    Lambda,
    Dot,
    Bang,
    Open,
    Close,
    Equals,
    Bar,
    Tensor,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

pub(super) fn is_name_character(c: char) -> bool {
    !is_space(c) && !matches!(c, '\\' | 'λ' | '.' | '!' | '(' | ')' | '=' | '|' | '*' | '⊗' | '#')
}

/// White space and comments.
pub(super) fn blank<'a>() -> impl Parser<'a, &'a str, ()> + Clone {
    let comment = just("--").then(none_of(['\n', '\r']).repeated()).ignored();
    any().filter(|&c| is_space(c)).ignored().or(comment).repeated()
}

fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<Token>> {
    let word = just("--").not().then(any().filter(|&c| is_name_character(c))).repeated();
    let escape = just('\\').then(any()).then(none_of(['\'', '\n', '\r']).repeated().at_most(8)).ignored();
    let character = just('\'').then(escape.or(any().ignored())).then(just('\'')).ignored();
    let symbol = select! {
        '\\' | 'λ' => Kind::Lambda,
        '.' => Kind::Dot,
        '!' => Kind::Bang,
        '(' => Kind::Open,
        ')' => Kind::Close,
        '=' => Kind::Equals,
        '|' => Kind::Bar,
        '*' | '⊗' => Kind::Tensor,
    };
    let literal = just('#').then(character.or(word)).to(Kind::Literal);
    let token = choice((symbol, literal, word.at_least(1).to(Kind::Word)))
        .map_with(|kind, extra| Token { kind, span: Span::new(SimpleSpan::into_range(extra.span())) });
    blank().ignore_then(token.then_ignore(blank()).repeated().collect())
}

/// A place in the tokens of a text. The last token is `End`, and the cursor never passes it.
pub(super) struct Cursor<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    next: usize,
    /// The token before the cursor.
    pub previous: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Result<Cursor<'a>, ReadError> {
        if u32::try_from(source.len()).is_err() {
            return Err(ReadError::new(0..0, "a core file must be smaller than 4 GiB"));
        }
        let mut tokens = lexer().parse(source).into_output().expect("every character starts a token or is blank");
        let end = tokens.last().map_or(0, |token| token.span.end);
        tokens.push(Token { kind: Kind::End, span: Span { start: end, end } });
        Ok(Cursor { source, tokens, next: 0, previous: Span::new(0..0) })
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.source[Range::from(span)]
    }

    pub fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Token {
        self.ahead(0)
    }

    pub fn word_ahead(&self, distance: usize) -> Option<&'a str> {
        let token = self.ahead(distance);
        (token.kind == Kind::Word).then(|| self.text(token.span))
    }

    pub fn word(&self) -> Option<&'a str> {
        self.word_ahead(0)
    }

    pub fn advance(&mut self) -> Span {
        self.previous = self.peek().span;
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        self.previous
    }

    /// Takes the first `length` bytes of a word, as in `f:N` or `x->t`, and leaves the rest as the next token.
    pub fn split(&mut self, length: usize) -> Span {
        let rest = &mut self.tokens[self.next].span;
        let taken = Span { start: rest.start, end: rest.start + length as u32 };
        if taken == *rest {
            return self.advance();
        }
        rest.start = taken.end;
        self.previous = taken;
        taken
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        (self.peek().kind == kind).then(|| self.advance()).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        (self.word() == Some(word)).then(|| self.advance()).is_some()
    }

    /// Takes `prefix` off the front of the next word.
    pub fn eat_prefix(&mut self, prefix: &str) -> bool {
        self.word().is_some_and(|word| word.starts_with(prefix)).then(|| self.split(prefix.len())).is_some()
    }

    pub fn at_name(&self) -> bool {
        self.word().is_some_and(|word| !RESERVED.contains(&word))
    }

    pub fn name(&mut self, wanted: &str) -> Result<Span, ReadError> {
        if self.at_name() { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    /// A name that `separator` follows, with or without a space between them.
    pub fn name_before(&mut self, separator: &str, wanted: &str) -> Result<Span, ReadError> {
        let spaced = self.word_ahead(1).is_some_and(|next| next.starts_with(separator));
        match self.word().and_then(|word| word.split_once(separator)) {
            Some((name, _)) if !spaced && !name.is_empty() && !RESERVED.contains(&name) => Ok(self.split(name.len())),
            _ => self.name(wanted),
        }
    }

    /// Whether `type Name a b =` starts here. In pure text `=` comes only after `def name`, so this is never a term.
    pub fn at_abbreviation(&self) -> bool {
        let is_name = |&distance: &usize| self.word_ahead(distance).is_some_and(|word| !matches!(word, "def" | "type"));
        self.word() == Some("type") && self.ahead(1 + (1..).take_while(is_name).count()).kind == Kind::Equals
    }

    /// Whether the item before the cursor is over.
    pub fn at_item(&self) -> bool {
        self.peek().kind == Kind::End || self.word() == Some("def") || self.at_abbreviation()
    }

    pub fn expected(&self, wanted: &str) -> ReadError {
        let token = self.peek();
        let found = if token.kind == Kind::End { "the end of the file".into() } else { quote(self.text(token.span)) };
        ReadError::new(token.span, format!("expected {wanted}, found {found}"))
    }
}

/// A piece of the source as a message shows it: short, and with nothing that a terminal would act on.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 40;
    let shown = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let more = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    format!("`{}{more}`", text.chars().take(SHOWN).map(shown).collect::<String>())
}
