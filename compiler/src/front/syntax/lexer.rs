//! From text to tokens. Every text has a reading: what is not Soft becomes an error and the token that was meant.

use std::cmp::Reverse;

use chumsky::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::context;
use super::foreign::{self, Habit};
use super::{Operator, Symbol, Token, continues_name, integer, is_space, normalise, starts_name, unescape};
use crate::report::{Diagnostic, FileId, Span};

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    /// One for each token, and one more for the end of the file.
    pub spans: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

/// The kind of a stretch of text.
#[derive(Clone)]
enum Lexeme {
    Blank,
    Word,
    Number,
    String { closed: bool },
    Char,
    Punctuation(Token),
    ForeignComment,
    Foreign(&'static Habit),
    CurlyQuotes,
    Unknown,
}

pub fn lex(text: &str, file: FileId) -> Lexed {
    let mut lexed = Lexed::default();
    for (lexeme, range) in lexemes().parse(text).into_output().expect("every character starts a lexeme") {
        let span = Span::new(file, range.into_range());
        let token = match lexeme {
            Lexeme::Punctuation(Token::Symbol(Symbol::Dot)) if !lexed.selects(text, span) => {
                Some(lexed.invalid(foreign::loose_dot(text, span)))
            }
            _ => lexed.read(lexeme, &text[span.range()], span),
        };
        token.into_iter().for_each(|token| lexed.push(token, span));
    }
    context::mark_inner_attributes(&mut lexed.tokens);
    context::free_field_names(&mut lexed.tokens, &lexed.spans, text);
    let end = lexed.spans.last().map_or(0, |last| last.range().end);
    lexed.spans.push(Span::new(file, end..end));
    lexed
}

fn lexemes<'a>() -> impl Parser<'a, &'a str, Vec<(Lexeme, SimpleSpan)>> {
    let one = |test: fn(char) -> bool| any().filter(move |&character| test(character));
    let rest_of_line = none_of('\n').repeated();
    let inside = |quote| just('\\').then(none_of('\n')).ignored().or(none_of([quote, '\n']).ignored()).repeated();
    let fraction = just('.').then(one(|digit| digit.is_ascii_digit()));
    let number =
        one(|digit| digit.is_ascii_digit()).then(one(continues_name).ignored().or(fraction.ignored()).repeated());
    let curly = one_of("“”„").then(none_of("“”\"\n").repeated()).then(one_of("“”\"").or_not()).ignored();
    let curly = curly.or(one_of("‘’").then(none_of("‘’'\n").repeated()).then(one_of("‘’'").or_not()).ignored());
    choice((
        one(is_space).repeated().at_least(1).to(Lexeme::Blank),
        one(starts_name).then(one(continues_name).repeated()).to(Lexeme::Word),
        number.to(Lexeme::Number),
        just("--").then(rest_of_line).to(Lexeme::Blank),
        just('"').then(inside('"')).ignore_then(just('"').or_not()).map(|end| Lexeme::String { closed: end.is_some() }),
        just('\'').then(inside('\'')).then(just('\'')).to(Lexeme::Char),
        foreign::comment().to(Lexeme::ForeignComment),
        punctuation(),
        curly.to(Lexeme::CurlyQuotes),
        any().to(Lexeme::Unknown),
    ))
    .map_with(|lexeme, extra| (lexeme, extra.span()))
    .repeated()
    .collect()
}

/// The longest operator or mark that fits, be it ours or another language's.
fn punctuation<'a>() -> impl Parser<'a, &'a str, Lexeme> {
    let operators =
        Operator::ALL.map(|(spelling, operator)| (spelling, Lexeme::Punctuation(Token::Operator(operator))));
    let symbols = Symbol::ALL.map(|(spelling, symbol)| (spelling, Lexeme::Punctuation(Token::Symbol(symbol))));
    let habits = foreign::HABITS.iter().map(|habit| (habit.written, Lexeme::Foreign(habit)));
    let mut all: Vec<_> = operators.into_iter().chain(symbols).chain(habits).collect();
    all.retain(|(spelling, _)| !spelling.starts_with(starts_name));
    all.sort_by_key(|(spelling, _)| Reverse(spelling.chars().count()));
    choice(all.into_iter().map(|(spelling, lexeme)| just(spelling).to(lexeme)).collect::<Vec<_>>())
}

impl Lexed {
    /// A name that touches the `@` before it makes one token with it.
    fn push(&mut self, token: Token, span: Span) {
        match (self.tokens.last_mut().zip(self.spans.last_mut()), token) {
            (Some((last @ Token::Symbol(Symbol::At), at)), Token::Lower(name)) if at.end == span.start => {
                (*last, *at) = (Token::Attribute(name), at.to(span));
            }
            (_, token) => {
                self.tokens.push(token);
                self.spans.push(span);
            }
        }
    }

