//! Arguments as the page takes them: in Soft's notation or as JSON, with no switch between the two.

use crate::program::Program;
use crate::program::values::Value;
use crate::report::Error;
use crate::tools::target::Target;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Soft,
    Json,
}

/// The entry applied to `texts`, and JSON if any of them was read as that.
pub fn apply(program: &Program, entry: &str, texts: &[String]) -> Result<(Target, Notation), Error> {
    let definition = program.definition(entry)?;
    let attempt = |notations: &[Notation]| {
        let read = |(number, (text, notation)): (usize, (&String, &Notation))| match notation {
            Notation::Soft => Value::read(&format!("argument {number}"), text.clone()),
            Notation::Json => Value::from_json(text),
        };
        let values: Vec<_> = (1..).zip(texts.iter().zip(notations)).map(read).collect::<Result<_, _>>()?;
        let notation = if notations.contains(&Notation::Json) { Notation::Json } else { Notation::Soft };
        Ok::<_, Error>((Target::applying(program.entry_for(definition, &values)?, &values)?, notation))
    };
    let apparent: Vec<_> = texts.iter().map(|text| apparent_notation(text)).collect();
    attempt(&apparent).or_else(|error| {
        // `3` and `"Read"` can be read either way, but only as JSON are they a `Nat` and a constructor.
        let or_json = |text: &String| if Value::from_json(text).is_ok() { Notation::Json } else { Notation::Soft };
        let second: Vec<_> = texts.iter().map(or_json).collect();
        if second == apparent { Err(error) } else { attempt(&second).map_err(|_| error) }
    })
}

/// A text that is neither gets JSON's error if it has a quoted key.
fn apparent_notation(text: &str) -> Notation {
    let has_quoted_key = || text.split('{').skip(1).any(|members| members.trim_start().starts_with('"'));
    let is_json = text.parse::<Value>().is_err() && (has_quoted_key() || Value::from_json(text).is_ok());
    if is_json { Notation::Json } else { Notation::Soft }
}
