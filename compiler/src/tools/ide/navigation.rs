//! From a name to the place that declares it, and back to its uses.

use std::ops::Range;
use std::path::PathBuf;

use super::document::Document;
use crate::report::{FileId, Span, identity};

/// The place that declares a name, in terms that hold for every document that reaches its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    /// The library has none.
    pub path: Option<PathBuf>,
    pub name: String,
    range: Range<usize>,
}

impl Document {
    /// Where the name at the cursor is declared, or the start of the file that an `import` names.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let imports = self.analysis.loaded.imports.iter().map(|&(span, file)| (span, Span::new(file, 0..0)));
        Some(self.at(offset, self.occurrences().chain(imports))?.1)
    }

    /// The name at the cursor, and what it stands for.
    pub fn name_at(&self, offset: u32) -> Option<(Span, Declared)> {
        let (span, declared) = self.at(offset, self.occurrences())?;
        let path = (!declared.in_prelude()).then(|| identity(self.sources.path(declared.file)));
        Some((span, Declared { path, name: self.sources.snippet(span).to_owned(), range: declared.range() }))
    }

    /// The declaration, if this program holds it, and then every use in the user's files, in order.
    pub fn references(&self, declared: &Declared) -> (Option<Span>, Vec<Span>) {
        let is_file = |file: &FileId| Some(identity(self.sources.path(*file))) == declared.path;
        let file = self.sources.files().find(is_file);
        let is_target = |target: Span| match declared.path {
            Some(_) => Some(target.file) == file,
            None => target.in_prelude(),
        };
        // The built-in types share one place, and only their names tell them apart.
        let is_use = |&(span, target): &(Span, Span)| {
            target.range() == declared.range
                && is_target(target)
                && span != target
                && !span.in_prelude()
                && (!declared.range.is_empty() || self.sources.snippet(span) == declared.name)
        };
        let mut uses: Vec<Span> = self.analysis.names.links.iter().copied().filter(is_use).map(|it| it.0).collect();
        uses.sort();
        uses.dedup();
        (file.map(|file| Span::new(file, declared.range.clone())), uses)
    }

    /// Each name that is written, with the place that declares it. A declaration leads to itself.
    pub(super) fn occurrences(&self) -> impl Iterator<Item = (Span, Span)> {
        let (links, tree) = (&self.analysis.names.links, &self.analysis.loaded.tree);
        let items = self.outline().into_iter().flat_map(|symbol| {
            [symbol.name.span].into_iter().chain(symbol.children.into_iter().map(|child| child.name.span))
        });
        let variables = tree.patterns.iter().filter(|&(id, _)| tree.variable_name(id).is_some());
        let declarations = links.iter().map(|link| link.1).chain(items).chain(variables.map(|(_, it)| it.span));
        links.iter().copied().chain(declarations.map(|span| (span, span)))
    }
}
