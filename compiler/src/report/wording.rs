//! Small pieces of English for messages, and a user's text as part of them.

use std::fmt::Display;

/// `1 field`, `2 fields`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A count in full, or as `9.7e18` if it is huge. That is rounded up, so a bound stays a bound.
pub fn amount(count: &impl Display) -> String {
    const MOST_DIGITS: usize = 12;
    let digits = count.to_string();
    let (Some(leading), true) = (digits.get(..2).and_then(|it| it.parse::<u8>().ok()), digits.len() > MOST_DIGITS)
    else {
        return digits;
    };
    match leading + u8::from(digits[2..].bytes().any(|digit| digit != b'0')) {
        100 => format!("1.0e{}", digits.len()),
        leading => format!("{}.{}e{}", leading / 10, leading % 10, digits.len() - 1),
    }
}

/// The same, with a comma between the thousands.
pub fn grouped(count: &impl Display) -> String {
    let mut text = amount(count);
    let digits = if text.contains('e') { 0 } else { text.len() };
    (1..digits).rev().filter(|at| (digits - at) % 3 == 0).for_each(|at| text.insert(at, ','));
    text
}

/// `O(1)`, `O(n)`, `O(n²)`.
pub fn order_of_growth(degree: u32) -> String {
    if degree == 0 { "O(1)".to_owned() } else { format!("O(n{})", superscript(degree)) }
}

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Nothing for 1.
pub fn superscript(exponent: u32) -> String {
    let digits = if exponent == 1 { String::new() } else { exponent.to_string() };
    digits.bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect()
}

/// The text on one line, with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> String {
    text.chars().map(printable).collect()
}

/// Keeps a character from moving the cursor or starting a line.
pub(super) fn printable(character: char) -> char {
    match character {
        '\t' => character,
        _ if character.is_whitespace() => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::amount;

    #[test]
    fn a_huge_amount_is_short_and_never_less() {
        let amounts = [7, 999_999_999_999, 1_000_000_000_000, 9_651_336_984_012_481_243, 9_990_000_000_001_u64];
        assert_eq!(amounts.map(|it| amount(&it)), ["7", "999999999999", "1.0e12", "9.7e18", "1.0e13"]);
    }
}
