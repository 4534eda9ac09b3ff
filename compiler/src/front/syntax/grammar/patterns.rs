//! The grammar of patterns.

use chumsky::prelude::*;

use super::{Builder, Place, Rule, braces, commas, fields, lower, nested, path, several, span_of, symbol, types};
use crate::front::syntax::tree::{ConstructorId, Ident, Pattern, PatternId, PatternKind};
use crate::front::syntax::unexpected::Expected;
use crate::front::syntax::{Operator, Symbol, Token};
use crate::report::Span;

/// A `Nat` pattern is one `case` for each `S`.
const MAX_NAT: usize = 1_000;

pub fn pattern<'a>() -> Rule<'a, PatternId> {
    recursive(|pattern| {
        let pattern = nested(pattern);
        let applied = path().then(several(atom(pattern.clone())));
        let applied = applied.map_with(|(name, fields), place| add(PatternKind::Named(name, fields), place));
        let element = aliased(applied.or(unnamed_atom(pattern)).boxed()).labelled(Expected::Pattern);
        let alternative = element.separated_by(just(Token::Operator(Operator::Cons))).at_least(1).collect().map_with(
            |mut heads: Vec<PatternId>, place: &mut Place| {
                let tail = heads.pop().expect("there is at least one");
                let span = span_of(place);
                place.state().conses(heads, tail, span)
            },
        );
        let bar = symbol(Symbol::Bar).labelled(Expected::Optional);
        alternative.separated_by(bar).at_least(1).collect().map_with(|all: Vec<PatternId>, place| {
            if all.len() == 1 { all[0] } else { add(PatternKind::Or(all), place) }
        })
    })
    .boxed()
}

pub fn atom<'a>(pattern: Rule<'a, PatternId>) -> Rule<'a, PatternId> {
    aliased(unnamed_atom(pattern))
}

/// `inner`, perhaps after `name @`.
fn aliased<'a>(inner: Rule<'a, PatternId>) -> Rule<'a, PatternId> {
    let name = lower().then_ignore(symbol(Symbol::At).labelled(Expected::Optional));
    let alias = name.then(inner.clone().labelled(Expected::Pattern)).map_with(|(name, inner), place: &mut Place| {
        let whole = place.state().variable(&name);
        add(PatternKind::Alias([whole, inner]), place)
    });
    alias.or(inner).boxed()
}

fn record<'a>(pattern: Rule<'a, PatternId>) -> Rule<'a, PatternId> {
    let given = symbol(Symbol::Equals).ignore_then(pattern).or_not();
    braces(fields(given.boxed()))
        .map_with(|fields, place: &mut Place| {
            let builder = place.state();
            let patterns = fields.iter().map(|(name, given)| given.unwrap_or_else(|| builder.variable(name))).collect();
            add(PatternKind::Record(fields.into_iter().map(|(name, _)| name).collect(), patterns), place)
        })
        .boxed()
}

fn unnamed_atom<'a>(pattern: Rule<'a, PatternId>) -> Rule<'a, PatternId> {
    let negative = just(Token::Operator(Operator::MINUS)).ignore_then(select_ref! { Token::Int(value) => -*value });
    let int = select_ref! { Token::Int(value) => *value }.or(negative);
    let simple = select_ref! {
        Token::Symbol(Symbol::Underscore) => PatternKind::Wildcard,
        Token::Lower(name) => PatternKind::Variable(name.clone()),
        Token::Char(character) => PatternKind::Char(*character),
        Token::Bool(value) => PatternKind::BuiltIn(ConstructorId::bool(*value), vec![]),
    };
    let annotated = pattern.clone().then(types::annotation()).map_with(|(pattern, ty), place| match ty {
        Some(ty) => add(PatternKind::Annotated(pattern, ty), place),
        None => pattern,
    });
    let bracketed = commas(annotated.boxed()).delimited_by(symbol(Symbol::Open), symbol(Symbol::Close));
    choice((
        simple.map_with(add),
        record(pattern.clone()),
        path().map_with(|name, place| add(PatternKind::Named(name, vec![]), place)),
        bracketed
            .map_with(|parts, place| if parts.len() == 1 { parts[0] } else { add(PatternKind::Tuple(parts), place) }),
        commas(pattern).delimited_by(symbol(Symbol::OpenList), symbol(Symbol::CloseList)).map_with(list),
        int.map_with(integer),
        decimal(),
        select_ref! { Token::Nat(value) => *value }.map_with(nat),
        select_ref! { Token::String(text) => text }.map_with(|text, place| {
            let length = affordable(2 * text.len(), place);
            list(text.chars().take(length).map(|character| add(PatternKind::Char(character), place)).collect(), place)
        }),
    ))
    .boxed()
}

pub fn add(kind: PatternKind, place: &mut Place) -> PatternId {
    let span = span_of(place);
    place.state().tree.patterns.alloc(Pattern { kind, span })
}

fn decimal<'a>() -> Rule<'a, PatternId> {
    let sign = just(Token::Operator(Operator::MINUS)).to(-1).or_not();
    sign.then(select_ref! { Token::Decimal(fields) => *fields })
        .map_with(|(sign, fields), place| {
            let fields = fields.map(|field| add(PatternKind::Int(sign.unwrap_or(1) * field), place));
            add(PatternKind::Decimal(fields.into()), place)
        })
        .boxed()
}

fn integer(value: i128, place: &mut Place) -> PatternId {
    let span = span_of(place);
    add(PatternKind::Int(place.state().int(value, span)), place)
}

fn nat(value: u64, place: &mut Place) -> PatternId {
    let span = span_of(place);
    let value = place.state().nat(value, MAX_NAT, "a pattern", span);
    let zero = add(PatternKind::BuiltIn(ConstructorId::ZERO, vec![]), place);
    (0..affordable(value, place))
        .fold(zero, |less, _| add(PatternKind::BuiltIn(ConstructorId::SUCCESSOR, vec![less]), place))
}

/// A literal is spelt out as `count` patterns, or as none if the meter cannot pay for them.
fn affordable(count: usize, place: &mut Place) -> usize {
    place.state().meter.allocate(count * 2 * size_of::<Pattern>()).map_or(0, |()| count)
}

fn list(elements: Vec<PatternId>, place: &mut Place) -> PatternId {
    let (span, nil) = (span_of(place), add(PatternKind::BuiltIn(ConstructorId::NIL, vec![]), place));
    place.state().conses(elements, nil, span)
}

impl Builder<'_> {
    fn variable(&mut self, Ident { name, span }: &Ident) -> PatternId {
        self.tree.patterns.alloc(Pattern { kind: PatternKind::Variable(name.clone()), span: *span })
    }

    fn conses(&mut self, heads: Vec<PatternId>, tail: PatternId, whole: Span) -> PatternId {
        heads.into_iter().enumerate().rev().fold(tail, |tail, (index, head)| {
            let span = if index == 0 { whole } else { self.tree[head].span.to(whole) };
            self.tree
                .patterns
                .alloc(Pattern { kind: PatternKind::BuiltIn(ConstructorId::CONS, vec![head, tail]), span })
        })
    }
}
