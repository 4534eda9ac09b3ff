//! The values of numbers, characters and strings.

use unicode_normalization::UnicodeNormalization;

use super::{Token, integer, unescape};
use crate::ir::decimal::Number;
use crate::report::{Diagnostic, Span};

pub fn number(text: &str, span: Span) -> Result<Token, Diagnostic> {
    if let Some(value) = integer(text) {
        return Ok(Token::Int(value));
    }
    if let Some(value) = text.strip_suffix('n').and_then(integer) {
        return Ok(Token::Nat(u64::try_from(value).unwrap_or(u64::MAX)));
    }
    if let Some(number) = decimal(text) {
        return number.to_decimal().map(Token::Decimal).ok_or_else(|| {
            Diagnostic::error("this number is out of range").label(span, "a `Decimal` is less than `1.0e1000`")
        });
    }
    let help = match text.get(..2) {
        _ if text.contains('.') || Number::read(text).is_some() => {
            "a `Decimal` has digits on both sides of its point, as in `7.25` and `1.0e-3`"
        }
        _ if integer(&text.replace('_', "")).is_some() => "one `_` may stand between two digits, as in `1_000`",
        Some("0x" | "0X") => "a hexadecimal number is `0x` and digits up to `F`, as in `0xFF`",
        Some("0b" | "0B") => "a binary number is `0b` and the digits 0 and 1, as in `0b101`",
        _ => "an `Int` is written `42`, `1_000`, `0xFF` or `0b101`, and a `Nat` ends in `n`, as in `3n`",
    };
    Err(Diagnostic::error(format!("`{text}` is not a number")).label(span, "this starts like one").help(help))
}

fn decimal(text: &str) -> Option<Number> {
    let digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let groups_digits = text.match_indices('_').all(|(at, _)| digit_at(at - 1) && digit_at(at + 1));
    (text.contains('.') && groups_digits).then(|| Number::read(&text.replace('_', "")))?
}

/// The text `inside` the token at `span`, which starts a byte later, with its escapes read.
pub fn contents(inside: &str, span: Span) -> Result<String, Diagnostic> {
    let mut text = String::new();
    let mut rest = inside;
    while let Some((plain, escape)) = rest.split_once('\\') {
        let Some((character, length)) = unescape(escape) else {
            let backslash = span.range().start + inside.len() - escape.len();
            let end = backslash + 1 + escape.chars().next().map_or(0, char::len_utf8);
            return Err(Diagnostic::error("this escape stands for no character")
                .label(Span::new(span.file, backslash..end), "it starts here")
                .help(r#"the escapes are \n \t \r \\ \" \' and \u{…} with a Unicode scalar value in hexadecimal"#)
                .note(r"a value is put into a string with `\(name)`"));
        };
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

/// A letter that an editor stored apart from its accent still counts as one character.
pub fn character(quoted: &str, span: Span) -> Result<Token, Diagnostic> {
    let text = contents(&quoted[1..quoted.len() - 1], span)?;
    let characters: Vec<char> = if text.chars().count() > 1 { text.nfc().collect() } else { text.chars().collect() };
    match characters[..] {
        [only] => Ok(Token::Char(only)),
        _ => Err(Diagnostic::error("single quotes hold exactly one character")
            .label(span, format!("these hold {}", characters.len()))
            .help("a string has double quotes, as in `\"text\"`, and a type variable has none, as in `List a`")),
    }
}
