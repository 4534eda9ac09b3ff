//! The grammar of `data`. A record that is declared in place becomes an item of its own, named by the way to it.

use chumsky::prelude::*;
use rustc_hash::FxHashSet;
use soft_runtime::deep;

use super::items::heading;
use super::known_attributes::Site;
use super::{Builder, Place, Rule, attributes, braces, expressions, lower, several, span_of, symbol, types, upper};
use crate::front::syntax::tree::{
    AttributeKind, Attributes, Data, Definition, ExprId, Field, Ident, Item, Path, TypeExpr, TypeId, TypeKind, Variant,
};
use crate::front::syntax::unexpected::Expected;
use crate::front::syntax::{Name, Symbol};
use crate::report::{Diagnostic, Span};

/// In bytes. The name of a record in place repeats those of all the fields around it.
const LONGEST_NAME: usize = 1_000;

/// The fields of a record, and their types.
pub type Fields = (Vec<Field>, Vec<TypeId>);

/// What follows the `=` of a `data`.
enum Body {
    Constructors(Vec<Variant>),
    Record(Fields),
}

pub fn data<'a>() -> Rule<'a, Item> {
    let expr = expressions::expr();
    let ty = types::made_of(|ty| atom(ty, expr.clone()));
    let name = upper().labelled(Expected::UpperName);
    let variant = group((attributes::inner(expr.clone()), name, several(atom(ty.clone(), expr.clone())))).map_with(
        |(written, name, types), place: &mut Place| Variant {
            attributes: place.state().attributes(&written, Site::Constructor),
            name,
            types,
        },
    );
    let variants = variant.separated_by(symbol(Symbol::Bar)).allow_leading().at_least(1).collect();
    heading(Symbol::Data)
        .then(record(ty, expr).map(Body::Record).or(variants.map(Body::Constructors)))
        .map_with(|((name, params), body), place| Item::Data(declaration(name, params, body, span_of(place))))
        .boxed()
}

fn declaration(name: Ident, params: Vec<Ident>, body: Body, span: Span) -> Data {
    let (constructors, fields) = match body {
        Body::Constructors(constructors) => (constructors, None),
        Body::Record((fields, types)) => {
            (vec![Variant { attributes: Attributes::default(), name: name.clone(), types }], Some(fields))
        }
    };
    Data { attributes: Attributes::default(), name, params, constructors, fields, span }
}

/// A record in place stands as `()` until the `data` around it is complete.
fn atom<'a>(ty: Rule<'a, TypeId>, expr: Rule<'a, ExprId>) -> Rule<'a, TypeId> {
    let in_place = record(ty.clone(), expr).map_with(|fields, place: &mut Place| {
        let id = types::add(TypeKind::Tuple(vec![]), place);
        place.state().in_place.insert(id, fields);
        id
    });
    types::atom(ty).or(in_place).boxed()
}

fn record<'a>(ty: Rule<'a, TypeId>, expr: Rule<'a, ExprId>) -> Rule<'a, Fields> {
    let default = symbol(Symbol::Equals).labelled(Expected::Optional).ignore_then(expr.clone()).or_not();
    let field = group((attributes::inner(expr), lower().labelled(Expected::Field), symbol(Symbol::Colon), ty, default));
    let field = field.map_with(|(written, name, _, ty, default), place: &mut Place| {
        let builder = place.state();
        let default = default.map(|body| {
            builder.check_integers(body);
            let (attributes, params, result, is_implicit) = Default::default();
            let (name, span) = (name.clone(), name.span.to(builder.tree[body].span));
            builder.tree.definitions.alloc(Definition { attributes, name, params, result, body, span, is_implicit })
        });
        (Field { attributes: builder.attributes(&written, Site::Field), name, default }, ty)
    });
    let fields = field.separated_by(symbol(Symbol::Comma)).allow_trailing().at_least(1).collect();
    braces(fields.map(|fields: Vec<_>| fields.into_iter().unzip()).boxed())
}

/// Declares the records in place of one `data`.
struct Hoister<'h, 'a> {
    builder: &'h mut Builder<'a>,
    outermost: &'h Data,
    items: &'h mut Vec<Item>,
}

impl Builder<'_> {
    pub(super) fn declare_records_in(&mut self, data: &Data, items: &mut Vec<Item>) {
        let before = items.len();
        if !self.in_place.is_empty() {
            Hoister { builder: self, outermost: data, items }.members(data);
        }
        let has_record = data.fields.is_some() || items.len() > before;
        if let Some(span) = data.attributes.find(AttributeKind::SkipNone).filter(|_| !has_record) {
            let error = Diagnostic::error(format!("`{}` has no fields for `@skip_none` to leave out", data.name.name));
            self.errors.push(error.label(span, "this is for a record, and for those that are declared in place"));
        }
    }
}

impl Hoister<'_, '_> {
    /// Returns the type variables that the members of `data` mention.
    fn members(&mut self, data: &Data) -> FxHashSet<Name> {
        let members: Vec<(&Ident, &[TypeId])> = match &data.fields {
            Some(fields) => fields.iter().map(|it| &it.name).zip(data.constructors[0].types.chunks(1)).collect(),
            None => data.constructors.iter().map(|it| (&it.name, &it.types[..])).collect(),
        };
        let mut variables = FxHashSet::default();
        for (member, types) in members {
            let (mut pending, mut earlier): (Vec<TypeId>, usize) = (types.iter().rev().copied().collect(), 0);
            while let Some(id) = pending.pop() {
                if let Some(fields) = self.builder.in_place.remove(&id) {
                    let name = [&data.name.name, ".", &member.name, &"'".repeat(earlier)];
                    let length: usize = name.iter().map(|part| part.len()).sum();
                    if self.builder.meter.allocate(4 * length).is_err() {
                        break;
                    } else if length > LONGEST_NAME {
                        self.builder.errors.push(name_too_long(member.span));
                        break;
                    }
                    deep(|| self.declare(id, name.concat().into(), fields));
                    earlier += 1;
                }
                match &self.builder.tree[id].kind {
                    TypeKind::Variable(name) => drop(variables.insert(name.clone())),
                    other => pending.extend(other.children().into_iter().rev()),
                }
            }
        }
        variables
    }

    /// The record takes those parameters that it mentions, and `id` becomes a use of its name.
    fn declare(&mut self, id: TypeId, name: Name, fields: Fields) {
        let span = self.builder.tree[id].span;
        let name = Ident { name, span: Span { end: span.start + 1, ..span } };
        let mut data = declaration(name.clone(), vec![], Body::Record(fields), span);
        let is_inherited = |kind: &AttributeKind| matches!(kind, AttributeKind::Private | AttributeKind::SkipNone);
        data.attributes.0.extend(self.outermost.attributes.0.iter().filter(|it| is_inherited(&it.kind)).cloned());
        let variables = self.members(&data);
        if !variables.is_empty() && self.builder.meter.spend(self.outermost.params.len()).is_ok() {
            data.params.extend(self.outermost.params.iter().filter(|param| variables.contains(&param.name)).cloned());
        }
        let types = &mut self.builder.tree.types;
        let variable =
            |param: &Ident| types.alloc(TypeExpr { kind: TypeKind::Variable(param.name.clone()), span: param.span });
        let args = data.params.iter().map(variable).collect();
        types[id].kind = TypeKind::Named(Path { module: None, name }, args);
        self.items.push(Item::Data(data));
    }
}

fn name_too_long(member: Span) -> Diagnostic {
    Diagnostic::error("the name of this record in place is too long")
        .label(member, format!("with the names around it, the limit is {LONGEST_NAME} bytes"))
        .help("declare it with a `data` of its own")
}
