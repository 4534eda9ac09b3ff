//! From text to tokens. Every text has a reading: what is not Soft becomes an error and the token that was meant.

use std::cmp::Reverse;

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;
use chumsky::prelude::*;

use super::context;
use super::foreign::{self, Habit};
use super::literals::{character, contents, number};
use super::{Operator, Piece, Symbol, Token, continues_name, is_space, normalise, starts_name};
use crate::report::{Diagnostic, FileId, Meter, Span};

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
    /// From a quote, or else from the `)` of a `\(…)`.
    String {
        is_first: bool,
        end: StringEnd,
    },
    /// The end of a line inside a `\(…)`.
    OpenHole,
    Char,
    Punctuation(Token),
    ForeignComment,
    Foreign(&'static Habit),
    CurlyQuotes,
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
enum StringEnd {
    Quote,
    /// `\(`
    Hole,
    Missing,
}

/// What a lexeme takes, in bytes: itself, its token and its span, and their vectors' room to grow.
const KEPT_PER_LEXEME: usize = 120;
/// The same for an error.
pub const KEPT_PER_ERROR: usize = 600;

struct State {
    /// For each `\(` that is open, how many round brackets are open inside it.
    holes: Vec<usize>,
    /// The characters that have been looked at for this lexeme. A reading that fails can look far ahead.
    looks: usize,
    meter: Meter,
}

type Extra = extra::State<State>;

impl<'a> Inspector<'a, &'a str> for State {
    type Checkpoint = ();

    fn on_token(&mut self, _: &char) {
        self.looks += 1;
    }

    fn on_save<'parse>(&self, _: &Cursor<'a, 'parse, &'a str>) {}

    fn on_rewind<'parse>(&mut self, _: &Checkpoint<'a, 'parse, &'a str, ()>) {}
}

pub fn lex(text: &str, file: FileId) -> Lexed {
    lex_within(text, file, &Meter::default())
}

/// The tokens end early if the meter is spent.
pub fn lex_within(text: &str, file: FileId, meter: &Meter) -> Lexed {
    let mut lexed = Lexed::default();
    let lexemes = lexemes().parse_with_state(text, &mut State { holes: vec![], looks: 0, meter: meter.clone() });
    // Every character starts a lexeme, so only the meter can stop the parser.
    for (lexeme, range) in lexemes.into_output().unwrap_or_default() {
        let errors = lexed.errors.len();
        let span = Span::new(file, range.into_range());
        let token = match lexeme {
            Lexeme::Punctuation(Token::Symbol(dot)) if dot.is_dot() && !lexed.selects(text, span) => {
                Some(lexed.invalid(foreign::loose_dot(text, span)))
            }
            _ => lexed.read(lexeme, &text[span.range()], span),
        };
        token.into_iter().for_each(|token| lexed.push(token, span));
        if lexed.errors.len() > errors && meter.allocate(KEPT_PER_ERROR).is_err() {
            break;
        }
    }
    context::mark_inner_attributes(&mut lexed.tokens);
    context::free_field_names(&mut lexed.tokens, &lexed.spans, text);
    let end = lexed.spans.last().map_or(0, |last| last.range().end);
    lexed.spans.push(Span::new(file, end..end));
    lexed
}

fn lexemes<'a>() -> impl Parser<'a, &'a str, Vec<(Lexeme, SimpleSpan)>, Extra> {
    let one = |test: fn(char) -> bool| any().filter(move |&character| test(character));
    let rest_of_line = none_of('\n').repeated();
    let inside = just('\\').then(none_of('\n')).ignored().or(none_of("'\n").ignored()).repeated();
    let fraction = just('.').then(one(|digit| digit.is_ascii_digit()));
    let digits = one(|digit| digit.is_ascii_digit() || digit == '_').repeated().at_least(1);
    let up_to_sign = group((digits, just('.'), digits, one_of("eE"), one_of("+-")));
    let number =
        one(|digit| digit.is_ascii_digit()).then(one(continues_name).ignored().or(fraction.ignored()).repeated());
    let curly = one_of("“”„").then(none_of("“”\"\n").repeated()).then(one_of("“”\"").or_not()).ignored();
    let curly = curly.or(one_of("‘’").then(none_of("‘’'\n").repeated()).then(one_of("‘’'").or_not()).ignored());
    choice((
        one(is_space).repeated().at_least(1).to(Lexeme::Blank),
        just("let?").then(one_of(".?").not()).to(Lexeme::Word),
        one(starts_name).then(one(continues_name).repeated()).to(Lexeme::Word),
        up_to_sign.or_not().then(number).to(Lexeme::Number),
        just("--").then(rest_of_line).to(Lexeme::Blank),
        string(),
        just('\'').then(inside).then(just('\'')).to(Lexeme::Char),
        foreign::comment().to(Lexeme::ForeignComment),
        punctuation(),
        curly.to(Lexeme::CurlyQuotes),
        any().to(Lexeme::Unknown),
    ))
    .try_map_with(|lexeme, extra| {
        let (text, span, State { holes, looks, meter }) = (extra.slice(), extra.span(), extra.state());
        let paid = meter.step(std::mem::take(looks) / 2).and_then(|()| meter.allocate(KEPT_PER_LEXEME));
        paid.map(|()| (follow_holes(lexeme, text, holes), span)).map_err(|_| EmptyErr::default())
    })
    .repeated()
    .collect()
}

