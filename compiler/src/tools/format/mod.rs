//! The formatter, after Wadler's *A prettier printer*.
//!
//! It works on tokens, since the tree has lost brackets and spellings. It changes only the space between them, and
//! the two marks that mean nothing: a leading `|` and a trailing comma. A construct stays on one line if it fits and
//! its author did not break it. The result is read again before it is given out.

mod brackets;
mod expressions;
mod items;
mod printer;
#[cfg(test)]
mod tests;
mod words;

use pretty::Arena;

use self::printer::Printer;
use self::words::Words;
use crate::front::syntax::tree::Tree;
use crate::front::syntax::{Input, parse};
use crate::report::{Diagnostic, FileId, Sources};

const WIDTH: usize = 120;

/// The text of `file` in the one style, or its syntax errors.
pub fn format(sources: &Sources, file: FileId) -> Result<String, Vec<Diagnostic>> {
    let errors = |text| parse(&mut Tree::default(), text, file, Input::File).errors;
    let text = sources.text(file);
    let mistakes = errors(text);
    if !mistakes.is_empty() {
        return Err(mistakes);
    }
    let (arena, words) = (Arena::new(), Words::of(text));
    let formatted = Printer::new(&arena, &words).file().pretty(WIDTH).to_string();
    let formatted: String = formatted.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    if formatted != text && !(words.say_the_same(&Words::of(&formatted)) && errors(&formatted).is_empty()) {
        let message = format!("formatting would change the meaning of `{}`", sources.path(file).display());
        return Err(vec![Diagnostic::error(message).note("this is a bug in Soft")]);
    }
    Ok(formatted)
}
