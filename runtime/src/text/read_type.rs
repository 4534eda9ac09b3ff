//! Reads a type: tokens first, then a check of their nesting, then the grammar.

use std::ops::Range;

use chumsky::prelude::*;

use super::ReadError;
use super::lexer::{blank, quote};
use crate::Type;

/// A [`Type`] is a boxed tree, which is cloned and dropped by recursion.
const MAX_DEPTH: usize = 10_000;
const MAX_BRACKETS: usize = 2_000;

const KEYWORDS: [&str; 5] = ["forall", "exists", "mu", "def", "type"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'a> {
    Name(&'a str),
    /// The `⁽²⁾` or `^2` of `N⁽²⁾[A]`.
    Power(u8),
    /// Anything else, in the paper's spelling.
    Symbol(char),
}

use Token::{Name, Power, Symbol};

pub(super) fn is_type_character(c: char) -> bool {
    // Letters of many scripts need marks that are not alphabetic, so all that is not ASCII or spoken for is allowed.
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '\'')
        || !(c.is_ascii() || c.is_whitespace() || c.is_control() || "λμµ⊸⊗⊕∀∃⁽⁾→\u{feff}".contains(c))
}

pub(super) fn is_type_name(word: &str) -> bool {
    word.starts_with(|c: char| !c.is_ascii_digit()) && word.chars().all(is_type_character) && !KEYWORDS.contains(&word)
}

fn lexer<'a>() -> impl Parser<'a, &'a str, Vec<(Token<'a>, Range<usize>)>> {
    let word = any().filter(|&c| is_type_character(c)).repeated().at_least(1).to_slice().map(|word| match word {
        "forall" => Symbol('∀'),
        "exists" => Symbol('∃'),
        "mu" => Symbol('μ'),
        "1" => Symbol('1'),
        _ if is_type_name(word) => Name(word),
        _ => Symbol('?'),
    });
    let digit = |digits: &'static str| {
        any().filter_map(move |c: char| digits.chars().position(|digit| digit == c)).map(|value| Power(value as u8))
    };
    let power = digit("⁰¹²³⁴⁵⁶⁷⁸⁹").delimited_by(just('⁽'), just('⁾')).or(just('^').ignore_then(digit("0123456789")));
    let symbol = any().map(|c| match c {
        '*' => Symbol('⊗'),
        '+' => Symbol('⊕'),
        'µ' => Symbol('μ'),
        _ => Symbol(c),
    });
    let token = choice((word, power, just("-o").to(Symbol('⊸')), symbol))
        .map_with(|token, extra| (token, SimpleSpan::into_range(extra.span())));
    token.then_ignore(blank()).repeated().collect()
}

/// The first token that lies under too many brackets, or too many connectives, boxes and bound variables.
fn too_deep<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Option<usize> {
    let mut outer = Vec::new();
    let (mut depth, mut boxes, mut binding) = (0, 0, false);
    tokens.into_iter().position(|token| {
        match token {
            Symbol('(' | '[') => {
                outer.push(depth);
                depth += std::mem::take(&mut boxes);
            }
            Symbol(')' | ']') => depth = outer.pop().unwrap_or(depth),
            Symbol('!') => boxes += 1,
            Power(power) => boxes += usize::from(power),
            Symbol('∀' | '∃' | 'μ') => (depth, boxes, binding) = (depth + boxes, 0, true),
            Symbol('.') => binding = false,
            Name(_) if binding => depth += 1,
            Name(_) | Symbol('1') => {}
            Symbol(_) => (depth, boxes) = (depth + 1, 0),
        }
        depth + boxes > MAX_DEPTH || outer.len() > MAX_BRACKETS
    })
}

type Extra<'a> = extra::Err<Cheap>;

