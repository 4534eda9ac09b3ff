//! The grammar of expressions.

use chumsky::prelude::*;

use super::attributes;
use super::known_attributes::Site;
use super::precedence::{Operand, Prefix};
use super::{
    Place, Rule, braces, commas, dot, fields, lower, nested, patterns, several, skip, span_of, symbol, types, upper,
};
use crate::front::syntax::tree::{Arm, ExprId, ExprKind, For, Ident, Match, Path, PatternId, PatternKind};
use crate::front::syntax::unexpected::Expected;
use crate::front::syntax::{Operator, Piece, Symbol, Token};

/// The largest `Nat` literal. Each `S` takes memory when the program runs.
const MAX_NAT: usize = 10_000_000;

/// The rules that those of expressions refer to.
#[derive(Clone)]
struct Rules<'a> {
    expr: Rule<'a, ExprId>,
    pattern: Rule<'a, PatternId>,
}

pub fn expr<'a>() -> Rule<'a, ExprId> {
    recursive(|expr| {
        let rules = Rules { expr: nested(expr), pattern: patterns::pattern() };
        let prefixes = rules.prefix().labelled(Expected::Expression).repeated().collect();
        let operand = prefixes.then(rules.application()).map(|(prefixes, expr)| Operand { prefixes, expr }).boxed();
        operand
            .clone()
            .then(operator().then(operand).repeated().collect())
            .map_with(|(first, rest): (Operand, Vec<_>), place: &mut Place| place.state().by_precedence(first, rest))
    })
    .boxed()
}

fn operator<'a>() -> Rule<'a, ExprId> {
    select_ref! { Token::Operator(operator) => ExprKind::Operator(*operator) }.map_with(add).boxed()
}

fn literal<'a>() -> Rule<'a, ExprId> {
    select_ref! {
        Token::Lower(name) => ExprKind::Name(name.clone()),
        Token::Upper(name) => ExprKind::Name(name.clone()),
        Token::Int(value) => ExprKind::Int(*value),
        Token::Nat(value) = place => nat(*value, place),
        Token::Decimal(fields) => ExprKind::Decimal(*fields),
        Token::Bool(value) => ExprKind::Bool(*value),
        Token::Char(character) => ExprKind::Char(*character),
        Token::String(text) => ExprKind::String(text.clone()),
    }
    .map_with(add)
    .boxed()
}

fn qualified<'a>() -> Rule<'a, ExprId> {
    group((upper(), dot(), lower().or(upper())))
        .map_with(|(module, _, name), place| add(ExprKind::Qualified(Path { module: Some(module), name }), place))
        .boxed()
}

fn with_fields((record, fields): (ExprId, Vec<(bool, Ident)>), place: &mut Place) -> ExprId {
    let (whole, mut is_in_option) = (span_of(place), false);
    fields.into_iter().fold(record, |record, (is_optional, field)| {
        is_in_option |= is_optional;
        let (span, select) =
            (whole.to(field.span), if is_in_option { ExprKind::OptionalField } else { ExprKind::Field });
        place.state().expr(select(record, field), span)
    })
}

fn nat(value: u64, place: &mut Place) -> ExprKind {
    let span = span_of(place);
    ExprKind::Nat(place.state().nat(value, MAX_NAT, "a program's text", span))
}

fn add(kind: ExprKind, place: &mut Place) -> ExprId {
    let span = span_of(place);
    place.state().expr(kind, span)
}

/// A tuple, or one expression whose span takes in the brackets.
fn in_brackets(parts: Vec<ExprId>, place: &mut Place) -> ExprId {
    let [only] = parts[..] else { return add(ExprKind::Tuple(parts), place) };
    let span = span_of(place);
    let expr = &mut place.state().tree.exprs[only];
    if !matches!(expr.kind, ExprKind::Name(_)) {
        expr.span = span;
    }
    only
}

