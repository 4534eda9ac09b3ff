//! Words a syntax error, and guesses from the tokens around it what was meant.

use super::brackets::{Brackets, closer_of, starts_item};
use super::foreign::APPEND;
use super::unexpected::{Expected, Unexpected};
use super::{Operator, Symbol, Token};
use crate::report::{Diagnostic, Span};

/// How many tokens before an error can explain it.
const LOOK_BACK: usize = 200;

const CASE: &str = "a value is taken apart with `case xs of | [] -> 0 | x :: rest -> x end`";
const DEFINITION: &str = "a definition is written `def name x y = body`, and may call itself";
const SECTION: &str = "an operator in brackets stands alone, as in `(+)`; to give it one side, write `fun x -> x + 1`";
const ALIAS: &str = "a name for the whole value goes first, as in `whole @ (x :: rest)`";
const DECLARATION: &str = "a record is a type of its own, declared as in `data User = { name : String, age : Int }`";
const NESTED: &str = "an inner record is changed on its own, as in `{ user with home = { user.home with city = c } }`";
const CONS: &str =
    "an element is put before a list with `::`, as in `x :: xs`; one colon gives a type, as in `(x : Int)`";

pub struct SyntaxError<'a> {
    pub error: Unexpected,
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub spans: &'a [Span],
    pub brackets: &'a Brackets,
}

