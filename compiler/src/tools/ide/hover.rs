//! What is known about a name: its type, its bounds and its comment.

use super::document::Document;
use super::outline::Kind;
use crate::front::Analysis;
use crate::front::names::Loaded;
use crate::front::syntax::tree::{DefId, ExprKind};
use crate::front::types::show;
use crate::program::values::Signature;
use crate::report::Span;

/// The most lines of a type's declaration that are quoted.
const MAX_QUOTED: usize = 20;

pub struct Hover {
    pub span: Span,
    /// Text in Soft's syntax.
    pub code: String,
    pub comment: Option<String>,
}

/// What an editor shows beside a definition.
pub struct Hint {
    pub name: Span,
    pub ty: String,
    /// What `soft check` says of its degree and cost, once the program has no other errors than refusals.
    pub bounds: Option<String>,
    /// The name and the type of each argument that it takes.
    pub parameters: Vec<(String, String)>,
}

impl Document {
    pub fn hover(&self, offset: u32) -> Option<Hover> {
        self.named_item(offset).or_else(|| self.typed_name(offset)).or_else(|| self.field_hover(offset))
    }

    /// One for each definition in this file that has a type.
    pub fn hints(&self) -> Vec<Hint> {
        let hint = |id: DefId| {
            let name = self.analysis.loaded.tree[id].name.span;
            Some(Hint { name, ty: self.type_of(id)?, bounds: self.bounds(id), parameters: self.parameters(id)? })
        };
        self.definitions().filter_map(hint).collect()
    }

    fn parameters(&self, id: DefId) -> Option<Vec<(String, String)>> {
        let Analysis { loaded: Loaded { tree, .. }, names, typing, .. } = &self.analysis;
        let name = |index: usize| {
            let named = tree[id].params.get(index).and_then(|&param| tree.variable_name(tree.bare_pattern(param)));
            named.map_or_else(|| format!("argument {}", index + 1), |name| name.to_string())
        };
        let types = Signature::of(&typing.definitions.get(id)?.ty).params;
        Some(types.iter().enumerate().map(|(index, ty)| (name(index), show(&names.data, ty))).collect())
    }

    fn bounds(&self, id: DefId) -> Option<String> {
        Some(self.certificate(id)?.to_string().split_once("  -- ")?.1.to_owned())
    }

    /// A definition's line of `soft check`, or as much as errors leave of it, or the declaration of a type.
    fn named_item(&self, offset: u32) -> Option<Hover> {
        let (span, declared) = self.at(offset, self.occurrences())?;
        let definition = self.analysis.loaded.tree.definitions.iter().find(|(_, it)| it.name.span == declared);
        let code = match definition {
            Some((id, definition)) => match (self.certificate(id), self.type_of(id)) {
                (Some(certificate), _) => certificate.to_string(),
                (None, Some(ty)) => format!("{} : {ty}", definition.name.name),
                (None, None) => self.heading(id),
            },
            None => {
                let mut types = self.all_symbols().filter(|it| matches!(it.kind, Kind::Data | Kind::Abbreviation));
                abridged(self.sources.snippet(types.find(|it| it.name.span == declared)?.span))
            }
        };
        Some(Hover { span, code, comment: self.comment_above(declared) })
    }

    /// A definition's name and parameters, as they are written.
    pub(super) fn heading(&self, id: DefId) -> String {
        let definition = &self.analysis.loaded.tree[id];
        let rest = self.sources.snippet(definition.name.span.to(definition.span));
        rest.split('=').next().unwrap_or(rest).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// A variable or a constructor, at the type that it has there.
    fn typed_name(&self, offset: u32) -> Option<Hover> {
        let Analysis { loaded, names, typing, .. } = &self.analysis;
        let tree = &loaded.tree;
        let uses = typing.exprs.iter().filter(|&(id, _)| matches!(tree[id].kind, ExprKind::Name(_)));
        let binders = typing.patterns.iter().filter(|&(id, _)| tree.variable_name(id).is_some());
        let typed = uses.map(|(id, ty)| (tree[id].span, ty)).chain(binders.map(|(id, ty)| (tree[id].span, ty)));
        let (span, ty) = self.at(offset, typed)?;
        Some(Hover { span, code: format!("{} : {}", self.sources.snippet(span), show(&names.data, ty)), comment: None })
    }
}

fn abridged(text: &str) -> String {
    let rest = text.lines().nth(MAX_QUOTED).map(|_| "  …");
    text.lines().take(MAX_QUOTED).chain(rest).collect::<Vec<_>>().join("\n")
}
