//! The grammar. Three tokens always decide between alternatives, so parsing takes linear time.
//!
//! After an error the parser skips to the end of the brackets around it, or else to the next item.

mod attributes;
mod data;
mod expressions;
mod items;
mod known_attributes;
mod patterns;
mod precedence;
mod types;

use chumsky::extra::SimpleState;
use chumsky::input::MapExtra;
use chumsky::prelude::*;
use rustc_hash::FxHashMap;
use soft_runtime::deep;

pub use self::known_attributes::known_attributes;
use super::brackets::Brackets;
use super::tree::{Expr, ExprId, ExprKind, Ident, Item, Path, Tree, TypeId};
use super::unexpected::{Expected, Unexpected};
use super::{Symbol, Token};
use crate::report::{Depth, Diagnostic, Meter, Span};

/// How deeply expressions, patterns and types may nest. A chain of `let`s, `else if`s or operators does not nest.
const MAX_NESTING: usize = 20_000;

/// Spans in the parser count tokens.
type Tokens<'a> = &'a [Token];
type Extra<'a> = extra::Full<Unexpected, SimpleState<Builder<'a>>, ()>;
type Rule<'a, Output> = Boxed<'a, 'a, Tokens<'a>, Output, Extra<'a>>;
type Place<'a, 'parse> = MapExtra<'a, 'parse, Tokens<'a>, Extra<'a>>;

/// What a text holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Items,
    /// One expression, which defines `it`.
    Expression,
}

pub struct Builder<'a> {
    tree: &'a mut Tree,
    tokens: Tokens<'a>,
    spans: &'a [Span],
    brackets: &'a Brackets,
    meter: &'a Meter,
    /// Errors that do not stop the parse.
    errors: Vec<Diagnostic>,
    /// The text ends in an attribute.
    lacks_item: bool,
    /// The records that are declared in place, by the type that will name each.
    in_place: FxHashMap<TypeId, data::Fields>,
    depth: Depth,
    too_deep: Option<Span>,
}

pub struct Parsed {
    pub items: Vec<Item>,
    pub unexpected: Vec<Unexpected>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    pub fn new(
        tree: &'a mut Tree,
        tokens: Tokens<'a>,
        spans: &'a [Span],
        brackets: &'a Brackets,
        meter: &'a Meter,
    ) -> Self {
        Builder {
            tree,
            tokens,
            spans,
            brackets,
            meter,
            errors: vec![],
            lacks_item: false,
            in_place: FxHashMap::default(),
            depth: Depth::default(),
            too_deep: None,
        }
    }

    pub fn parse(self, form: Form) -> Parsed {
        let tokens = self.tokens;
        let mut state = SimpleState(self);
        let (items, mut unexpected) = items::file(form).parse_with_state(tokens, &mut state).into_output_errors();
        unexpected.extend(state.0.lacks_item.then(|| Unexpected::wanting(Symbol::Def, tokens.len())));
        match state.0.too_deep {
            Some(span) => Parsed { items: vec![], unexpected: vec![], errors: vec![too_deep(span)] },
            None => Parsed { items: items.unwrap_or_default(), unexpected, errors: state.0.errors },
        }
    }

    fn expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.tree.exprs.alloc(Expr { kind, span })
    }

    /// The value of an integer literal with its sign.
    fn int(&mut self, value: i128, span: Span) -> i64 {
        i64::try_from(value).unwrap_or_else(|_| {
            let error = Diagnostic::error("this number is out of range").label(span, "it does not fit in 64 bits");
            self.errors.push(error.note(format!("an `Int` is from {} to {}", i64::MIN, i64::MAX)));
            0
        })
    }

    /// The value of a `Nat` literal in a `place` that allows no more than `limit`.
    fn nat(&mut self, value: u64, limit: usize, place: &str, span: Span) -> usize {
        usize::try_from(value).ok().filter(|&value| value <= limit).unwrap_or_else(|| {
            let error = Diagnostic::error("this `Nat` is too large")
                .label(span, format!("the limit in {place} is {limit}n"))
                .note("a `Nat` is unary: `3n` stands for `S (S (S Z))`")
                .help("use an `Int`, without the `n`, for a number that does not drive a loop");
            self.errors.push(error);
            0
        })
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("this is nested too deeply")
        .label(span, format!("the limit is {MAX_NESTING} levels"))
        .help("name the inner parts with `let` or `def`")
}

