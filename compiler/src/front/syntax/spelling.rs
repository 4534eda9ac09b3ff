//! How names, numbers and escapes are spelt, in programs and in the values that they are run on.

use unicode_normalization::UnicodeNormalization;

use super::Name;

/// White space of any kind, the invisible characters that editors leave behind included.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

pub fn starts_name(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

pub fn continues_name(character: char) -> bool {
    character == '\'' || unicode_ident::is_xid_continue(character)
}

/// The form in which names are compared.
pub fn normalise(name: &str) -> Name {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

/// The value of digits without a sign, such as `1_000`, `0xFF` or `0b101`. Hexadecimal and binary digits spell out the
/// bits of an `Int`, its sign bit included. A number that is too large gives one that no sign makes an `Int`.
pub fn integer(text: &str) -> Option<i128> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    let is_group = |group: &str| !group.is_empty() && group.chars().all(|digit| digit.is_digit(radix));
    digits.split('_').all(is_group).then(|| match u64::from_str_radix(&digits.replace('_', ""), radix) {
        Ok(value) if radix == 10 => value.into(),
        Ok(bits) => bits.cast_signed().into(),
        Err(_) => u64::MAX.into(),
    })
}

/// Reads the escape that `rest` starts with, after its backslash. Gives the character and the bytes that it took.
pub fn unescape(rest: &str) -> Option<(char, usize)> {
    let character = match rest.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        itself @ ('\\' | '"' | '\'') => itself,
        _ => {
            let digits = rest.strip_prefix("u{")?;
            let (digits, _) = digits.split_once(|digit: char| !digit.is_ascii_hexdigit())?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            let length = "u{}".len() + digits.len();
            return (rest.as_bytes()[length - 1] == b'}').then_some((character, length));
        }
    };
    Some((character, 1))
}
