//! What is known about one open document: its diagnostics, and what stands at each position.

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DocumentSymbol, Hover, HoverContents, Location, MarkupContent,
    MarkupKind, Position, Uri,
};

use super::{places, symbols};
use crate::front::syntax::Input;
use crate::front::syntax::tree::{DefId, ExprKind};
use crate::front::types::show;
use crate::front::{Analysis, Checked};
use crate::program::Certificate;
use crate::program::compile;
use crate::report::{Diagnostic, FileId, Sources, Span};

pub struct Document {
    uri: Uri,
    sources: Sources,
    file: FileId,
    analysis: Analysis,
    checked: Result<Checked, Vec<Diagnostic>>,
}

impl Document {
    pub fn new(mut sources: Sources, uri: &Uri, text: &str) -> Document {
        let file = sources.add(places::path_of(uri), text);
        let analysis = Analysis::of(&mut sources, &[file], Input::File);
        Document { uri: uri.clone(), sources, file, checked: analysis.checked(), analysis }
    }

    /// Those that `soft check` would print.
    pub fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        let all = self.checked.as_ref().map_or_else(Vec::clone, |checked| {
            let refusals = compile::certify(&checked.program, &checked.functions()).err();
            [checked.warnings.clone(), refusals.unwrap_or_default()].concat()
        });
        all.iter().filter_map(|diagnostic| self.convert(diagnostic)).collect()
    }

    /// An error in another file shows at the `import` that leads to it.
    fn convert(&self, diagnostic: &Diagnostic) -> Option<lsp_types::Diagnostic> {
        let own = diagnostic.labels.iter().find(|(span, _)| span.file == self.file);
        let span = match own {
            Some(&(span, _)) => span,
            None if diagnostic.is_error() => self.import_of(diagnostic.span()).unwrap_or(Span::new(self.file, 0..0)),
            None => return None,
        };
        let label = own.map(|(_, text)| text.clone());
        let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
        let lines = [diagnostic.message.clone()].into_iter().chain(label).chain(diagnostic.notes.clone()).chain(help);
        let related = diagnostic.labels.iter().filter(|&label| Some(label) != own).filter_map(|(span, text)| {
            Some(DiagnosticRelatedInformation { location: self.location(*span)?, message: text.clone() })
        });
        Some(lsp_types::Diagnostic {
            range: places::range(span, &self.sources),
            severity: Some(if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
            source: Some("soft".to_owned()),
            message: lines.collect::<Vec<_>>().join("\n"),
            related_information: Some(related.collect()),
            ..Default::default()
        })
    }

    fn import_of(&self, place: Option<Span>) -> Option<Span> {
        let importer = |span: &Span| self.analysis.loaded.imports.iter().find(|it| it.1 == span.file).map(|it| it.0);
        let imports = std::iter::successors(place, importer);
        imports.take(self.sources.files().count() + 1).find(|span| span.file == self.file)
    }

    /// The prelude is built in, and has none.
    fn location(&self, span: Span) -> Option<Location> {
        let uri = match span.file {
            FileId::PRELUDE => return None,
            file if file == self.file => self.uri.clone(),
            file => places::uri_of(self.sources.path(file))?,
        };
        Some(Location::new(uri, places::range(span, &self.sources)))
    }

    /// The smallest of `candidates` that the cursor is in or just after.
    fn at<T>(&self, position: Position, candidates: impl Iterator<Item = (Span, T)>) -> Option<(Span, T)> {
        let offset = places::offset(position, self.file, &self.sources)?;
        let touched =
            candidates.filter(|(span, _)| span.file == self.file && (span.start..=span.end).contains(&offset));
        touched.min_by_key(|(span, _)| (span.end == offset, span.end - span.start))
    }

    pub fn definition(&self, position: Position) -> Option<Location> {
        let imports = self.analysis.loaded.imports.iter().map(|&(span, file)| (span, Span::new(file, 0..0)));
        self.location(self.at(position, self.analysis.names.links.iter().copied().chain(imports))?.1)
    }

    pub fn hover(&self, position: Position) -> Option<Hover> {
        let (span, text) = self.named_definition(position).or_else(|| self.typed_name(position))?;
        let contents = MarkupContent { kind: MarkupKind::Markdown, value: format!("```soft\n{text}\n```") };
        Some(Hover { contents: HoverContents::Markup(contents), range: Some(places::range(span, &self.sources)) })
    }

    fn named_definition(&self, position: Position) -> Option<(Span, String)> {
        let mut definitions = self.analysis.loaded.tree.definitions.iter();
        let names = definitions.clone().map(|(_, definition)| (definition.name.span, definition.name.span));
        let (span, defined_at) = self.at(position, self.analysis.names.links.iter().copied().chain(names))?;
        let (id, _) = definitions.find(|(_, definition)| definition.name.span == defined_at)?;
        Some((span, self.describe(id)?))
    }

    /// Its line of `soft check`, or only its type while there are errors.
    fn describe(&self, id: DefId) -> Option<String> {
        let Analysis { loaded, names, typing, .. } = &self.analysis;
        let (name, ty) = (&loaded.tree[id].name.name, show(&names.data, &typing.definitions.get(id)?.ty));
        let certified = self
            .checked
            .as_ref()
            .ok()
            .and_then(|checked| compile::certify(&checked.program, &[*checked.function_of.get(id)?]).ok()?.pop());
        Some(match certified {
            Some(certified) => Certificate::new(name, ty, &certified, &names.data).to_string(),
            None => format!("{name} : {ty}"),
        })
    }

    /// A variable or a constructor, at the type that it has there.
    fn typed_name(&self, position: Position) -> Option<(Span, String)> {
        let Analysis { loaded, names, typing, .. } = &self.analysis;
        let tree = &loaded.tree;
        let uses = typing.exprs.iter().filter(|&(id, _)| matches!(tree[id].kind, ExprKind::Name(_)));
        let binders = typing.patterns.iter().filter(|&(id, _)| tree.variable_name(id).is_some());
        let typed = uses.map(|(id, ty)| (tree[id].span, ty)).chain(binders.map(|(id, ty)| (tree[id].span, ty)));
        let (span, ty) = self.at(position, typed)?;
        Some((span, format!("{} : {}", self.sources.snippet(span), show(&names.data, ty))))
    }

    pub fn symbols(&self) -> Vec<DocumentSymbol> {
        symbols::of(&self.analysis, self.file, &self.sources)
    }
}