impl<'a> Rules<'a> {
    fn after(&self, keyword: Symbol) -> Rule<'a, ExprId> {
        symbol(keyword).ignore_then(self.expr.clone()).boxed()
    }

    fn params(&self) -> Rule<'a, Vec<PatternId>> {
        let param = patterns::atom(self.pattern.clone());
        let first = param.clone().labelled(Expected::Pattern);
        first.then(several(param)).map(|(first, rest)| [vec![first], rest].concat()).boxed()
    }

    /// The start of a form that reaches as far right as it can, or a minus sign.
    fn prefix(&self) -> Rule<'a, Prefix> {
        let name = lower().map_with(|name, place| patterns::add(PatternKind::Variable(name.name), place));
        let function = name.then(self.params().labelled(Expected::Optional));
        let bound = function.or(self.pattern.clone().map(|pattern| (pattern, vec![])));
        let attributes = attributes::inner(self.expr.clone());
        let start = group((attributes.clone(), symbol(Symbol::Let), attributes));
        let binding = group((start, bound, self.after(Symbol::Equals), symbol(Symbol::In)));
        let attempt =
            group((symbol(Symbol::Try), self.pattern.clone(), self.after(Symbol::Equals), symbol(Symbol::In)));
        let fun = group((symbol(Symbol::Fun), self.params(), symbol(Symbol::Arrow)));
        let test = group((symbol(Symbol::If), self.expr.clone(), self.after(Symbol::Then), symbol(Symbol::Else)));
        choice((
            binding.map_with(|((mut written, _, more), (pattern, params), value, _), place: &mut Place| {
                written.extend(more);
                let (keyword, builder) = (span_of(place), place.state());
                let is_function = builder.tree.variable_name(builder.tree.bare_pattern(pattern)).is_some()
                    && !builder.tree.all_params(&params, value).0.is_empty();
                let attributes =
                    builder.attributes(&written, if is_function { Site::LocalFunction } else { Site::LocalValue });
                Prefix::Let { keyword, attributes, pattern, params, value }
            }),
            attempt.map(|(keyword, pattern, value, _)| Prefix::Try { keyword, pattern, value }),
            fun.map(|(keyword, params, _)| Prefix::Fun { keyword, params }),
            test.map(|(keyword, condition, then, _)| Prefix::If { keyword, condition, then }),
            just(Token::Operator(Operator::MINUS)).map_with(|_, place| Prefix::Minus(span_of(place))),
        ))
        .boxed()
    }

    fn application(&self) -> Rule<'a, ExprId> {
        let skipped = skip(|builder, at| Some(builder.brackets.closer(at)? + 1));
        let invalid = skipped.map_with(|(), place| add(ExprKind::Invalid, place));
        let atom =
            choice((qualified(), literal(), self.interpolation(), self.enclosed().recover_with(via_parser(invalid))));
        let is_optional = dot().to(false).or(symbol(Symbol::OptionalDot).labelled(Expected::Optional).to(true));
        let selected = is_optional.then(lower().labelled(Expected::Field)).repeated().collect();
        let atom = atom.then(selected).map_with(with_fields).boxed();
        let apply = |(function, args): (ExprId, Vec<ExprId>), place: &mut Place| {
            if args.is_empty() { function } else { add(ExprKind::Apply { function, args }, place) }
        };
        atom.clone().labelled(Expected::Expression).then(several(atom)).map_with(apply).boxed()
    }

    fn interpolation(&self) -> Rule<'a, ExprId> {
        let text = |wanted: Piece| {
            select_ref! { Token::Piece(piece, text) if *piece == wanted => ExprKind::String(text.clone()) }
                .map_with(add)
        };
        let closing = |piece| text(piece).labelled(Expected::Symbol(Symbol::Close));
        let others =
            closing(Piece::Middle).then(self.expr.clone()).map(<[ExprId; 2]>::from).repeated().collect::<Vec<_>>();
        group((text(Piece::First), self.expr.clone(), others, closing(Piece::Last)))
            .map(|(start, first, others, end)| {
                ExprKind::Interpolation([&[start, first], others.as_flattened(), &[end]].concat())
            })
            .map_with(add)
            .boxed()
    }

    /// The forms that have a closing bracket or an `end`.
    fn enclosed(&self) -> Rule<'a, ExprId> {
        let annotated = self.expr.clone().then(types::annotation()).map_with(|(expr, ty), place| match ty {
            Some(ty) => add(ExprKind::Annotated(expr, ty), place),
            None => expr,
        });
        let section = operator().then_ignore(symbol(Symbol::Close).rewind()).map(|operator| vec![operator]);
        let parts = section.or(commas(annotated.boxed()));
        let elements = commas(self.expr.clone()).delimited_by(symbol(Symbol::OpenList), symbol(Symbol::CloseList));
        let other = choice((
            elements.map(ExprKind::List),
            self.record(),
            self.matching(Symbol::Case).map(ExprKind::Case),
            self.matching(Symbol::Fold).map(ExprKind::Fold),
            self.for_loop().map(ExprKind::For),
        ));
        parts
            .delimited_by(symbol(Symbol::Open), symbol(Symbol::Close))
            .map_with(in_brackets)
            .or(other.map_with(add))
            .boxed()
    }

    fn record(&self) -> Rule<'a, ExprKind> {
        let ends_name = one_of([Symbol::Equals, Symbol::Comma, Symbol::CloseRecord].map(Token::Symbol));
        let starts_fields = lower().labelled(Expected::Field).then(ends_name.labelled(Expected::Optional)).rewind();
        let base = self.expr.clone().labelled(Expected::Optional).then_ignore(symbol(Symbol::With));
        let base = starts_fields.to(None).or(base.map(Some));
        let none = symbol(Symbol::CloseRecord).labelled(Expected::Optional).rewind().map(|_| (None, vec![]));
        braces(none.or(base.then(fields(self.after(Symbol::Equals).or_not().boxed()))).boxed())
            .map_with(|(base, fields), place: &mut Place| {
                let field = |(name, given): (Ident, Option<ExprId>)| {
                    let value =
                        given.unwrap_or_else(|| place.state().expr(ExprKind::Name(name.name.clone()), name.span));
                    (name, value)
                };
                ExprKind::Record { base, fields: fields.into_iter().map(field).collect() }
            })
            .boxed()
    }

    fn matching(&self, keyword: Symbol) -> Rule<'a, Match> {
        let guard = self.after(Symbol::If).labelled(Expected::Optional).or_not();
        let arm = group((self.pattern.clone(), guard, self.after(Symbol::Arrow)));
        let arms = arm.map(|(pattern, guard, body)| Arm { pattern, guard, body });
        let arms = arms.separated_by(symbol(Symbol::Bar)).allow_leading().at_least(1).collect();
        group((symbol(keyword), self.expr.clone(), symbol(Symbol::Of), arms, symbol(Symbol::End)))
            .map(|(keyword, value, _, arms, _)| Match { keyword, value, arms })
            .boxed()
    }

    fn for_loop(&self) -> Rule<'a, For> {
        let over = group((symbol(Symbol::For), self.pattern.clone(), self.after(Symbol::In)));
        let with = group((symbol(Symbol::With), self.pattern.clone(), self.after(Symbol::Equals)));
        group((over, with, self.after(Symbol::Do), symbol(Symbol::End)))
            .map(|((keyword, item, list), (_, accumulator, start), body, _)| For {
                keyword,
                item,
                list,
                accumulator,
                start,
                body,
            })
            .boxed()
    }
}
