//! The words of the language.

use std::fmt;
use std::sync::Arc;

use crate::ir::{Arithmetic, Comparison};

/// A name in Unicode's composed form (NFC), so that it does not matter how an editor stores accents.
pub type Name = Arc<str>;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Lower(Name),
    Upper(Name),
    /// Without a sign. One that is too large for 64 bits is `u64::MAX`.
    Int(u64),
    Nat(u64),
    Char(char),
    String(Arc<str>),
    Bool(bool),
    Operator(Operator),
    /// A reserved word, `_`, or punctuation such as `(`, `,` or `->`.
    Symbol(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Compare(Comparison),
    Cons,
    Append,
    Arithmetic(Arithmetic),
}

pub const KEYWORDS: [&str; 17] = [
    "data", "type", "def", "import", "fun", "let", "in", "if", "then", "else", "case", "fold", "of", "end", "for",
    "with", "do",
];

impl Operator {
    pub const MINUS: Operator = Operator::Arithmetic(Arithmetic::Subtract);

    pub const ALL: [(&str, Operator); 15] = [
        ("||", Operator::Or),
        ("&&", Operator::And),
        ("==", Operator::Compare(Comparison::Equal)),
        ("!=", Operator::Compare(Comparison::NotEqual)),
        ("<=", Operator::Compare(Comparison::LessOrEqual)),
        ("<", Operator::Compare(Comparison::Less)),
        (">=", Operator::Compare(Comparison::GreaterOrEqual)),
        (">", Operator::Compare(Comparison::Greater)),
        ("::", Operator::Cons),
        ("++", Operator::Append),
        ("+", Operator::Arithmetic(Arithmetic::Add)),
        ("-", Operator::MINUS),
        ("*", Operator::Arithmetic(Arithmetic::Multiply)),
        ("/", Operator::Arithmetic(Arithmetic::Divide)),
        ("%", Operator::Arithmetic(Arithmetic::Remainder)),
    ];

    pub fn spelling(self) -> &'static str {
        Operator::ALL.iter().find(|(_, operator)| *operator == self).map_or("", |(spelling, _)| spelling)
    }
}

/// Describes the token in a sentence.
impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Lower(name) | Token::Upper(name) => write!(out, "`{name}`"),
            Token::Int(_) | Token::Nat(_) => write!(out, "a number"),
            Token::Char(_) => write!(out, "a character"),
            Token::String(_) => write!(out, "a string"),
            Token::Bool(value) => write!(out, "`{value}`"),
            Token::Operator(operator) => write!(out, "`{}`", operator.spelling()),
            Token::Symbol(symbol) => write!(out, "`{symbol}`"),
        }
    }
}
