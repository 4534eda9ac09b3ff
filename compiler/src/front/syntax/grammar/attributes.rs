//! The grammar of attributes, and what each takes.

use chumsky::prelude::*;

use super::known_attributes::{ATTRIBUTES, Known, Site};
use super::{Builder, Place, Rule, expressions, lower, several, span_of, symbol};
use crate::front::syntax::foreign::APPEND;
use crate::front::syntax::tree::{Attribute, AttributeKind, Attributes, ExprId, ExprKind, Ident, Item};
use crate::front::syntax::unexpected::Expected;
use crate::front::syntax::{Symbol, Token};
use crate::ir::{Claim, Max};
use crate::report::{Diagnostic, Span};

/// An attribute that has yet to be checked.
pub struct Written {
    name: Ident,
    argument: Option<ExprId>,
    /// Each `key = value`, which only `@max` takes. One that has any has no `argument`.
    settings: Vec<(Ident, ExprId)>,
    span: Span,
}

/// One attribute of an item.
pub fn attribute<'a>() -> Rule<'a, Written> {
    let name = select_ref! { Token::Attribute(name) = place => Ident { name: name.clone(), span: span_of(place) } };
    with_argument(name.boxed(), expressions::expr())
}

/// All the attributes of a part of an item.
pub fn inner<'a>(expr: Rule<'a, ExprId>) -> Rule<'a, Vec<Written>> {
    let name =
        select_ref! { Token::InnerAttribute(name) = place => Ident { name: name.clone(), span: span_of(place) } };
    several(with_argument(name.boxed(), expr))
}

fn with_argument<'a>(name: Rule<'a, Ident>, expr: Rule<'a, ExprId>) -> Rule<'a, Written> {
    let setting = lower().then_ignore(symbol(Symbol::Equals)).then(expr.clone());
    let settings = setting.separated_by(symbol(Symbol::Comma)).allow_trailing().collect::<Vec<_>>();
    let argument = expr.map(|argument| (Some(argument), vec![]));
    let starts_setting =
        lower().labelled(Expected::Optional).then(symbol(Symbol::Equals).labelled(Expected::Optional)).rewind();
    let inside = starts_setting.ignore_then(settings).map(|settings| (None, settings)).or(argument);
    name.then(inside.delimited_by(symbol(Symbol::Open).labelled(Expected::Optional), symbol(Symbol::Close)).or_not())
        .map_with(|(name, inside), place: &mut Place| {
            let (argument, settings) = inside.unwrap_or_default();
            Written { name, argument, settings, span: span_of(place) }
        })
        .boxed()
}

