//! From the bytes that an editor saved to text: UTF-8 or UTF-16, with any line ends.

use crate::report::Diagnostic;

/// How many bytes are looked at to recognise UTF-16 that has no byte-order mark.
const SAMPLE: usize = 4096;

/// The text of `bytes`, without a byte-order mark and with `\n` for every line end. An error calls them `name`.
pub fn decode(bytes: Vec<u8>, name: &str) -> Result<String, Diagnostic> {
    let refuse = |problem: String| {
        Diagnostic::error(format!("`{name}` is not UTF-8 or UTF-16 text: {problem}")).help("save it as UTF-8")
    };
    let text = match utf16_order(&bytes) {
        _ if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") => Err("it is UTF-32".into()),
        Some(unit) => utf16(&bytes, unit),
        None => utf8(bytes),
    };
    let text = tidy(text.map_err(refuse)?);
    match text.find('\0') {
        Some(at) => Err(refuse(format!("there is a zero byte {}, as in a binary file", place_after(&text[..at])))),
        None => Ok(text),
    }
}

/// Drops a byte-order mark, and turns CRLF and CR into LF.
pub(super) fn tidy(mut text: String) -> String {
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// How to read a code unit, if this is UTF-16. Without a mark, the zero halves of ASCII characters give it away.
pub fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let zeros = |half: usize| units.iter().filter(|unit| unit[half] == 0).count();
    let mostly = |half: usize| zeros(half) > 4 * zeros(1 - half) && zeros(half) * 8 > units.len();
    match units.first()? {
        [0xFF, 0xFE] => Some(u16::from_le_bytes),
        [0xFE, 0xFF] => Some(u16::from_be_bytes),
        _ if mostly(1) => Some(u16::from_le_bytes),
        _ if mostly(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (units, odd) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        let character = character.map_err(|_| format!("there is half a surrogate pair {}", place_after(&text)))?;
        text.push(character);
    }
    if odd.is_empty() { Ok(text) } else { Err("it starts as UTF-16, but ends in the middle of a character".into()) }
}

fn utf8(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let cause = if error.as_bytes().contains(&0) { "a binary file" } else { "Latin-1 or Windows-1252" };
        format!("there is a byte 0x{:02X} {}, as in {cause}", rest[0], place_after(&String::from_utf8_lossy(valid)))
    })
}

fn place_after(text: &str) -> String {
    let text = tidy(text.to_owned());
    let column = text.chars().rev().take_while(|&character| character != '\n').count() + 1;
    format!("at line {}, column {column}", text.matches('\n').count() + 1)
}
