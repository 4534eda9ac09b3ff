//! From text to a syntax tree: tokens first, then the grammar, both with chumsky.

mod attributes;
mod brackets;
mod context;
mod foreign;
mod grammar;
mod hints;
mod lexer;
mod literals;
mod spelling;
#[cfg(test)]
mod tests;
mod token;
pub mod tree;
mod unexpected;
mod walk;

use std::collections::BTreeSet;

use brackets::Brackets;
pub use grammar::known_attributes;
use grammar::{Builder, Form};
use hints::SyntaxError;
use lexer::{KEPT_PER_ERROR, lex_within};
pub use lexer::{Lexed, lex};
pub use spelling::{continues_name, integer, is_space, normalise, starts_name, unescape};
pub use token::{Name, Operator};
pub use token::{Piece, Symbol, Token};
use tree::{Item, Tree};

use crate::report::{Diagnostic, FileId, Meter, Span, Spent};

/// Building the grammar.
const WORK_PER_FILE: usize = 300;
/// Parsing takes linear time, and so do the walks of the later passes that have no charge of their own.
const WORK_PER_TOKEN: usize = 2;
const WORK_PER_HINT: usize = 12;

/// The module of the library that a literal such as `7.25` belongs to.
pub const DECIMAL: &str = "Decimal";

/// What a text may hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    File,
    /// Items, or one expression, which defines `it`.
    Interactive,
}

pub struct Parsed {
    /// Those without errors, or with errors only inside brackets.
    pub items: Vec<Item>,
    pub errors: Vec<Diagnostic>,
    /// The modules that it may need.
    pub modules: BTreeSet<Name>,
    ends_too_soon: bool,
}

/// Adds the nodes of one text to `tree`.
pub fn parse(tree: &mut Tree, text: &str, file: FileId, input: Input) -> Parsed {
    parse_within(tree, text, file, input, &Meter::default())
}

/// If the meter is spent, there are no items, and the one error says so.
pub fn parse_within(tree: &mut Tree, text: &str, file: FileId, input: Input, meter: &Meter) -> Parsed {
    try_parse(tree, text, file, input, meter).unwrap_or_else(|Spent| {
        let errors = vec![meter.refusal(Span::new(file, 0..0), "reading this file")];
        Parsed { items: vec![], errors, modules: BTreeSet::new(), ends_too_soon: false }
    })
}

fn try_parse(tree: &mut Tree, text: &str, file: FileId, input: Input, meter: &Meter) -> Result<Parsed, Spent> {
    let Lexed { mut tokens, spans, mut errors } = lex_within(text, file, meter);
    meter.spend(WORK_PER_FILE + WORK_PER_TOKEN * tokens.len())?;
    if input == Input::Interactive {
        context::mark_attributes_of_first_let(&mut tokens);
    }
    let is_expression = tokens.first().is_some_and(|first| !first.starts_item());
    let form = if input == Input::Interactive && is_expression { Form::Expression } else { Form::Items };
    let brackets = Brackets::of(&tokens);
    let parsed = Builder::new(tree, &tokens, &spans, &brackets, meter).parse(form);
    meter.allocate(KEPT_PER_ERROR * parsed.errors.len())?;
    meter.spend(WORK_PER_HINT * parsed.unexpected.len())?;
    errors.extend(parsed.errors);
    let ends_too_soon = errors.is_empty() && parsed.unexpected.first().is_some_and(|error| error.at == tokens.len());
    let describe = |error| SyntaxError { error, text, tokens: &tokens, spans: &spans, brackets: &brackets }.describe();
    errors.extend(parsed.unexpected.into_iter().filter_map(describe));
    errors.sort_by_key(Diagnostic::span);
    let modules = tokens.iter().zip(0..).filter_map(|(token, at)| match (token, tokens.get(at + 1)) {
        (Token::Upper(module), Some(Token::Symbol(Symbol::Dot))) => Some(module.clone()),
        // It may be the type that its module is named after.
        (Token::Upper(name), _) if file != FileId::PRELUDE && FileId::of_library(name).is_some_and(|it| it != file) => {
            Some(name.clone())
        }
        (Token::Decimal(_), _) => Some(DECIMAL.into()),
        _ => None,
    });
    Ok(Parsed { items: parsed.items, errors, modules: modules.collect(), ends_too_soon })
}

/// Whether more lines could complete an interactive input: it has no error but that it ends too soon.
pub fn is_unfinished(text: &str) -> bool {
    parse(&mut Tree::default(), text, FileId::PRELUDE, Input::Interactive).ends_too_soon
}

/// The reserved words, apart from `true` and `false`.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    Symbol::ALL.into_iter().filter(|(_, symbol)| symbol.is_word()).map(|(spelling, _)| spelling)
}