/// `operand symbol operand symbol …`, nested to the right.
fn chain<'a>(
    operand: impl Parser<'a, &'a [Token<'a>], Type, Extra<'a>> + 'a,
    symbol: char,
    join: fn(Box<Type>, Box<Type>) -> Type,
) -> Boxed<'a, 'a, &'a [Token<'a>], Type, Extra<'a>> {
    let nest =
        move |operands: Vec<Type>| operands.into_iter().rev().reduce(|right, left| join(left.into(), right.into()));
    operand
        .separated_by(just(Symbol(symbol)))
        .at_least(1)
        .collect()
        .map(nest)
        .map(|joined| joined.expect("there is an operand"))
        .boxed()
}

fn grammar<'a>() -> impl Parser<'a, &'a [Token<'a>], Type, Extra<'a>> {
    recursive(|whole| {
        let symbol = |c| just(Symbol(c));
        let name = select! { Name(name) => name.to_string() };
        let named = name.filter(|name: &String| name.starts_with(char::is_uppercase));
        let clocks = just(Name("N")).ignore_then(select! { Power(power) => power }.or_not()).then_ignore(symbol('['));
        let clocked = clocks.then(whole.clone()).then_ignore(symbol(']'));
        let clocked =
            clocked.map(|(power, data)| (0..power.unwrap_or(1)).fold(data, |data, _| Type::Clocked(Box::new(data))));
        // A name never starts `N[`, so no text is parsed twice.
        let named = clocks.not().ignore_then(named);
        let atom = choice((
            clocked,
            named.map(|name| Type::Named(name, Vec::new())),
            name.filter(|name: &String| !name.starts_with(char::is_uppercase)).map(Type::Var),
            symbol('1').to(Type::One),
            whole.clone().delimited_by(symbol('('), symbol(')')),
        ))
        .boxed();
        let boxes = symbol('!').repeated();
        let boxed = |_, contents| Type::Bang(Box::new(contents));
        let arguments = boxes.foldr(atom.clone(), boxed).repeated().collect();
        let applied = named.then(arguments).map(|(name, arguments)| Type::Named(name, arguments));
        type Binder = fn(String, Box<Type>) -> Type;
        let binder = select! {
            Symbol('∀') => Type::Forall as Binder,
            Symbol('∃') => Type::Exists as Binder,
            Symbol('μ') => Type::Mu as Binder,
        };
        let bound = group((binder, name.repeated().at_least(1).collect::<Vec<_>>(), symbol('.'), whole))
            .map(|(bind, names, _, body)| names.into_iter().rfold(body, |body, name| bind(name, Box::new(body))));
        let operand = boxes.foldr(choice((applied, atom, bound)), boxed);
        let products = chain(chain(operand, '⊗', Type::Tensor), '&', Type::With);
        chain(chain(products, '⊕', Type::Plus), '⊸', Type::Arrow)
    })
}

/// Reads the whole of `text`, which starts at byte `offset` of its file.
pub(crate) fn read_type(text: &str, offset: usize) -> Result<Type, ReadError> {
    let lexed = lexer().parse(text).into_output().expect("every character starts a token or is blank");
    let (tokens, ranges): (Vec<_>, Vec<_>) = lexed.into_iter().unzip();
    let error = |range: &Range<usize>, message| ReadError::new(offset + range.start..offset + range.end, message);
    if let Some(index) = too_deep(tokens.iter().copied()) {
        let message = format!("a type may be at most {MAX_DEPTH} levels deep, within at most {MAX_BRACKETS} brackets");
        return Err(error(&ranges[index], message));
    }
    grammar().parse(&tokens).into_result().map_err(|errors| {
        match errors.first().and_then(|error| ranges.get(error.span().start)) {
            None => error(&(0..text.len()), "this type is not finished".into()),
            Some(range) => {
                let arrow = text[range.start..].starts_with("->") || text[range.start..].starts_with('→');
                let hint = if arrow { "; a function type is written `A ⊸ B` or `A -o B`" } else { "" };
                error(range, format!("{} does not belong here in a type{hint}", quote(&text[range.clone()])))
            }
        }
    })
}