    /// Whether the dot at `span` touches a token on its left and a name on its right.
    fn selects(&self, text: &str, span: Span) -> bool {
        let ends_operand = |token: &Token| {
            token.symbol().is_none_or(|it| it.is_word() || it.closes()) && !matches!(token, Token::Operator(_))
        };
        self.spans.last().is_some_and(|last| last.end == span.start)
            && self.tokens.last().is_some_and(ends_operand)
            && text[span.range().end..].starts_with(starts_name)
    }

    fn read(&mut self, lexeme: Lexeme, text: &str, span: Span) -> Option<Token> {
        let (error, meant) = match lexeme {
            Lexeme::Blank => return None,
            Lexeme::Word => return Some(word(text)),
            Lexeme::Punctuation(token) => return Some(token),
            Lexeme::Number => return Some(number(text, span).unwrap_or_else(|error| self.invalid(error))),
            Lexeme::Char => return Some(character(text, span).unwrap_or_else(|error| self.invalid(error))),
            Lexeme::String { closed: true } => {
                return Some(
                    contents(text, span).map_or_else(|error| self.invalid(error), |text| Token::String(text.into())),
                );
            }
            Lexeme::String { closed: false } => (unclosed_string(span), Some(Token::Invalid)),
            Lexeme::ForeignComment => (foreign::not_a_comment(text, span), None),
            Lexeme::Foreign(habit) => (habit.error(span), Some(habit.meant.clone())),
            Lexeme::CurlyQuotes => (foreign::curly_quotes(text, span), Some(Token::Invalid)),
            Lexeme::Unknown => (unknown_character(text, span), Some(Token::Invalid)),
        };
        self.errors.push(error);
        meant
    }

    fn invalid(&mut self, error: Diagnostic) -> Token {
        self.errors.push(error);
        Token::Invalid
    }
}

fn word(text: &str) -> Token {
    match Symbol::ALL.iter().find(|(spelling, _)| *spelling == text) {
        Some(&(_, symbol)) => Token::Symbol(symbol),
        None if text == "true" || text == "false" => Token::Bool(text == "true"),
        None if text.starts_with(char::is_uppercase) => Token::Upper(normalise(text)),
        None => Token::Lower(normalise(text)),
    }
}

fn number(text: &str, span: Span) -> Result<Token, Diagnostic> {
    if let Some(value) = integer(text) {
        return Ok(Token::Int(value));
    }
    if let Some(value) = text.strip_suffix('n').and_then(integer) {
        return Ok(Token::Nat(u64::try_from(value).unwrap_or(u64::MAX)));
    }
    let help = match text.get(..2) {
        _ if text.contains('.') => "there are no fractions: scale the value, and use an `Int`",
        _ if integer(&text.replace('_', "")).is_some() => "one `_` may stand between two digits, as in `1_000`",
        Some("0x" | "0X") => "a hexadecimal number is `0x` and digits up to `F`, as in `0xFF`",
        Some("0b" | "0B") => "a binary number is `0b` and the digits 0 and 1, as in `0b101`",
        _ => "an `Int` is written `42`, `1_000`, `0xFF` or `0b101`, and a `Nat` ends in `n`, as in `3n`",
    };
    Err(Diagnostic::error(format!("`{text}` is not a number")).label(span, "this starts like one").help(help))
}

/// What stands between the quotes, with its escapes read.
fn contents(quoted: &str, span: Span) -> Result<String, Diagnostic> {
    let mut text = String::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some((plain, escape)) = rest.split_once('\\') {
        let Some((character, length)) = unescape(escape) else {
            let backslash = span.range().end - escape.len() - 2;
            let end = backslash + 1 + escape.chars().next().map_or(0, char::len_utf8);
            return Err(Diagnostic::error("this escape stands for no character")
                .label(Span::new(span.file, backslash..end), "it starts here")
                .help(r#"the escapes are \n \t \r \\ \" \' and \u{…} with a Unicode scalar value in hexadecimal"#));
        };
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

/// A letter that an editor stored apart from its accent still counts as one character.
fn character(quoted: &str, span: Span) -> Result<Token, Diagnostic> {
    let text = contents(quoted, span)?;
    let characters: Vec<char> = if text.chars().count() > 1 { text.nfc().collect() } else { text.chars().collect() };
    match characters[..] {
        [only] => Ok(Token::Char(only)),
        _ => Err(Diagnostic::error("single quotes hold exactly one character")
            .label(span, format!("these hold {}", characters.len()))
            .help("a string has double quotes, as in `\"text\"`, and a type variable has none, as in `List a`")),
    }
}

fn unclosed_string(span: Span) -> Diagnostic {
    Diagnostic::error("this string has no closing quote")
        .label(span, "the line ends first")
        .help("close it with `\"`; a line break in a string is written `\\n`")
}

fn unknown_character(text: &str, span: Span) -> Diagnostic {
    let code = text.chars().next().map_or(0, u32::from);
    Diagnostic::error(format!("the character `{}` (U+{code:04X}) has no meaning here", text.escape_debug()))
        .label(span, "it may only be in a string or a comment")
}
