//! Attributes: their grammar, what each takes, and which items it may stand before.

use chumsky::prelude::*;

use super::{Builder, Place, Rule, expressions, span_of, symbol};
use crate::front::syntax::foreign::APPEND;
use crate::front::syntax::tree::{Attribute, AttributeKind, Attributes, ExprId, ExprKind, Ident, Item};
use crate::front::syntax::unexpected::Expected;
use crate::front::syntax::{Symbol, Token};
use crate::ir::Claim;
use crate::report::{Diagnostic, Span};

/// Each attribute, and how it is written.
const ATTRIBUTES: [(&str, &str); 5] = [
    ("calls", "@calls(length xs + 1)"),
    ("size", "@size(length xs)"),
    ("degree", "@degree(1)"),
    ("test", "@test"),
    ("private", "@private"),
];

/// An attribute that has yet to be checked.
pub struct Written {
    name: Ident,
    argument: Option<ExprId>,
    span: Span,
}

pub fn attribute<'a>() -> Rule<'a, Written> {
    let name = select_ref! { Token::Attribute(name) = place => Ident { name: name.clone(), span: span_of(place) } };
    let argument =
        expressions::expr().delimited_by(symbol(Symbol::Open).labelled(Expected::Optional), symbol(Symbol::Close));
    name.then(argument.or_not())
        .map_with(|(name, argument), place: &mut Place| Written { name, argument, span: span_of(place) })
        .boxed()
}

impl Builder<'_> {
    /// Checks the attributes before an item, and gives them to it.
    pub(super) fn attach(&mut self, written: &[Written], item: &mut Item) {
        let mut attributes = Attributes::default();
        let mut accepted: Vec<&Written> = vec![];
        for one in written {
            let first = accepted.iter().find(|first| first.name.name == one.name.name);
            let kind = self.meaning(one).and_then(|kind| match (first, &*item, kind) {
                (Some(first), ..) => Err(repeated(one, first)),
                (_, Item::Definition(_), _) | (_, Item::Data(_), AttributeKind::Private) => Ok(kind),
                _ => Err(misplaced(one)),
            });
            match kind {
                Ok(kind) => {
                    accepted.push(one);
                    attributes.0.push(Attribute { kind, span: one.span });
                }
                Err(error) => self.errors.push(error),
            }
        }
        match item {
            Item::Definition(id) => self.tree.definitions[*id].attributes = attributes,
            Item::Data(data) => data.attributes = attributes,
            Item::Abbreviation(_) | Item::Import { .. } => {}
        }
    }

    /// Whether the attributes are well formed. Each that is not has been reported.
    pub(super) fn check_alone(&mut self, written: &[Written]) -> bool {
        let errors: Vec<Diagnostic> = written.iter().filter_map(|one| self.meaning(one).err()).collect();
        let are_sound = errors.is_empty();
        self.errors.extend(errors);
        are_sound
    }

    fn meaning(&mut self, Written { name, argument, span }: &Written) -> Result<AttributeKind, Diagnostic> {
        let Some((_, example)) = ATTRIBUTES.iter().find(|(known, _)| *known == &*name.name) else {
            return Err(unknown(name));
        };
        let wrong = |problem: &str, span: Span, label: &str| {
            let error = Diagnostic::error(format!("`@{}` {problem}", name.name));
            error.label(span, label).help(format!("it is written as in `{example}`"))
        };
        let limit = |builder: &mut Self, claim, limit| {
            builder.check_integers(limit);
            Ok(AttributeKind::Limit(claim, limit))
        };
        match (&*name.name, *argument) {
            ("test", None) => Ok(AttributeKind::Test),
            ("private", None) => Ok(AttributeKind::Private),
            (_, None) => Err(wrong("needs a limit", *span, "nothing follows this in brackets")),
            ("calls", Some(argument)) => limit(self, Claim::Calls, argument),
            ("size", Some(argument)) => limit(self, Claim::Size, argument),
            ("degree", Some(argument)) => match self.tree[argument].kind {
                ExprKind::Int(value) if let Ok(most) = u32::try_from(value) => Ok(AttributeKind::Degree(most)),
                _ => Err(wrong("takes a small whole number", self.tree[argument].span, "this is not one")),
            },
            (_, Some(argument)) => Err(wrong("takes nothing", self.tree[argument].span, "so this has no meaning")),
        }
    }
}

fn unknown(name: &Ident) -> Diagnostic {
    let error = Diagnostic::error(format!("unknown attribute `@{}`", name.name))
        .label(name.span, "no attribute has this name")
        .note("the attributes are `@calls`, `@size`, `@degree`, `@test` and `@private`");
    let is_near = |known: &str| name.name.len() <= 2 * known.len() && strsim::osa_distance(known, &name.name) <= 2;
    match ATTRIBUTES.iter().find(|(known, _)| is_near(known)) {
        Some((known, _)) => error.help(format!("did you mean `@{known}`?")).fix(
            format!("Change to `@{known}`"),
            name.span,
            format!("@{known}"),
        ),
        None => error.note(APPEND),
    }
}

fn repeated(second: &Written, first: &Written) -> Diagnostic {
    Diagnostic::error(format!("`@{}` is given twice", second.name.name))
        .label(second.span, "given again here")
        .label(first.span, "first given here")
        .help("keep one of them")
}

fn misplaced(Written { name, span, .. }: &Written) -> Diagnostic {
    let items = if &*name.name == "private" { "a `def` or a `data`" } else { "a `def`" };
    Diagnostic::error(format!("`@{}` must come before {items}", name.name))
        .label(*span, "this is before another kind of item")
}
