//! The grammar of a file.

use chumsky::prelude::*;

use super::attributes::{Written, attribute};
use super::data::data;
use super::{Builder, Form, Place, Rule, expressions, lower, patterns, several, skip, span_of, symbol, types, upper};
use crate::front::syntax::brackets::starts_item;
use crate::front::syntax::tree::{Abbreviation, Attributes, Definition, ExprId, Ident, Item, PatternId, TypeId};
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
    let next_starts = select_ref! { token if Token::starts_item(token) => () }.rewind().or(end());
    let item = choice((definition(), data(), abbreviation(), import())).map(Piece::Item);
    let piece = item.or(attribute().map(Piece::Attribute)).labelled(Expected::Item);
    let piece = piece.then_ignore(next_starts.labelled(Expected::Item));
    let to_next_item = skip(|builder, at| {
        let end = builder.tokens.len();
        (at < end).then(|| (at + 1..end).find(|&next| starts_item(&builder.tokens[next..])).unwrap_or(end))
    });
    let pieces = piece.recover_with(via_parser(to_next_item.map(|()| Piece::Broken))).repeated().collect();
    pieces.map_with(|pieces, place: &mut Place| place.state().assemble(pieces)).boxed()
}

/// An attribute is parsed on its own, so that an error in it does not cost the item.
enum Piece {
    Attribute(Written),
    Item(Item),
    Broken,
}

impl Builder<'_> {
    fn assemble(&mut self, pieces: Vec<Piece>) -> Vec<Item> {
        let (mut items, mut waiting) = (vec![], vec![]);
        for piece in pieces {
            match piece {
                Piece::Attribute(attribute) => waiting.push(attribute),
                Piece::Item(mut item) => {
                    self.attach(&std::mem::take(&mut waiting), &mut item);
                    if let Item::Data(data) = &item {
                        self.declare_records_in(data, &mut items);
                    }
                    items.push(item);
                }
                Piece::Broken => drop(self.check_alone(&std::mem::take(&mut waiting))),
            }
        }
        self.lacks_item = !waiting.is_empty() && self.check_alone(&waiting);
        items
    }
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
    Item::Definition(builder.tree.definitions.alloc(Definition {
        attributes: Attributes::default(),
        name,
        params,
        result,
        body,
        span,
        is_implicit,
    }))
}

/// The part of a type's declaration up to its `=`.
pub fn heading<'a>(keyword: Symbol) -> Rule<'a, (Ident, Vec<Ident>)> {
    let name = upper().labelled(Expected::UpperName);
    symbol(keyword).ignore_then(name).then(several(lower().boxed())).then_ignore(symbol(Symbol::Equals)).boxed()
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
    let alias = just(Token::Lower("as".into())).ignore_then(upper().labelled(Expected::UpperName));
    group((symbol(Symbol::Import), path, alias.or_not()))
        .map_with(|(_, path, alias), place| Item::Import { path, alias, span: span_of(place) })
        .boxed()
}
