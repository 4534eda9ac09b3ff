//! Diagnostics, each placed in the document that is being edited.

use super::document::{Document, Edit};
use crate::report::{Diagnostic, Fix, Severity, Span};

pub struct Problem {
    pub span: Span,
    pub severity: Severity,
    /// What happened, on the first line, and then the notes and the help.
    pub message: String,
    /// Other places that have a part in it, perhaps in other files.
    pub related: Vec<(Span, String)>,
    /// An edit that mends it, after its title.
    pub fix: Option<(String, Edit)>,
}

impl Problem {
    /// The label at `span`, if there is one, joins the message.
    pub fn at(span: Span, diagnostic: &Diagnostic) -> Problem {
        let (own, related): (Vec<_>, _) = diagnostic.labels.iter().cloned().partition(|label| label.0 == span);
        let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
        let lines = [diagnostic.message.clone()].into_iter().chain(own.into_iter().map(|(_, text)| text));
        let message = lines.chain(diagnostic.notes.clone()).chain(help).collect::<Vec<_>>().join("\n");
        Problem { span, severity: diagnostic.severity, message, related, fix: None }
    }
}

impl Document {
    pub fn problems(&self) -> Vec<Problem> {
        self.diagnostics().iter().filter_map(|diagnostic| self.problem(diagnostic)).collect()
    }

    /// An error in another file shows at the `import` that leads to it.
    pub fn problem(&self, diagnostic: &Diagnostic) -> Option<Problem> {
        let own = diagnostic.labels.iter().find(|(span, _)| span.file == self.file);
        let span = match own {
            Some(&(span, _)) => span,
            None if diagnostic.is_error() => self.import_of(diagnostic.span()).unwrap_or(Span::new(self.file, 0..0)),
            None => return None,
        };
        let fix = diagnostic.fix.as_deref().filter(|fix| fix.span.file == self.file);
        Some(Problem { fix: fix.map(|fix| (fix.title.clone(), self.laid_out(fix))), ..Problem::at(span, diagnostic) })
    }

    fn import_of(&self, place: Option<Span>) -> Option<Span> {
        let importer = |span: &Span| self.analysis.loaded.imports.iter().find(|it| it.1 == span.file).map(|it| it.0);
        let imports = std::iter::successors(place, importer);
        imports.take(self.sources.files().count() + 1).find(|span| span.file == self.file)
    }

    /// New lines keep the indentation of the place where they go, and in the middle of a line they stay on it.
    fn laid_out(&self, fix: &Fix) -> Edit {
        let tree = &self.analysis.loaded.tree;
        // An attribute is given the place of a definition's name, and goes before its `def`.
        let declared = self
            .definitions()
            .find(|&id| fix.replacement.starts_with('@') && tree[id].name.span.start == fix.span.start);
        let span = declared.map_or(fix.span, |id| Span { end: tree[id].span.start, ..tree[id].span });
        let (_, before) = self.sources.locate(self.file, span.start);
        let line_break = if before.trim().is_empty() { format!("\n{before}") } else { " ".to_owned() };
        Edit { span, replacement: fix.replacement.replace('\n', &line_break) }
    }
}