impl Builder<'_> {
    /// Checks the attributes before an item, and gives them to it.
    pub(super) fn attach(&mut self, written: &[Written], item: &mut Item) {
        match item {
            Item::Definition(id) => {
                let attributes = self.attributes(written, Site::Definition);
                attributes.exprs().for_each(|limit| self.check_integers(limit));
                self.tree.definitions[*id].attributes = attributes;
            }
            Item::Data(data) => {
                data.attributes =
                    self.attributes(written, if data.fields.is_some() { Site::Record } else { Site::Sum });
            }
            Item::Abbreviation(_) | Item::Import { .. } => drop(self.attributes(written, Site::OtherItem)),
        }
    }

    /// Those that make sense at `site`. The others are reported.
    pub(super) fn attributes(&mut self, written: &[Written], site: Site) -> Attributes {
        let mut attributes = Attributes::default();
        let mut accepted: Vec<&Written> = vec![];
        for one in written {
            let first = accepted.iter().find(|first| first.name.name == one.name.name);
            match (self.meaning(one), first) {
                (Err(error), _) => self.errors.push(error),
                (_, Some(first)) => self.errors.push(repeated(one, first)),
                (Ok((known, _)), None) if !known.sites.contains(&site) => self.errors.push(misplaced(one, known, site)),
                (Ok((_, kind)), None) => {
                    accepted.push(one);
                    attributes.0.push(Attribute { kind, span: one.span });
                }
            }
        }
        attributes
    }

    /// Whether the attributes are well formed. Each that is not has been reported.
    pub(super) fn check_alone(&mut self, written: &[Written]) -> bool {
        let errors: Vec<Diagnostic> = written.iter().filter_map(|one| self.meaning(one).err()).collect();
        let are_sound = errors.is_empty();
        self.errors.extend(errors);
        are_sound
    }

    fn meaning(
        &self,
        Written { name, argument, settings, span }: &Written,
    ) -> Result<(&'static Known, AttributeKind), Diagnostic> {
        let known = ATTRIBUTES.iter().find(|known| known.name == &*name.name).ok_or_else(|| unknown(name))?;
        let wrong = |problem: &str, span: Span, label: &str| {
            let error = Diagnostic::error(format!("`@{}` {problem}", known.name));
            error.label(span, label).help(format!("it is written as in `{}`", known.example))
        };
        let needed = |what: &str| {
            argument.ok_or_else(|| wrong(&format!("needs {what}"), *span, "nothing follows this in brackets"))
        };
        let alone = |kind| match *argument {
            Some(argument) => Err(wrong("takes nothing", self.tree[argument].span, "so this has no meaning")),
            None => Ok(kind),
        };
        let text = || {
            let argument = &self.tree[needed("a string")?];
            match &argument.kind {
                ExprKind::String(text) => Ok(text.clone()),
                _ => Err(wrong("takes a string", argument.span, "this is not one")),
            }
        };
        let with_setting = |mut max: Max, (key, value): &(Ident, ExprId)| {
            let unknown = || wrong("takes `items`, `chars` and `total`", key.span, "this is none of them");
            let limit = max.limit(&key.name).ok_or_else(unknown)?;
            *limit = match self.tree[*value].kind {
                _ if limit.is_some() => return Err(wrong("takes each limit once", key.span, "this is the second")),
                ExprKind::Int(most) if let Ok(most) = u64::try_from(most) => Some(most),
                _ => return Err(wrong("takes whole numbers", self.tree[*value].span, "this is not one")),
            };
            Ok(max)
        };
        let kind = match known.name {
            "max" if settings.is_empty() => return Err(wrong("needs limits with names", *span, "this has none")),
            "max" => AttributeKind::Max(settings.iter().try_fold(Max::default(), with_setting)?),
            _ if let Some((key, _)) = settings.first() => {
                return Err(wrong("takes nothing by name", key.span, "so this has no meaning"));
            }
            "cost" => AttributeKind::Limit(Claim::Cost, needed("a limit")?),
            "calls" => AttributeKind::Limit(Claim::Calls, needed("a limit")?),
            "size" => AttributeKind::Limit(Claim::Size, needed("a limit")?),
            "degree" => {
                let argument = &self.tree[needed("a limit")?];
                match argument.kind {
                    ExprKind::Int(value) if let Ok(most) = u32::try_from(value) => AttributeKind::Degree(most),
                    _ => return Err(wrong("takes a small whole number", argument.span, "this is not one")),
                }
            }
            "test" => alone(AttributeKind::Test)?,
            "private" => alone(AttributeKind::Private)?,
            "checked" => alone(AttributeKind::Checked)?,
            "rename" => AttributeKind::Rename(text()?),
            "flatten" => alone(AttributeKind::Flatten)?,
            "skip_none" => alone(AttributeKind::SkipNone)?,
            "untagged" => alone(AttributeKind::Untagged)?,
            "tag" => AttributeKind::Tag(text()?),
            _ => unreachable!("every known attribute has a meaning"),
        };
        Ok((known, kind))
    }
}

fn unknown(name: &Ident) -> Diagnostic {
    let all: Vec<&str> = ATTRIBUTES.iter().map(|known| known.name).collect();
    let error = Diagnostic::error(format!("unknown attribute `@{}`", name.name))
        .label(name.span, "no attribute has this name")
        .note(format!("the attributes are `@{}`", all.join("`, `@")));
    let comparable = all.into_iter().filter(|known| name.name.len() <= 2 * known.len());
    match comparable.map(|known| (strsim::osa_distance(known, &name.name), known)).min() {
        Some((..=2, known)) => error.help(format!("did you mean `@{known}`?")).fix(
            format!("Change to `@{known}`"),
            name.span,
            format!("@{known}"),
        ),
        _ => error.note(APPEND),
    }
}

fn repeated(second: &Written, first: &Written) -> Diagnostic {
    Diagnostic::error(format!("`@{}` is given twice", second.name.name))
        .label(second.span, "given again here")
        .label(first.span, "first given here")
        .help("keep one of them")
}

fn misplaced(written: &Written, known: &Known, site: Site) -> Diagnostic {
    let sites: Vec<&str> = known.sites.iter().map(|site| site.description()).collect();
    Diagnostic::error(format!("`@{}` must come before {}", known.name, sites.join(" or ")))
        .label(written.span, format!("this is before {}", site.description()))
}