impl SyntaxError<'_> {
    /// Nothing, if the lexer has already reported the cause.
    pub fn describe(&self) -> Option<Diagnostic> {
        let span = self.spans[self.error.at];
        let found = match self.found() {
            Some(Token::Invalid) => return None,
            Some(token) => token.to_string(),
            None => "the end of the text".into(),
        };
        if let Some(unclosed) = self.unclosed(&found) {
            return Some(unclosed);
        }
        let error = match self.error.alternatives().as_slice() {
            [] => Diagnostic::error(format!("did not expect {found}")),
            [only] => Diagnostic::error(format!("expected {only}, found {found}")),
            [others @ .., last] => {
                Diagnostic::error(format!("expected {} or {last}, found {found}", others.join(", ")))
            }
        };
        let label = if self.found().is_some() { "this cannot come here" } else { "something is missing here" };
        let help =
            self.in_record().or_else(|| self.foreign_word()).or_else(|| self.misplaced()).or_else(|| self.missing());
        Some(Diagnostic { help: help.map(String::from).or_else(|| self.reserved_word()), ..error.label(span, label) })
    }

    fn found(&self) -> Option<&Token> {
        self.tokens.get(self.error.at)
    }

    /// The tokens of this item before the error, nearest first.
    fn before(&self) -> impl Iterator<Item = &Token> {
        let earliest = self.error.at.saturating_sub(LOOK_BACK);
        let start = (earliest..self.error.at).rfind(|&at| starts_item(&self.tokens[at..])).unwrap_or(earliest);
        self.tokens[start..self.error.at].iter().rev()
    }

    /// The nearest reserved word or punctuation before the error.
    fn last_symbol(&self) -> Option<Symbol> {
        self.before().find_map(Token::symbol)
    }

    fn is_in(&self, item: Symbol) -> bool {
        self.before().last().and_then(Token::symbol) == Some(item)
    }

    fn has_word(&self, words: &[&str]) -> bool {
        let is_listed = |token: &Token| matches!(token, Token::Lower(name) if words.contains(&&**name));
        self.found().into_iter().chain(self.before()).any(is_listed)
    }

    fn starts_line(&self, at: usize) -> bool {
        let before = &self.text[..self.spans[at].range().start];
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether a line between the start of this item and the error is not indented, as if it were a new item.
    fn follows_unindented_name(&self) -> bool {
        let start = (self.error.at + 1 - self.before().count().max(1)).min(self.tokens.len());
        (start..self.error.at).any(|at| matches!(self.tokens[at], Token::Lower(_)) && self.starts_line(at))
    }

    /// The error for a bracket or an `end` that is missing, and not merely preceded by something wrong.
    fn unclosed(&self, found: &str) -> Option<Diagnostic> {
        use Symbol::*;
        let opener = self.brackets.enclosing(self.error.at)?;
        let closer = closer_of(&self.tokens[opener])?;
        let ends_something = |symbol: Symbol| symbol.closes() || matches!(symbol, End | In | Then | Else);
        let at_an_end =
            self.found().is_none_or(|token| token.starts_item() || token.symbol().is_some_and(ends_something));
        (at_an_end && self.error.expects_symbol(closer) && self.brackets.closer(opener).is_none()).then(|| {
            let (opening, closing) = (&self.tokens[opener], closer.spelling());
            let error = Diagnostic::error(format!("this {opening} has no `{closing}`"))
                .label(self.spans[opener], "it starts here")
                .label(self.spans[self.error.at - 1], format!("expected `{closing}` after this, found {found}"));
            if closer == End {
                error.help("every `case`, `fold` and `for` has its own `end`, whatever the layout")
            } else {
                error
            }
        })
    }

    /// A record that is written as another language would, or braces that are meant as a block.
    fn in_record(&self) -> Option<&'static str> {
        use Symbol::*;
        let found = self.found()?.symbol();
        let opener = self.brackets.enclosing(self.error.at).map(|opener| &self.tokens[opener]);
        let is_inside = opener.and_then(Token::symbol) == Some(OpenRecord);
        let expects = |symbol| self.error.expects_symbol(symbol);
        let declares = self.is_in(Data) || self.is_in(Type);
        Some(match found {
            Some(OpenRecord) if self.is_in(Type) || self.last_symbol() == Some(Colon) => DECLARATION,
            _ if !is_inside => return None,
            _ if declares && found.is_none_or(|it| !it.is_word()) => DECLARATION,
            Some(Colon) => "a field is given with `=`, as in `{ name = \"Ada\", age = 36 }`",
            Some(Bar) if expects(With) => "a changed copy of a record is written `{ user with age = 37 }`",
            Some(Equals) if expects(CloseRecord) => "fields are separated by commas",
            Some(Equals) if expects(With) && self.last_symbol() == Some(Dot) => NESTED,
            Some(Dot) => NESTED,
            Some(CloseRecord) if self.last_symbol() == Some(OpenRecord) && !expects(With) => {
                "a pattern names at least one field; `_` matches any record"
            }
            _ if expects(With) => "braces make a record, as in `{ age = 36 }`; an expression is grouped with `( )`",
            _ => return None,
        })
    }

    /// A word that is only a name here, but a keyword in another language.
    fn foreign_word(&self) -> Option<&'static str> {
        let expects = |symbol| self.error.expects_symbol(symbol);
        Some(match self.found().and_then(Token::symbol) {
            _ if self.has_word(&["match", "switch", "function"])
                && !self.before().any(|token| token.symbol() == Some(Symbol::Of)) =>
            {
                CASE
            }
            Some(Symbol::With) if expects(Symbol::Of) || self.has_word(&["match"]) => CASE,
            Some(Symbol::Arrow | Symbol::Colon) if self.has_word(&["lambda", "fn", "λ", "λx"]) => {
                "a function is written `fun x -> x + 1`"
            }
            Some(Symbol::Then) if self.has_word(&["elif", "elsif"]) => "write `else if`",
            Some(Symbol::Equals) if self.has_word(&["where"]) => {
                "there is no `where`: write `let helper x = … in` before the use"
            }
            _ if expects(Symbol::Arrow) && self.has_word(&["when"]) => "a guard is written `| x if x > 0 -> …`",
            _ if expects(Symbol::Arrow) && self.has_word(&["as"]) => ALIAS,
            _ => return None,
        })
    }

    /// A token that belongs somewhere else.
    fn misplaced(&self) -> Option<&'static str> {
        use Symbol::*;
        let (expects, at_item) = (|symbol| self.error.expects_symbol(symbol), self.error.expects(Expected::Item));
        let Some(found) = self.found()?.symbol() else { return self.misplaced_operand() };
        Some(match found {
            Let | Fun if at_item && self.starts_line(self.error.at) => DEFINITION,
            Equals if at_item && self.follows_unindented_name() => DEFINITION,
            Colon if at_item && self.follows_unindented_name() => {
                "types go in the definition, as in `def f (x : Int) : Int = …`"
            }
            Colon if expects(Equals) => "an annotated name goes in brackets, as in `let (x : Int) = …`",
            Colon => CONS,
            At if self.starts_line(self.error.at) => "an attribute has no space after its `@`, as in `@test`",
            At if expects(Arrow) => ALIAS,
            At if self.follows_operand() => APPEND,
            Bar if self.is_in(Type) => "a type with constructors is declared with `data`; `type` only abbreviates",
            Of if self.is_in(Data) || self.is_in(Type) => {
                "fields follow their constructor, as in `data Shape = Dot | Box Int Int`"
            }
            Equals if expects(Arrow) && !expects(Equals) => "the body of a `fun` or of an arm comes after `->`",
            Equals if expects(Then) || expects(Close) => "values are compared with `==`",
            Arrow if expects(End) => "every arm after the first starts with `|`",
            Comma if expects(Of) || expects(Arrow) || expects(Equals) => {
                "a tuple is always in brackets, as in `(a, b)`"
            }
            Let | Try | Fun | If if self.follows_operand() && !expects(In) => {
                "as an argument, `fun`, `let` or `if` goes in brackets"
            }
            Underscore if self.error.expects(Expected::Expression) => "`_` is only a pattern: it has no value",
            End if at_item => "only `case`, `fold` and `for` have an `end`",
            _ => return None,
        })
    }

    fn follows_operand(&self) -> bool {
        let last = self.before().next();
        last.is_some_and(|last| last.symbol().is_none_or(Symbol::closes))
    }

    fn misplaced_operand(&self) -> Option<&'static str> {
        let mut before = self.before();
        match (before.next(), before.next(), self.found()?) {
            (.., Token::Attribute(_)) if self.error.expects_symbol(Symbol::Arrow) => Some(ALIAS),
            (Some(Token::Attribute(_) | Token::InnerAttribute(_)), ..) => {
                Some("what an attribute takes goes in brackets, as in `@calls(100)`")
            }
            (Some(Token::Operator(_)), Some(Token::Symbol(Symbol::Open)), _) => Some(SECTION),
            (Some(Token::Lower(_)), Some(Token::Symbol(Symbol::Colon)), _) => Some(CONS),
            (_, Some(Token::Symbol(Symbol::Def)), Token::Operator(Operator::Cons)) => {
                Some("types go in the definition itself, as in `def f (x : Int) : Int = …`, and may be left out")
            }
            (.., Token::Operator(Operator::Cons)) if self.error.expects_symbol(Symbol::Equals) => {
                Some("a parameter cannot take a list apart: use `case` in the body")
            }
            (.., Token::Operator(_)) if self.last_symbol() == Some(Symbol::Colon) => {
                Some("a type is written `List Int`, `(Int, Bool)` or `Int -> Int`")
            }
            _ => None,
        }
    }

    /// A part that other languages do without.
    fn missing(&self) -> Option<&'static str> {
        let expects = |symbol| self.error.expects_symbol(symbol);
        let after_operator = matches!(self.before().next(), Some(Token::Operator(_)));
        Some(match self.found().and_then(Token::symbol) {
            _ if expects(Symbol::Let) => "in an expression, an attribute stands before the `let` of a function",
            _ if expects(Symbol::Else) => "every `if` has an `else`, because it must give a value either way",
            _ if expects(Symbol::In) => "a `let` goes on with `in` and the expression that uses it",
            _ if expects(Symbol::With) => "a loop carries a value, as in `for x in xs with total = 0 do total + x end`",
            Some(Symbol::Close) if after_operator => SECTION,
            Some(Symbol::OpenList) if self.error.expects(Expected::Type) => "the type of lists is written `List a`",
            _ if self.is_in(Symbol::Import) => {
                "an import is written `import \"graph.soft\"`, and may end in `as Graph`"
            }
            _ if self.error.expects(Expected::Item) && self.before().next().is_none() => DEFINITION,
            _ => return None,
        })
    }

    fn reserved_word(&self) -> Option<String> {
        let word = self.found()?.symbol().filter(|symbol| symbol.is_word())?;
        if self.error.expects(Expected::Field) {
            return Some(format!(
                "`{0}` is a reserved word, so its field is written out, as in `{0} = x`",
                word.spelling()
            ));
        }
        let wants_a_name = self.error.expects(Expected::LowerName)
            || self.error.expects(Expected::Pattern) && word != Symbol::End
            || self.error.expects_symbol(Symbol::Equals);
        (wants_a_name && !starts_item(&self.tokens[self.error.at..]))
            .then(|| format!("`{}` is a reserved word, so it cannot be a name", word.spelling()))
    }
}
