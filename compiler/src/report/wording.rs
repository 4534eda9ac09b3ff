//! Small pieces of English for messages, and a user's text as part of them.

/// `1 field`, `2 fields`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