/// The bytes of the tokens that were just parsed.
fn span_of(place: &mut Place) -> Span {
    let SimpleSpan { start, end, .. } = place.span();
    let spans = place.state().spans;
    spans[start].to(spans[start.max(end.saturating_sub(1))])
}

fn symbol<'a>(symbol: Symbol) -> impl Parser<'a, Tokens<'a>, Span, Extra<'a>> + Clone {
    just(Token::Symbol(symbol)).map_with(|_, place| span_of(place))
}

fn lower<'a>() -> impl Parser<'a, Tokens<'a>, Ident, Extra<'a>> + Clone {
    select_ref! { Token::Lower(name) = place => Ident { name: name.clone(), span: span_of(place) } }
}

fn upper<'a>() -> impl Parser<'a, Tokens<'a>, Ident, Extra<'a>> + Clone {
    select_ref! { Token::Upper(name) = place => Ident { name: name.clone(), span: span_of(place) } }
}

/// A type or a constructor, perhaps of a module.
fn path<'a>() -> Rule<'a, Path> {
    let inner = dot().ignore_then(upper().labelled(Expected::UpperName));
    let path = |(first, second)| match second {
        Some(name) => Path { module: Some(first), name },
        None => Path { module: None, name: first },
    };
    upper().then(inner.or_not()).map(path).boxed()
}

fn dot<'a>() -> impl Parser<'a, Tokens<'a>, Span, Extra<'a>> + Clone {
    symbol(Symbol::Dot).labelled(Expected::Optional)
}

/// The fields of a record, each with what `rest` reads after its name.
fn fields<'a, Output: 'a>(rest: Rule<'a, Output>) -> Rule<'a, Vec<(Ident, Output)>> {
    let field = lower().labelled(Expected::Field).then(rest);
    field.separated_by(symbol(Symbol::Comma)).allow_trailing().at_least(1).collect().boxed()
}

fn braces<'a, Output: 'a>(inside: Rule<'a, Output>) -> Rule<'a, Output> {
    inside.delimited_by(symbol(Symbol::OpenRecord), symbol(Symbol::CloseRecord)).boxed()
}

/// Any number of `rule`, side by side. An error does not list one more of them among what it expected.
fn several<'a, Output: 'a>(rule: Rule<'a, Output>) -> Rule<'a, Vec<Output>> {
    rule.labelled(Expected::Optional).repeated().collect().boxed()
}

fn commas<'a, Output: 'a>(rule: Rule<'a, Output>) -> Rule<'a, Vec<Output>> {
    rule.separated_by(symbol(Symbol::Comma)).allow_trailing().collect().boxed()
}

/// The way back into a recursive rule, which counts the depth.
fn nested<'a, Output: 'a>(rule: impl Parser<'a, Tokens<'a>, Output, Extra<'a>> + Clone + 'a) -> Rule<'a, Output> {
    custom::<_, Tokens, _, Extra>(move |input| {
        let at = *input.cursor().inner();
        let builder = input.state();
        if builder.depth.now == MAX_NESTING || builder.too_deep.is_some() {
            builder.too_deep = builder.too_deep.or(Some(builder.spans[at]));
            return Err(Unexpected::at(at));
        }
        let meter = builder.meter;
        builder.depth.enter(meter).map_err(|_| Unexpected::at(at))?;
        let result = deep(|| input.parse(&rule));
        input.state().depth.leave();
        result
    })
    .boxed()
}

/// Skips to the token that `end` finds, from the place of the next one.
fn skip<'a>(end: fn(&Builder, usize) -> Option<usize>) -> Rule<'a, ()> {
    custom::<_, Tokens, _, Extra>(move |input| {
        let at = *input.cursor().inner();
        let end = end(input.state(), at).ok_or(Unexpected::at(at))?;
        (at..end).for_each(|_| input.skip());
        Ok(())
    })
    .boxed()
}
