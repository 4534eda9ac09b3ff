//! Splits the text of a value into tokens, one at a time.

use std::ops::Range;

use crate::front::syntax::{continues_name, is_space, normalise, starts_name, unescape};
use crate::ir::decimal::Number;
use crate::program::values::node::Node;
use crate::report::{Diagnostic, FileId, Span};

const QUOTING: &str = "a string needs double quotes that the shell leaves alone, as in '\"text\"', or `--text`";

#[derive(Debug, PartialEq)]
pub(super) enum Token {
    /// A literal, or a constructor that has no fields yet.
    Atom(Node<String>),
    Open(Bracket),
    Close(Bracket),
    Comma,
    Cons,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

pub(super) struct Tokens<'a> {
    file: FileId,
    text: &'a str,
    /// The bytes of the last token.
    last: Range<usize>,
}

impl<'a> Tokens<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        Tokens { file, text, last: 0..0 }
    }

    /// Where the last token is.
    pub fn span(&self) -> Span {
        Span::new(self.file, self.last.clone())
    }

    /// An error at the last token.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).label(self.span(), "here")
    }

    pub fn spelling(&self) -> &'a str {
        &self.text[self.last.clone()]
    }

    pub fn next(&mut self) -> Result<Token, Diagnostic> {
        self.skip_space();
        let Some(first) = self.character() else { return Ok(Token::End) };
        Ok(match first {
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            ')' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '{' => Token::Open(Bracket::Curly),
            '}' => Token::Close(Bracket::Curly),
            ',' => Token::Comma,
            ':' if self.eat(":") => Token::Cons,
            '-' | '0'..='9' => Token::Atom(self.number()?),
            '"' => Token::Atom(Node::String(self.quoted('"')?)),
            '\'' => Token::Atom(self.quoted_character()?),
            _ if starts_name(first) => Token::Atom(self.name(first)?),
            _ => return Err(self.stray(first)),
        })
    }

    /// Reads `name =`, unless the record ends here.
    pub fn field(&mut self) -> Result<Option<String>, Diagnostic> {
        self.skip_space();
        if self.rest().is_empty() || self.rest().starts_with('}') {
            return Ok(None);
        }
        let is_name = self.character().is_some_and(starts_name);
        self.eat_while(continues_name);
        let name = self.last.clone();
        self.skip_space();
        let has_value = self.eat("=");
        let end = std::mem::replace(&mut self.last, name).end;
        if !is_name || !has_value {
            return Err(self.error("expected a field, as in `{ age = 3 }`").help("to read JSON, use `--input json`"));
        }
        let name = normalise(self.spelling());
        self.last.end = end;
        Ok(Some(name.to_string()))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.last.end..]
    }

    fn character(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.last.end += character.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.last.end += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.last.end = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }

    fn skip_space(&mut self) {
        self.eat_while(is_space);
        while self.eat("--") {
            self.eat_while(|character| character != '\n');
            self.eat_while(is_space);
        }
        self.last.start = self.last.end;
    }

    fn number(&mut self) -> Result<Node<String>, Diagnostic> {
        if self.spelling() == "-" {
            self.eat_while(is_space);
        }
        self.eat_while(|character| continues_name(character) || character == '.');
        if self.spelling().contains('.') {
            return self.decimal();
        }
        let spelling = self.spelling();
        let (negative, unsigned) = spelling.strip_prefix('-').map_or((false, spelling), |rest| (true, rest));
        let (nat, digits) = unsigned.strip_suffix('n').map_or((false, unsigned), |digits| (true, digits));
        let digits = digits.trim_start_matches(is_space);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.error("this is not a whole number").help("write an `Int` as `-42`, and a `Nat` as `42n`"));
        }
        let magnitude = digits.parse().unwrap_or(u64::MAX);
        let value = if negative { -i128::from(magnitude) } else { i128::from(magnitude) };
        match (nat, i64::try_from(value)) {
            (true, _) if negative => Err(self.error("a `Nat` cannot be negative")),
            (true, _) => Ok(Node::Nat(magnitude)),
            (false, Ok(value)) => Ok(Node::Int(value)),
            (false, Err(_)) => {
                let range = format!("an `Int` is between {} and {}", i64::MIN, i64::MAX);
                Err(self.error("this number is out of range").note(range))
            }
        }
    }

    fn decimal(&mut self) -> Result<Node<String>, Diagnostic> {
        if self.spelling().ends_with(['e', 'E']) && (self.eat("-") || self.eat("+")) {
            self.eat_while(continues_name);
        }
        match Number::read(&self.spelling().replace(is_space, "")) {
            Some(number) => Ok(Node::Decimal(number.as_literal().to_string())),
            None => Err(self.error("this is not a number").help("write a `Decimal` as `-7.25` or `1.5e30`")),
        }
    }

    fn name(&mut self, first: char) -> Result<Node<String>, Diagnostic> {
        self.eat_while(|character| continues_name(character) || character == '.');
        match self.spelling() {
            "true" => Ok(Node::Bool(true)),
            "false" => Ok(Node::Bool(false)),
            name if first.is_uppercase() => Ok(Node::Constructor(normalise(name).to_string(), 0)),
            _ => Err(self.error("expected a value, found a bare word").help(QUOTING)),
        }
    }

    fn quoted(&mut self, quote: char) -> Result<String, Diagnostic> {
        let opening = self.span();
        let mut text = String::new();
        loop {
            match self.character() {
                None => return Err(Diagnostic::error("this quote is never closed").label(opening, "opened here")),
                Some('\\') => text.push(self.escape()?),
                Some(character) if character == quote => return Ok(text),
                Some(character) => text.push(character),
            }
        }
    }

    fn escape(&mut self) -> Result<char, Diagnostic> {
        let Some((character, length)) = unescape(self.rest()) else {
            self.last.start = self.last.end - 1;
            return Err(self.error("this is not an escape").note(r#"the escapes are \n \t \r \\ \" \' and \u{…}"#));
        };
        self.last.end += length;
        Ok(character)
    }

    fn quoted_character(&mut self) -> Result<Node<String>, Diagnostic> {
        let character = self.quoted('\'')?.parse();
        let refuse = |_| self.error("single quotes hold exactly one character").help("a string has double quotes");
        character.map(Node::Char).map_err(refuse)
    }

    fn stray(&self, character: char) -> Diagnostic {
        match character {
            '“' | '”' | '„' | '‘' | '’' | '‚' => {
                self.error("this is a curly quote").help("use a straight one: `\"` for a string, `'` for a character")
            }
            ';' => self.error("a value cannot hold `;`").help("separate elements with commas, as in `[1, 2]`"),
            '−' | '–' => self.error("this dash is not the minus sign of the keyboard").help("write `-`"),
            _ => self.error(format!("a value cannot hold `{}`", character.escape_debug())),
        }
    }
}
