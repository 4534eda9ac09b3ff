//! Attributes, as the syntax tree holds them.

use std::sync::Arc;

use super::tree::ExprId;
use crate::ir::{Claim, DeclaredDegree, Max};
use crate::report::Span;

/// What stands before an item or a part of one, in the order written. An item's own span leaves them out.
#[derive(Clone, Debug, Default)]
pub struct Attributes(pub Vec<Attribute>);

#[derive(Clone, Debug)]
pub struct Attribute {
    pub kind: AttributeKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AttributeKind {
    /// `@cost(limit)`, `@calls(limit)` or `@size(limit)`.
    Limit(Claim, ExprId),
    Degree(u32),
    Max(Max),
    Test,
    Private,
    Checked,
    Rename(Arc<str>),
    Flatten,
    SkipNone,
    Untagged,
    Tag(Arc<str>),
}

impl Attributes {
    /// Each `@cost`, `@calls` and `@size`, with its limit and its span.
    pub fn limits(&self) -> impl Iterator<Item = (Claim, ExprId, Span)> {
        self.0.iter().filter_map(|attribute| match attribute.kind {
            AttributeKind::Limit(claim, limit) => Some((claim, limit, attribute.span)),
            _ => None,
        })
    }

    /// The expressions in them.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> {
        self.limits().map(|(_, limit, _)| limit)
    }

    pub fn degree(&self) -> Option<DeclaredDegree> {
        self.0.iter().find_map(|attribute| match attribute.kind {
            AttributeKind::Degree(most) => Some(DeclaredDegree { most, span: attribute.span }),
            _ => None,
        })
    }

    /// What `@max` says, which is nothing if it is not there.
    pub fn max(&self) -> Max {
        let max = |it: &Attribute| if let AttributeKind::Max(max) = it.kind { Some(max) } else { None };
        self.0.iter().find_map(max).unwrap_or_default()
    }

    /// The name that `@rename` gives, and where.
    pub fn rename(&self) -> Option<(&str, Span)> {
        self.0.iter().find_map(|Attribute { kind, span }| match kind {
            AttributeKind::Rename(name) => Some((&**name, *span)),
            _ => None,
        })
    }

    /// The key that `@tag` gives, and where.
    pub fn tag(&self) -> Option<(&str, Span)> {
        self.0.iter().find_map(|Attribute { kind, span }| match kind {
            AttributeKind::Tag(key) => Some((&**key, *span)),
            _ => None,
        })
    }

    /// Where it has an attribute that takes nothing.
    pub fn find(&self, kind: AttributeKind) -> Option<Span> {
        self.0.iter().find(|attribute| attribute.kind == kind).map(|attribute| attribute.span)
    }

    /// Where it says `@test`.
    pub fn test(&self) -> Option<Span> {
        self.find(AttributeKind::Test)
    }

    pub fn is_private(&self) -> bool {
        self.find(AttributeKind::Private).is_some()
    }
}
