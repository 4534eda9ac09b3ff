//! The words of the language.

use std::fmt;
use std::sync::Arc;

use soft_runtime::WordOp;

use crate::ir::Comparison;

/// A name in Unicode's composed form (NFC), so that it does not matter how an editor stores accents.
pub type Name = Arc<str>;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Lower(Name),
    Upper(Name),
    /// `@calls` before an item, without the `@`.
    Attribute(Name),
    /// The same inside an item.
    InnerAttribute(Name),
    /// As [`integer`](super::integer) reads it.
    Int(i128),
    Nat(u64),
    /// The fields of a `Decimal`.
    Decimal([i64; 2]),
    Char(char),
    String(Arc<str>),
    /// The text of a string up to, between or after its `\(…)`s.
    Piece(Piece, Arc<str>),
    Bool(bool),
    Operator(Operator),
    Symbol(Symbol),
    /// Text that the lexer has already reported.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    /// `"text\(`
    First,
    /// `)text\(`
    Middle,
    /// `)text"`
    Last,
}

/// A reserved word, or punctuation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Data,
    Type,
    Def,
    Import,
    Fun,
    Let,
    Try,
    In,
    If,
    Then,
    Else,
    Case,
    Fold,
    Of,
    End,
    For,
    With,
    Do,
    Underscore,
    Arrow,
    Equals,
    Bar,
    Colon,
    Comma,
    At,
    /// One that touches both its neighbours.
    Dot,
    /// `?.`, likewise.
    OptionalDot,
    Open,
    Close,
    OpenList,
    CloseList,
    OpenRecord,
    CloseRecord,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Pipe,
    Or,
    And,
    Compare(Comparison),
    /// `??`
    Default,
    Cons,
    Append,
    Arithmetic(WordOp),
}

impl Symbol {
    /// In the order of the variants.
    pub const ALL: [(&str, Symbol); 33] = [
        ("data", Symbol::Data),
        ("type", Symbol::Type),
        ("def", Symbol::Def),
        ("import", Symbol::Import),
        ("fun", Symbol::Fun),
        ("let", Symbol::Let),
        ("let?", Symbol::Try),
        ("in", Symbol::In),
        ("if", Symbol::If),
        ("then", Symbol::Then),
        ("else", Symbol::Else),
        ("case", Symbol::Case),
        ("fold", Symbol::Fold),
        ("of", Symbol::Of),
        ("end", Symbol::End),
        ("for", Symbol::For),
        ("with", Symbol::With),
        ("do", Symbol::Do),
        ("_", Symbol::Underscore),
        ("->", Symbol::Arrow),
        ("=", Symbol::Equals),
        ("|", Symbol::Bar),
        (":", Symbol::Colon),
        (",", Symbol::Comma),
        ("@", Symbol::At),
        (".", Symbol::Dot),
        ("?.", Symbol::OptionalDot),
        ("(", Symbol::Open),
        (")", Symbol::Close),
        ("[", Symbol::OpenList),
        ("]", Symbol::CloseList),
        ("{", Symbol::OpenRecord),
        ("}", Symbol::CloseRecord),
    ];

    pub fn spelling(self) -> &'static str {
        Symbol::ALL[self as usize].0
    }

    pub fn is_word(self) -> bool {
        self.spelling().starts_with(char::is_alphabetic)
    }

    pub fn is_dot(self) -> bool {
        matches!(self, Symbol::Dot | Symbol::OptionalDot)
    }

    pub fn closes(self) -> bool {
        matches!(self, Symbol::Close | Symbol::CloseList | Symbol::CloseRecord)
    }

    pub fn starts_item(self) -> bool {
        matches!(self, Symbol::Data | Symbol::Type | Symbol::Def | Symbol::Import)
    }
}

impl Operator {
    pub const MINUS: Operator = Operator::Arithmetic(WordOp::Subtract);

    pub const ALL: [(&str, Operator); 17] = [
        ("|>", Operator::Pipe),
        ("||", Operator::Or),
        ("&&", Operator::And),
        ("==", Operator::Compare(Comparison::Equal)),
        ("!=", Operator::Compare(Comparison::NotEqual)),
        ("<=", Operator::Compare(Comparison::LessOrEqual)),
        ("<", Operator::Compare(Comparison::Less)),
        (">=", Operator::Compare(Comparison::GreaterOrEqual)),
        (">", Operator::Compare(Comparison::Greater)),
        ("??", Operator::Default),
        ("::", Operator::Cons),
        ("++", Operator::Append),
        ("+", Operator::Arithmetic(WordOp::Add)),
        ("-", Operator::MINUS),
        ("*", Operator::Arithmetic(WordOp::Multiply)),
        ("/", Operator::Arithmetic(WordOp::Divide)),
        ("%", Operator::Arithmetic(WordOp::Remainder)),
    ];

    pub fn spelling(self) -> &'static str {
        Operator::ALL.iter().find(|(_, operator)| *operator == self).map_or("", |(spelling, _)| spelling)
    }
}

impl Token {
    pub fn starts_item(&self) -> bool {
        matches!(self, Token::Attribute(_)) || self.symbol().is_some_and(Symbol::starts_item)
    }

    /// Whether an expression, a pattern or a type can end in it.
    pub fn ends_operand(&self) -> bool {
        match self {
            Token::Symbol(symbol) => symbol.closes() || matches!(symbol, Symbol::End | Symbol::Underscore),
            Token::Operator(_) | Token::InnerAttribute(_) | Token::Piece(Piece::First | Piece::Middle, _) => false,
            _ => true,
        }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        if let Token::Symbol(symbol) = self { Some(*symbol) } else { None }
    }
}

/// Describes the token in a sentence.
impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Lower(name) | Token::Upper(name) => write!(out, "`{name}`"),
            Token::Attribute(name) | Token::InnerAttribute(name) => write!(out, "`@{name}`"),
            Token::Int(_) | Token::Nat(_) | Token::Decimal(_) => write!(out, "a number"),
            Token::Char(_) => write!(out, "a character"),
            Token::String(_) | Token::Piece(Piece::First, _) => write!(out, "a string"),
            Token::Piece(..) => write!(out, "`)`"),
            Token::Bool(value) => write!(out, "`{value}`"),
            Token::Operator(operator) => write!(out, "`{}`", operator.spelling()),
            Token::Symbol(symbol) => write!(out, "`{}`", symbol.spelling()),
            Token::Invalid => write!(out, "text that has no meaning"),
        }
    }
}