fn string<'a>() -> impl Parser<'a, &'a str, Lexeme, Extra> {
    let ends_hole = just::<_, &str, Extra>(')').try_map_with(|_, extra| {
        (extra.state().holes.last() == Some(&0)).then_some(false).ok_or_else(EmptyErr::default)
    });
    let inside = just('\\').then(none_of("(\n")).ignored().or(none_of("\"\\\n").ignored()).repeated();
    let end = choice((
        just('"').to(StringEnd::Quote),
        just("\\(").to(StringEnd::Hole),
        just('\\').or_not().to(StringEnd::Missing),
    ));
    just('"')
        .to(true)
        .or(ends_hole)
        .then_ignore(inside)
        .then(end)
        .map(|(is_first, end)| Lexeme::String { is_first, end })
}

/// A string stays on its line, so an error in one does not spread.
fn follow_holes(lexeme: Lexeme, text: &str, holes: &mut Vec<usize>) -> Lexeme {
    match (&lexeme, holes.last_mut()) {
        (Lexeme::Punctuation(Token::Symbol(Symbol::Open)), Some(open)) => *open += 1,
        (Lexeme::Punctuation(Token::Symbol(Symbol::Close)), Some(open)) => *open -= 1,
        (Lexeme::String { end: StringEnd::Missing, .. }, _) => holes.clear(),
        (Lexeme::String { is_first: true, end: StringEnd::Hole }, _) => holes.push(0),
        (Lexeme::String { is_first: false, end: StringEnd::Quote }, _) => drop(holes.pop()),
        (Lexeme::Blank, Some(_)) if text.contains('\n') => {
            holes.clear();
            return Lexeme::OpenHole;
        }
        _ => {}
    }
    lexeme
}

/// The longest operator or mark that fits, be it ours or another language's.
fn punctuation<'a>() -> impl Parser<'a, &'a str, Lexeme, Extra> {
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
        let ends_operand =
            |token: &Token| token.symbol().map_or(token.ends_operand(), |it| it.is_word() || it.closes());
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
            Lexeme::String { end: StringEnd::Missing, .. } => (unclosed_string(span), Some(Token::Invalid)),
            Lexeme::String { is_first, end } => {
                return Some(self.string(text, span, is_first, end == StringEnd::Quote));
            }
            Lexeme::OpenHole => (open_hole(span), Some(Token::Invalid)),
            Lexeme::ForeignComment => (foreign::not_a_comment(text, span), None),
            Lexeme::Foreign(habit) => (habit.error(span), Some(habit.meant.clone())),
            Lexeme::CurlyQuotes => (foreign::curly_quotes(text, span), Some(Token::Invalid)),
            Lexeme::Unknown => (unknown_character(text, span), Some(Token::Invalid)),
        };
        self.errors.push(error);
        meant
    }

    fn string(&mut self, text: &str, span: Span, is_first: bool, is_last: bool) -> Token {
        let inside = &text[1..text.len() - if is_last { "\"".len() } else { "\\(".len() }];
        match (contents(inside, span), is_first, is_last) {
            (Err(error), ..) => self.invalid(error),
            (Ok(text), true, true) => Token::String(text.into()),
            (Ok(text), true, false) => Token::Piece(Piece::First, text.into()),
            (Ok(text), false, false) => Token::Piece(Piece::Middle, text.into()),
            (Ok(text), false, true) => Token::Piece(Piece::Last, text.into()),
        }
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

fn unclosed_string(span: Span) -> Diagnostic {
    Diagnostic::error("this string has no closing quote")
        .label(span, "the line ends first")
        .help("close it with `\"`; a line break in a string is written `\\n`")
}

fn open_hole(line_end: Span) -> Diagnostic {
    Diagnostic::error("a `\\(` in this string has no `)`")
        .label(Span { end: line_end.start, ..line_end }, "the line ends first")
        .help("a string stays on one line; give a long expression a name with `let`")
}

fn unknown_character(text: &str, span: Span) -> Diagnostic {
    let code = text.chars().next().map_or(0, u32::from);
    Diagnostic::error(format!("the character `{}` (U+{code:04X}) has no meaning here", text.escape_debug()))
        .label(span, "it may only be in a string or a comment")
}
