//! Standard input as lines, which may end in LF, CRLF or CR.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::program::values::{Exhausted, Room};
use crate::report::{self, Diagnostic, Error};

const MAX_LINE_BYTES: usize = 1 << 28;
pub const BUFFER_BYTES: usize = 1 << 16;

pub struct Lines {
    input: BufReader<Box<dyn Read>>,
    room: Room,
    /// The last line ended in CR. To look for an LF after it at once would keep that line's answer waiting.
    is_after_return: bool,
}

impl Lines {
    pub fn of_standard_input(room: Room) -> Result<Lines, Diagnostic> {
        Ok(Lines { input: standard_input()?, room, is_after_return: false })
    }

    /// Whether the next line can be had without waiting.
    pub fn is_ready(&self) -> bool {
        let buffer = self.input.buffer();
        line_end(&buffer[usize::from(self.is_after_return && buffer.starts_with(b"\n"))..]).is_some()
    }

    /// The next line without its end, or what is wrong with that line alone.
    pub fn next(&mut self) -> Result<Option<Result<String, Error>>, Diagnostic> {
        if std::mem::take(&mut self.is_after_return) && self.input.fill_buf().map_err(unreadable)?.starts_with(b"\n") {
            self.input.consume(1);
        }
        if self.input.fill_buf().map_err(unreadable)?.is_empty() {
            return Ok(None);
        }
        let mut line = Ok(vec![]);
        loop {
            let buffer = self.input.fill_buf().map_err(unreadable)?;
            let (end, length) = (line_end(buffer), buffer.len());
            line = line.and_then(|line| extended(line, &buffer[..end.unwrap_or(length)], self.room));
            self.is_after_return = end.is_some_and(|end| buffer[end] == b'\r');
            self.input.consume(end.map_or(length, |end| end + 1));
            if end.is_some() || length == 0 {
                let not_text = |_| Diagnostic::error("this is not UTF-8 or UTF-16 text").into();
                return Ok(Some(line.and_then(|line| String::from_utf8(line).map_err(not_text))));
            }
        }
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'))
}

fn extended(mut line: Vec<u8>, more: &[u8], room: Room) -> Result<Vec<u8>, Error> {
    if line.len() + more.len() > MAX_LINE_BYTES {
        return Err(Diagnostic::error(format!("a line may have {MAX_LINE_BYTES} bytes")).into());
    }
    room.less(line.len() + more.len())
        .and_then(|_| Ok(line.try_reserve(more.len())?))
        .map_err(Exhausted::in_arguments)?;
    line.extend_from_slice(more);
    Ok(line)
}

/// As UTF-8 without a byte-order mark.
fn standard_input() -> Result<BufReader<Box<dyn Read>>, Diagnostic> {
    const MARK: &[u8] = "\u{FEFF}".as_bytes();
    let mut input = io::stdin().lock();
    let start = input.fill_buf().map_err(unreadable)?;
    let decoded: Box<dyn Read> = match (report::utf16_order(start), start.starts_with(MARK)) {
        (Some(unit), _) => {
            let encoding = if unit([1, 0]) == 1 { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(input))
        }
        (None, has_mark) => {
            input.consume(if has_mark { MARK.len() } else { 0 });
            Box::new(input)
        }
    };
    Ok(BufReader::with_capacity(BUFFER_BYTES, decoded))
}

fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read standard input: {error}"))
}
