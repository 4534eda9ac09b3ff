//! Marks that people bring from other languages, or that a word processor puts in.

use chumsky::prelude::*;

use soft_runtime::WordOp;

use super::{Operator, Symbol, Token, is_space};
use crate::ir::Comparison;
use crate::report::{Diagnostic, Span};

/// How far the end of another language's block comment is looked for, in characters.
const LONGEST_COMMENT: usize = 2_000;

pub struct Habit {
    pub written: &'static str,
    /// Parsing goes on with this, to find the other errors.
    pub meant: Token,
    help: &'static str,
}

const fn habit(written: &'static str, meant: Token, help: &'static str) -> Habit {
    Habit { written, meant, help }
}

const fn comparison(comparison: Comparison) -> Token {
    Token::Operator(Operator::Compare(comparison))
}

const ARROW: &str = "the arrow is `->`, as in `fun x -> x + 1` and `| [] -> 0`";
const NOT_EQUAL: &str = "\"not equal\" is written `!=`";
pub const APPEND: &str = "lists and strings are joined with `++`";
const MINUS: &str = "the minus sign is the plain `-`, and a comment starts with two of them";

pub static HABITS: [Habit; 23] = [
    habit("\\", Token::Symbol(Symbol::Fun), "a function is written `fun x -> x + 1`"),
    habit("=>", Token::Symbol(Symbol::Arrow), ARROW),
    habit("→", Token::Symbol(Symbol::Arrow), ARROW),
    habit(
        ";",
        Token::Invalid,
        "the elements of a list are separated by commas, as in `[1, 2]`, and nothing ends in `;`",
    ),
    habit(";;", Token::Invalid, "nothing marks the end of a definition: the next `def` starts a new one"),
    habit(":=", Token::Symbol(Symbol::Equals), "a name is bound with `=`, and never changes"),
    habit("===", comparison(Comparison::Equal), "\"equal\" is written `==`"),
    habit("<>", comparison(Comparison::NotEqual), NOT_EQUAL),
    habit("/=", comparison(Comparison::NotEqual), NOT_EQUAL),
    habit("≠", comparison(Comparison::NotEqual), NOT_EQUAL),
    habit("≤", comparison(Comparison::LessOrEqual), "write `<=`"),
    habit("≥", comparison(Comparison::GreaterOrEqual), "write `>=`"),
    habit("×", Token::Operator(Operator::Arithmetic(WordOp::Multiply)), "write `*`"),
    habit("−", Token::Operator(Operator::MINUS), MINUS),
    habit("–", Token::Invalid, MINUS),
    habit("—", Token::Invalid, MINUS),
    habit("!", Token::Invalid, "a `Bool` is negated with `not`, as in `not (x < y)`"),
    habit("&", Token::Operator(Operator::And), "\"and\" is written `&&`"),
    habit("^", Token::Operator(Operator::Append), APPEND),
    habit(
        "?",
        Token::Invalid,
        "an `Option` is opened with `a?.field`, `a ?? default` or `let? x = a in`; a choice is an `if`",
    ),
    habit("$", Token::Invalid, "write `g (f x)`, or `x |> f |> g`"),
    habit(
        "..",
        Token::Invalid,
        "a range is written `range 1 10n`: where it starts, and how many; a record pattern just leaves fields out",
    ),
    habit("'", Token::Invalid, "a character is written `'a'`, and a type variable has no quote, as in `List a`"),
];

impl Habit {
    pub fn error(&self, span: Span) -> Diagnostic {
        Diagnostic::error(format!("Soft does not use `{}`", self.written)).label(span, "found here").help(self.help)
    }
}

/// A comment as another language writes it. `(*)` is not one: it is multiplication as a function.
pub fn comment<'a, Extra: extra::ParserExtra<'a, &'a str>>() -> impl Parser<'a, &'a str, (), Extra> {
    let until = |end| any().and_is(just(end).not()).repeated().at_most(LONGEST_COMMENT).then(just(end)).ignored();
    let operator_ends = any().filter(|&character| is_space(character)).repeated().then(just(')'));
    choice((
        just("//").or(just("#")).ignore_then(none_of('\n').repeated()),
        just("(*").then(operator_ends.not()).ignore_then(until("*)")),
        just("/*").ignore_then(until("*/")),
        just("{-").ignore_then(until("-}")),
    ))
}

pub fn not_a_comment(text: &str, span: Span) -> Diagnostic {
    let opening = if text.starts_with('#') { "#" } else { &text[..2] };
    Diagnostic::error(format!("`{opening}` does not start a comment"))
        .label(span, "this looks like one")
        .help("a comment starts with `--`, and runs to the end of the line")
}

/// The error for the dot at `span`, which is neither in `user.name` nor in `Graph.search`.
pub fn loose_dot(text: &str, span: Span) -> Diagnostic {
    let (before, after) = (&text[..span.range().start], &text[span.range().end..]);
    let help = match before.ends_with(is_space) {
        false if after.starts_with(|digit: char| digit.is_ascii_digit()) => {
            "a tuple is taken apart by a pattern, as in `let (a, b) = pair in …`, or by `fst` and `snd`"
        }
        true if after.starts_with(is_space) => "functions are composed with `fun x -> x |> f |> g`",
        _ if after.starts_with(super::starts_name) => "the function that reads a field is `fun user -> user.name`",
        _ => "a name follows it at once, as in `user.name` and `Map.get`",
    };
    Diagnostic::error("a dot must touch a record or a module on its left, and a name on its right")
        .label(span, "this one does not")
        .help(help)
}

pub fn curly_quotes(text: &str, span: Span) -> Diagnostic {
    let straight = if text.starts_with(['‘', '’']) { '\'' } else { '"' };
    Diagnostic::error("curly quotes do not make a string or a character")
        .label(span, "a word processor may have put these in")
        .help(format!("use the straight quote `{straight}`"))
}
