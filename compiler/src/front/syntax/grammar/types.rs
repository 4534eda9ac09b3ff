//! The grammar of types.

use chumsky::prelude::*;

use super::{Place, Rule, commas, dot, lower, nested, path, several, span_of, symbol};
use crate::front::syntax::Symbol;
use crate::front::syntax::tree::{Ident, Path, TypeExpr, TypeId, TypeKind};
use crate::front::syntax::unexpected::Expected;

pub fn ty<'a>() -> Rule<'a, TypeId> {
    made_of(atom)
}

/// Types whose atoms are what `atom` makes of the rule for types.
pub fn made_of<'a>(atom: impl FnOnce(Rule<'a, TypeId>) -> Rule<'a, TypeId>) -> Rule<'a, TypeId> {
    recursive(|ty| {
        let ty = nested(ty);
        let atom = atom(ty.clone());
        let applied =
            name().then(several(atom.clone())).map_with(|(name, args), place| add(TypeKind::Named(name, args), place));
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
        name().map_with(|name, place| add(TypeKind::Named(name, vec![]), place)),
        bracketed.map_with(|parts, place| if parts.len() == 1 { parts[0] } else { add(TypeKind::Tuple(parts), place) }),
    ))
    .boxed()
}

/// A record that is declared in place is named by the way to it, as in `Pod.spec.context`.
fn name<'a>() -> Rule<'a, Path> {
    let steps = dot().ignore_then(lower().labelled(Expected::Field)).repeated().collect();
    let joined = |(mut path, steps): (Path, Vec<Ident>)| {
        if let Some(last) = steps.last() {
            let names: Vec<&str> = [&path.name].into_iter().chain(&steps).map(|step| &*step.name).collect();
            path.name = Ident { name: names.join(".").into(), span: path.name.span.to(last.span) };
        }
        path
    };
    path().then(steps).map(joined).boxed()
}

/// `: type`, if it is there.
pub fn annotation<'a>() -> Rule<'a, Option<TypeId>> {
    symbol(Symbol::Colon).labelled(Expected::Optional).ignore_then(ty()).or_not().boxed()
}

pub fn add(kind: TypeKind, place: &mut Place) -> TypeId {
    let span = span_of(place);
    place.state().tree.types.alloc(TypeExpr { kind, span })
}
