//! The grammar of a file.

use chumsky::prelude::*;

use super::{Form, Place, Rule, expressions, lower, patterns, several, skip, span_of, symbol, types, upper};
use crate::front::syntax::brackets::starts_item;
use crate::front::syntax::tree::{Abbreviation, Data, Definition, ExprId, Ident, Item, PatternId, TypeId};
use crate::front::syntax::unexpected::Expected;
use crate::front::syntax::{Symbol, Token};

pub fn file<'a>(form: Form) -> Rule<'a, Vec<Item>> {
    match form {
        Form::Items => items(),
        Form::Expression => expressions::expr()
            .map_with(|body, place| {
                let name = Ident { name: "it".into(), span: span_of(place) };
                vec![define((name, vec![], None, body), place)]
            })
            .boxed(),
    }
}

fn items<'a>() -> Rule<'a, Vec<Item>> {
    let next_starts = select_ref! { Token::Symbol(symbol) if symbol.starts_item() => () }.rewind().or(end());
    let item = choice((definition(), data(), abbreviation(), import())).labelled(Expected::Item);
    let item = item.then_ignore(next_starts.labelled(Expected::Item)).map(Some);
    let to_next_item = skip(|builder, at| {
        let end = builder.tokens.len();
        (at < end).then(|| (at + 1..end).find(|&next| starts_item(&builder.tokens[next..])).unwrap_or(end))
    });
    let items = item.recover_with(via_parser(to_next_item.to(None))).repeated().collect();
    items.map(|items: Vec<Option<Item>>| items.into_iter().flatten().collect()).boxed()
}

fn definition<'a>() -> Rule<'a, Item> {
    let name = symbol(Symbol::Def).ignore_then(lower().labelled(Expected::LowerName));
    let body = symbol(Symbol::Equals).ignore_then(expressions::expr());
    group((name, several(patterns::atom(patterns::pattern())), types::annotation(), body)).map_with(define).boxed()
}

fn define((name, params, result, body): (Ident, Vec<PatternId>, Option<TypeId>, ExprId), place: &mut Place) -> Item {
    let span = span_of(place);
    let is_implicit = name.span == span;
    let builder = place.state();
    builder.check_integers(body);
    Item::Definition(builder.tree.definitions.alloc(Definition { name, params, result, body, span, is_implicit }))
}

/// The part of a type's declaration up to its `=`.
fn heading<'a>(keyword: Symbol) -> Rule<'a, (Ident, Vec<Ident>)> {
    let name = upper().labelled(Expected::UpperName);
    symbol(keyword).ignore_then(name).then(several(lower().boxed())).then_ignore(symbol(Symbol::Equals)).boxed()
}

fn data<'a>() -> Rule<'a, Item> {
    let constructor = upper().labelled(Expected::UpperName).then(several(types::atom(types::ty())));
    heading(Symbol::Data)
        .then(constructor.separated_by(symbol(Symbol::Bar)).allow_leading().at_least(1).collect())
        .map_with(|((name, params), constructors), place| {
            Item::Data(Data { name, params, constructors, span: span_of(place) })
        })
        .boxed()
}

fn abbreviation<'a>() -> Rule<'a, Item> {
    heading(Symbol::Type)
        .then(types::ty())
        .map_with(|((name, params), body), place| {
            Item::Abbreviation(Abbreviation { name, params, body, span: span_of(place) })
        })
        .boxed()
}

fn import<'a>() -> Rule<'a, Item> {
    let path = select_ref! { Token::String(path) => path.clone() }.labelled(Expected::Path);
    symbol(Symbol::Import).ignore_then(path).map_with(|path, place| Item::Import { path, span: span_of(place) }).boxed()
}
