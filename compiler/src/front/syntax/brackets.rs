//! Pairs each bracket, `case`, `fold` and `for` with what closes it, for the sake of errors and recovery.

use rustc_hash::FxHashMap;

use super::{Symbol, Token};

/// All its numbers are places among the tokens.
#[derive(Default)]
pub struct Brackets {
    closers: FxHashMap<usize, usize>,
    /// For each token and for the end of the file, the innermost opener that is open just before it.
    enclosing: Vec<Option<usize>>,
}

/// How many unclosed openers a closer may skip to find its own.
const MAX_SKIPPED: usize = 4;

pub fn closer_of(opener: &Token) -> Option<Symbol> {
    match opener.symbol()? {
        Symbol::Open => Some(Symbol::Close),
        Symbol::OpenList => Some(Symbol::CloseList),
        Symbol::OpenRecord => Some(Symbol::CloseRecord),
        Symbol::Case | Symbol::Fold | Symbol::For => Some(Symbol::End),
        _ => None,
    }
}

/// Whether an item starts here, and not a reserved word that was taken for a name.
pub fn starts_item(tokens: &[Token]) -> bool {
    matches!(
        tokens,
        [Token::Symbol(Symbol::Def) | Token::Attribute(_), ..]
            | [Token::Symbol(Symbol::Data | Symbol::Type), Token::Upper(_), ..]
            | [Token::Symbol(Symbol::Import), Token::String(_), ..]
    )
}

impl Brackets {
    pub fn of(tokens: &[Token]) -> Brackets {
        let mut brackets = Brackets::default();
        let mut open: Vec<usize> = vec![];
        for (at, token) in tokens.iter().enumerate() {
            brackets.enclosing.push(open.last().copied());
            let is_closed_here = |&opener: &usize| closer_of(&tokens[opener]) == token.symbol();
            if closer_of(token).is_some() {
                open.push(at);
            } else if starts_item(&tokens[at..]) {
                open.clear();
            } else if let Some(skipped) = open.iter().rev().take(MAX_SKIPPED).position(is_closed_here) {
                open.truncate(open.len() - skipped);
                brackets.closers.extend(open.pop().map(|opener| (opener, at)));
            }
        }
        brackets.enclosing.push(open.last().copied());
        brackets
    }

    pub fn closer(&self, opener: usize) -> Option<usize> {
        self.closers.get(&opener).copied()
    }

    pub fn enclosing(&self, at: usize) -> Option<usize> {
        self.enclosing[at]
    }
}
