//! JSON's numbers, read exactly, and the escapes of its strings.

use crate::ir::decimal::Number;
use crate::program::values::node::Json;

/// What `spelling` stands for, if it is a number by JSON's grammar. `3.0` and `0.3e1` are both the `Int` 3.
#[inline]
pub(in crate::program::values) fn number(spelling: &str) -> Option<Json<&str>> {
    match spelling.strip_prefix('-').unwrap_or(spelling).as_bytes() {
        [b'0', b'0'..=b'9', ..] | [b'+', ..] => None,
        _ if let Ok(value) = spelling.parse() => Some(Json::Int(value)),
        _ => Some(Number::read(spelling)?.to_integer().map_or(Json::Number(spelling), Json::Int)),
    }
}

/// What the escapes of a string came to.
#[derive(Debug, PartialEq)]
pub(super) enum Escapes {
    Valid,
    HalfAPair,
    /// The one at this offset is none of JSON's.
    Unknown(usize),
}

/// Adds to `text` what the inside of a string stands for, which is no longer.
pub(super) fn unescape(spelling: &str, text: &mut String) -> Escapes {
    let (mut rest, mut escapes) = (spelling, Escapes::Valid);
    while let Some(at) = rest.find('\\') {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let (character, length) = match (rest.as_bytes().get(1), code_unit(rest)) {
            (Some(&byte @ (b'"' | b'\\' | b'/')), _) => (Some(byte.into()), 2),
            (Some(b'b'), _) => (Some('\u{8}'), 2),
            (Some(b'f'), _) => (Some('\u{C}'), 2),
            (Some(b'n'), _) => (Some('\n'), 2),
            (Some(b'r'), _) => (Some('\r'), 2),
            (Some(b't'), _) => (Some('\t'), 2),
            (_, Some(unit)) => {
                let units = [unit].into_iter().chain(code_unit(&rest[6..]));
                let character = char::decode_utf16(units).next().and_then(Result::ok);
                (character, 6 * character.map_or(1, char::len_utf16))
            }
            _ => return Escapes::Unknown(spelling.len() - rest.len()),
        };
        match character {
            Some(character) => text.push(character),
            None => escapes = Escapes::HalfAPair,
        }
        rest = &rest[length..];
    }
    text.push_str(rest);
    escapes
}

/// The value of the `\uXXXX` that `text` starts with.
fn code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact_however_they_are_spelled() {
        for (spelling, value) in [
            ("-0", 0),
            ("3.0", 3),
            ("0.3e1", 3),
            ("1200E-2", 12),
            ("1e+18", 10_i64.pow(18)),
            ("0e99999999999999999999", 0),
            ("9007199254740993.0", 9_007_199_254_740_993),
            ("-9223372036854775808.00", i64::MIN),
            ("0.000000000000000000000000000000000000000000001e45", 1),
        ] {
            assert_eq!(number(spelling), Some(Json::Int(value)), "{spelling}");
        }
    }

    #[test]
    fn other_numbers_are_not_rounded() {
        let fractions = ["1.5", "1.0000000000000000001", "1e-99999999999999999999"];
        let large = ["9223372036854775808", "-9223372036854775809", "1e19", "1e99999999999999999999"];
        for spelling in fractions.into_iter().chain(large) {
            assert_eq!(number(spelling), Some(Json::Number(spelling)));
        }
        for spelling in ["01", "-", "+1", "1.", ".5", "1e", "1e+-1", "1.2.3", "--1"] {
            assert_eq!(number(spelling), None, "{spelling}");
        }
    }

    #[test]
    fn half_a_pair_is_told_from_an_unknown_escape() {
        let mut text = String::new();
        assert_eq!(unescape(r#"a\"\/\n\u00e9\ud83d\ude00é"#, &mut text), Escapes::Valid);
        assert_eq!(text, "a\"/\né😀é");
        for spelling in [r"\ud83c", r"\udc00\ud83c", r"\ud83c\u0041", r"\ud83cé"] {
            assert_eq!(unescape(spelling, &mut text), Escapes::HalfAPair, "{spelling}");
        }
        for spelling in [r"a\q", r"a\u12", r"a\u+123", r"a\u00éé", r"a\é"] {
            assert_eq!(unescape(spelling, &mut text), Escapes::Unknown(1), "{spelling}");
        }
    }
}
