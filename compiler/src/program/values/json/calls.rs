//! Runs from JSON text to JSON text.

use std::io::{self, Write};

use smallvec::SmallVec;

use crate::program::values::memory::{Exhausted, Room};
use crate::program::values::value::Value;
use crate::program::{Entry, Limits, Outcome, Program};
use crate::report::Error;

/// Text that grows only as far as the system allows.
struct Buffer(Vec<u8>);

impl Entry {
    /// Runs it on the JSON text of each argument, and gives the result as JSON text on one line.
    pub fn run_json(&self, arguments: &[&str], limits: &Limits) -> Result<Outcome<String>, Error> {
        write(self.run(&read(arguments, limits.room_for_reading())?, limits)?)
    }
}

impl Program {
    /// The same as [`Program::run`], from the JSON text of each argument to that of the result.
    pub fn run_json(&self, entry: &str, arguments: &[&str], limits: &Limits) -> Result<Outcome<String>, Error> {
        write(self.run(entry, &read(arguments, limits.room_for_reading())?, limits)?)
    }
}

fn read(texts: &[&str], mut room: Room) -> Result<SmallVec<[Value; 2]>, Error> {
    let values = (1..).zip(texts).map(|(number, text)| {
        let mut copy = String::new();
        room.less(text.len()).and_then(|_| Ok(copy.try_reserve_exact(text.len())?)).map_err(Exhausted::in_arguments)?;
        let value = Value::read_json(format_args!("argument {number}"), copy + text, room)?;
        room = room.less(value.bytes()).map_err(Exhausted::in_arguments)?;
        Ok(value)
    });
    values.collect()
}

fn write(outcome: Outcome) -> Result<Outcome<String>, Error> {
    let mut buffer = Buffer(Vec::with_capacity(64));
    outcome.value.write_json(&mut buffer).map_err(|_| Exhausted::System.in_result())?;
    Ok(outcome.map(|_| String::from_utf8(buffer.0).expect("JSON is written in UTF-8")))
}

impl Write for Buffer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
