//! Tokens whose meaning depends on their neighbours.

use super::{Symbol, Token};
use crate::report::Span;

/// An attribute is inside an item if it stands where no item can end, or after another one that does.
pub fn mark_inner_attributes(tokens: &mut [Token]) {
    // For each open bracket, whether it holds the argument of an inner attribute.
    let mut open: Vec<bool> = vec![];
    let (mut may_end, mut follows_inner) = (true, false);
    for token in tokens {
        if !may_end {
            make_inner(token);
        }
        may_end = token.ends_operand();
        match token.symbol() {
            Some(Symbol::Open) => open.push(follows_inner),
            Some(Symbol::Close) => may_end = open.pop() != Some(true),
            _ => {}
        }
        follows_inner = matches!(token, Token::InnerAttribute(_));
    }
}

/// An interactive input may start with the attributes of a `let`.
pub fn mark_attributes_of_first_let(tokens: &mut [Token]) {
    let mut depth = 0usize;
    let after = tokens.iter().position(|token| {
        match token.symbol() {
            Some(Symbol::Open) => depth += 1,
            Some(Symbol::Close) => depth = depth.saturating_sub(1),
            _ => return depth == 0 && !matches!(token, Token::Attribute(_)),
        }
        false
    });
    if let Some(after) = after.filter(|&after| tokens[after].symbol() == Some(Symbol::Let)) {
        tokens[..after].iter_mut().for_each(make_inner);
    }
}

fn make_inner(token: &mut Token) {
    if let Token::Attribute(name) = token {
        *token = Token::InnerAttribute(name.clone());
    }
}

/// A reserved word is a name where only a field can stand, since data from outside has fields such as `type`.
pub fn free_field_names(tokens: &mut [Token], spans: &[Span], text: &str) {
    use Symbol::*;
    let mut braces = 0usize;
    for at in 1..tokens.len() {
        let [before, word, after] = [at - 1, at, at + 1].map(|at| tokens.get(at).and_then(Token::symbol));
        match before {
            Some(OpenRecord) => braces += 1,
            Some(CloseRecord) => braces = braces.saturating_sub(1),
            _ => {}
        }
        let may_follow_attribute = before == Some(Close) || matches!(tokens[at - 1], Token::InnerAttribute(_));
        let is_given = matches!(before, Some(OpenRecord | Comma | With)) && matches!(after, Some(Equals | Colon));
        let is_declared = may_follow_attribute && after == Some(Colon) && word != Some(End);
        if word.is_some_and(Symbol::is_word)
            && (braces > 0 && (is_given || is_declared) || before.is_some_and(Symbol::is_dot))
        {
            tokens[at] = Token::Lower(text[spans[at].range()].into());
        }
    }
}
