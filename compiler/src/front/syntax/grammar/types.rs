//! The grammar of types.

use chumsky::prelude::*;

use super::{Place, Rule, commas, lower, nested, path, several, span_of, symbol};
use crate::front::syntax::Symbol;
use crate::front::syntax::tree::{TypeExpr, TypeId, TypeKind};
use crate::front::syntax::unexpected::Expected;

pub fn ty<'a>() -> Rule<'a, TypeId> {
    recursive(|ty| {
        let ty = nested(ty);
        let atom = atom(ty.clone());
        let applied =
            path().then(several(atom.clone())).map_with(|(name, args), place| add(TypeKind::Named(name, args), place));
        let result = symbol(Symbol::Arrow).labelled(Expected::Optional).ignore_then(ty);
        applied.or(atom).labelled(Expected::Type).then(result.or_not()).map_with(
            |(first, result), place| match result {
                Some(result) => add(TypeKind::Function(first, result), place),
                None => first,
            },
        )
    })
    .boxed()
}

pub fn atom<'a>(ty: Rule<'a, TypeId>) -> Rule<'a, TypeId> {
    let bracketed = commas(ty).delimited_by(symbol(Symbol::Open), symbol(Symbol::Close));
    choice((
        lower().map_with(|variable, place| add(TypeKind::Variable(variable.name), place)),
        path().map_with(|name, place| add(TypeKind::Named(name, vec![]), place)),
        bracketed.map_with(|parts, place| if parts.len() == 1 { parts[0] } else { add(TypeKind::Tuple(parts), place) }),
    ))
    .boxed()
}

/// `: type`, if it is there.
pub fn annotation<'a>() -> Rule<'a, Option<TypeId>> {
    symbol(Symbol::Colon).labelled(Expected::Optional).ignore_then(ty()).or_not().boxed()
}

fn add(kind: TypeKind, place: &mut Place) -> TypeId {
    let span = span_of(place);
    place.state().tree.types.alloc(TypeExpr { kind, span })
}
