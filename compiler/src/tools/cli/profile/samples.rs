//! A file of the user's own arguments, with one call on each line.

use std::path::Path;

use crate::program::values::Value;
use crate::report::{self, Diagnostic, Error};

/// Each call, with the number of its line. Blank lines and comments are passed over.
pub fn read(path: &Path, parameters: usize) -> Result<Vec<(usize, Vec<Value>)>, Error> {
    let text = report::read(path)?.replace("\r\n", "\n");
    let lines = (1..).zip(text.split(['\n', '\r']).map(str::trim));
    let call = |(number, line): (usize, &str)| {
        let place = || format!("line {number} of `{}`", path.display());
        let Some(arguments) = split(line, parameters) else {
            let error = Diagnostic::error(format!("{} does not hold {parameters} arguments", place()));
            return Err(error.help("put `;` between the arguments of a call").into());
        };
        let value = |text: &str| text.parse().or_else(|error: Error| Value::from_json(text).map_err(|_| error));
        let values = arguments.into_iter().map(value).collect::<Result<_, _>>();
        Ok((number, values.map_err(|error| on_line(error, &place()))?))
    };
    let calls: Vec<_> = lines
        .filter(|(_, line)| !line.is_empty() && !line.starts_with("-- "))
        .map(call)
        .collect::<Result<_, Error>>()?;
    if calls.is_empty() {
        Err(Diagnostic::error(format!("`{}` holds no call", path.display())).into())
    } else {
        Ok(calls)
    }
}

pub fn on_line(mut error: Error, place: &str) -> Error {
    error.diagnostics.iter_mut().take(1).for_each(|it| it.notes.push(format!("this is {place}")));
    error
}

/// Arguments stand between semicolons, or else between spaces, outside any brackets and quotes.
fn split(line: &str, parameters: usize) -> Option<Vec<&str>> {
    let by = |is_separator: fn(char) -> bool| {
        let (mut depth, mut quote, mut is_escaped, mut previous) = (0, None, false, ' ');
        let parts = line.split(|character: char| {
            match (quote, character) {
                (Some(_), _) if std::mem::take(&mut is_escaped) => {}
                (Some(_), '\\') => is_escaped = true,
                (Some(open), _) => quote = quote.filter(|_| character != open),
                // A name may end in `'`.
                (None, '"' | '\'') if character == '"' || !previous.is_alphanumeric() => quote = Some(character),
                (None, '(' | '[' | '{') => depth += 1,
                (None, ')' | ']' | '}') => depth -= 1,
                _ => {}
            }
            previous = character;
            depth == 0 && quote.is_none() && is_separator(character)
        });
        parts.map(str::trim).filter(|part| !part.is_empty()).collect::<Vec<_>>()
    };
    [by(|it| it == ';'), by(char::is_whitespace)].into_iter().find(|parts| parts.len() == parameters)
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn brackets_and_quotes_keep_an_argument_whole() {
        assert_eq!(split(r#"7 [6, 6] "a; \" b""#, 3), Some(vec!["7", "[6, 6]", r#""a; \" b""#]));
        assert_eq!(split("Some 3 ; ';'", 2), Some(vec!["Some 3", "';'"]));
        assert_eq!(split("Node Leaf 1 Leaf", 1), Some(vec!["Node Leaf 1 Leaf"]));
        assert_eq!(split("1 2 3", 2), None);
    }
}
