//! The parser's error: a place and a set of bits. It is made at almost every token, so it must cost nothing.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use super::{Symbol, Token};

#[derive(Clone, Copy, Debug)]
pub struct Unexpected {
    /// The place among the tokens.
    pub at: usize,
    expected: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Symbol(Symbol),
    Expression,
    Pattern,
    Type,
    LowerName,
    UpperName,
    Field,
    Path,
    Item,
    /// Something that could come here, but that a message is clearer without.
    Optional,
}

const PHRASES: [(Expected, &str); 8] = [
    (Expected::Expression, "an expression"),
    (Expected::Pattern, "a pattern"),
    (Expected::Type, "a type"),
    (Expected::LowerName, "a name that starts in lower case"),
    (Expected::UpperName, "a name that starts in upper case"),
    (Expected::Field, "the name of a field"),
    (Expected::Path, "a path in double quotes"),
    (Expected::Item, "`def`, `data`, `type` or `import`"),
];

impl Expected {
    fn bit(self) -> u64 {
        match self {
            Expected::Symbol(symbol) => 1 << symbol as usize,
            _ => PHRASES.iter().position(|&(other, _)| other == self).map_or(0, |at| 1 << (Symbol::ALL.len() + at)),
        }
    }
}

impl Unexpected {
    pub fn at(at: usize) -> Unexpected {
        Unexpected { at, expected: 0 }
    }

    pub fn wanting(symbol: Symbol, at: usize) -> Unexpected {
        Unexpected { at, expected: Expected::Symbol(symbol).bit() }
    }

    pub fn expects(&self, expected: Expected) -> bool {
        self.expected & expected.bit() != 0
    }

    pub fn expects_symbol(&self, symbol: Symbol) -> bool {
        self.expects(Expected::Symbol(symbol))
    }

    /// What could have come here, in words.
    pub fn alternatives(&self) -> Vec<String> {
        let symbols = Symbol::ALL.iter().filter(|&&(_, symbol)| self.expects_symbol(symbol));
        let phrases = PHRASES.iter().filter(|&&(expected, _)| self.expects(expected));
        let symbols = symbols.map(|(spelling, _)| format!("`{spelling}`"));
        phrases.map(|(_, phrase)| phrase.to_string()).chain(symbols).collect()
    }
}

impl<'a> Error<'a, &'a [Token]> for Unexpected {
    fn merge(self, other: Self) -> Self {
        let at = self.at.max(other.at);
        let furthest = |error: Unexpected| if error.at == at { error.expected } else { 0 };
        Unexpected { at, expected: furthest(self) | furthest(other) }
    }
}

impl<'a> LabelError<'a, &'a [Token], Expected> for Unexpected {
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'a, Token>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = Expected>,
    {
        Unexpected { at: span.start, expected: expected.into_iter().fold(0, |bits, expected| bits | expected.bit()) }
    }

    fn label_with(&mut self, label: Expected) {
        self.expected = label.bit();
    }
}

impl<'a> LabelError<'a, &'a [Token], DefaultExpected<'a, Token>> for Unexpected {
    fn expected_found<E>(expected: E, found: Option<MaybeRef<'a, Token>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = DefaultExpected<'a, Token>>,
    {
        let symbols = expected.into_iter().filter_map(|expected| match expected {
            DefaultExpected::Token(token) => token.symbol().map(Expected::Symbol),
            _ => None,
        });
        Self::expected_found(symbols, found, span)
    }
}
