//! The forms that start with `#`: numerals, words, characters and word operations.

use super::lexer::{CURLY_QUOTES, quote};
use crate::{Module, Term, WordOp};

/// Converting digits takes quadratic time.
const MAX_DIGITS: usize = 10_000;

const ESCAPES: [(char, &str); 5] = [('\n', "\\n"), ('\t', "\\t"), ('\r', "\\r"), ('\\', "\\\\"), ('\'', "\\'")];

/// The term that `literal`, which starts with `#`, stands for.
pub(super) fn read(literal: &str, module: &mut Module) -> Result<Term, String> {
    let text = &literal[1..];
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_number(text) {
        let value = (text.len() <= MAX_DIGITS).then(|| text.parse().ok()).flatten();
        value.map(|value| module.numeral(value)).ok_or(format!("a numeral may have at most {MAX_DIGITS} digits"))
    } else if text.strip_prefix(['+', '-']).is_some_and(is_number) {
        text.parse().map(Term::Word).map_err(|_| format!("{} does not fit in a 64-bit word", quote(literal)))
    } else if text.starts_with(CURLY_QUOTES) {
        Err(format!("{} has curly quotes; a character is written `#'a'`", quote(literal)))
    } else if let Some(quoted) = text.strip_prefix('\'') {
        let character = quoted.strip_suffix('\'').and_then(unescape);
        let hint = || "write one as `#'a'`, `#'\\n'` or `#'\\u{e9}'`";
        character.map(Term::Char).ok_or_else(|| format!("{} is not a character; {}", quote(literal), hint()))
    } else {
        WordOp::ALL.into_iter().find(|op| op.name() == text).map(Term::Operation).ok_or_else(|| {
            format!(
                "{} is not a numeral (`#3`), a word (`#+3`), a character (`#'a'`) or an operation (#{})",
                quote(literal),
                WordOp::ALL.map(WordOp::name).join(", #")
            )
        })
    }
}

fn unescape(text: &str) -> Option<char> {
    if let Some(code) = text.strip_prefix("\\u{") {
        return char::from_u32(u32::from_str_radix(code.strip_suffix('}')?, 16).ok()?);
    }
    match text {
        "\\\"" => Some('"'),
        "\\" => None,
        _ => ESCAPES.iter().find(|(_, escape)| *escape == text).map(|&(c, _)| c).or_else(|| text.parse().ok()),
    }
}

pub(super) fn print_character(character: char) -> String {
    match ESCAPES.iter().find(|&&(c, _)| c == character) {
        Some((_, escape)) => format!("#'{escape}'"),
        None if character == '"' => "#'\"'".into(),
        None => {
            format!("#'{}'", if character == '\0' { "\\u{0}".into() } else { character.escape_debug().to_string() })
        }
    }
}
