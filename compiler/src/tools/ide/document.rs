//! One text, with what the compiler has found out about it.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::bounds::sizes::Cache;
use crate::front::names::{Library, Unit};
use crate::front::syntax::Input;
use crate::front::syntax::tree::{DefId, Item};
use crate::front::types::show;
use crate::front::{Analysis, Checked};
use crate::ir::FunctionId;
use crate::program::Certificate;
use crate::program::certified::Certified;
use crate::program::compile;
use crate::report::{Diagnostic, FileId, Meter, Sources, Span};
use crate::tools::format::format;

pub struct Document {
    pub sources: Sources,
    pub file: FileId,
    pub(super) analysis: Analysis,
    /// Bounds take most of the time, and most questions need none.
    verdict: OnceCell<Verdict>,
    cache: Cache,
}

/// A change to a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

struct Verdict {
    checked: Option<Checked>,
    certified: FxHashMap<FunctionId, Certified>,
    diagnostics: Vec<Diagnostic>,
}

impl Document {
    pub fn new(mut sources: Sources, file: FileId) -> Document {
        let analysis = Analysis::of(&mut sources, &[file], Input::File, Library::Whole);
        Document { sources, file, analysis, verdict: OnceCell::new(), cache: Cache::default() }
    }

    /// With the cache of its earlier versions, only what has changed since them is analysed.
    pub fn with_cache(self, cache: &Cache) -> Document {
        Document { cache: cache.clone(), ..self }
    }

    pub fn text(&self) -> &str {
        self.sources.text(self.file)
    }

    /// Whether every file could be read and parsed, so that no use of a name is hidden.
    pub fn is_whole(&self) -> bool {
        self.analysis.loaded.errors.is_empty()
    }

    /// Whether the files that it imports still hold what they did.
    pub fn is_current(&self) -> bool {
        self.sources.files().filter(|&file| file != self.file).all(|file| {
            let mut now = self.sources.without_files();
            now.read(self.sources.path(file)).is_ok_and(|again| now.text(again) == self.sources.text(file))
        })
    }

    /// Those that `soft check` would print.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.verdict().diagnostics
    }

    /// The edit that formats the text, if it parses and is not formatted already.
    pub fn formatting(&self) -> Option<Edit> {
        let replacement = format(&self.sources, self.file).ok().filter(|formatted| formatted != self.text())?;
        Some(Edit { span: Span::new(self.file, 0..self.text().len()), replacement })
    }

    /// A copy with these edits, which are in order of files and places.
    pub(super) fn edited(&self, edits: &[Edit]) -> Document {
        let mut sources = self.sources.without_files();
        let mut own = self.text().to_owned();
        for edits in edits.chunk_by(|first, second| first.span.file == second.span.file) {
            let file = edits[0].span.file;
            let mut text = self.sources.text(file).to_owned();
            edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.replacement));
            if file == self.file { own = text } else { sources.set_unsaved(self.sources.path(file), text) }
        }
        let file = sources.add(self.sources.path(self.file), own);
        Document::new(sources, file).with_cache(&self.cache)
    }

    fn verdict(&self) -> &Verdict {
        self.verdict.get_or_init(|| match self.analysis.checked() {
            Err(diagnostics) => Verdict { checked: None, certified: FxHashMap::default(), diagnostics },
            Ok(checked) => {
                let (certified, refusals) =
                    compile::certify_some(&checked.program, &checked.functions(), &checked.meter, &self.cache);
                Verdict {
                    certified: certified.into_iter().map(|it| (it.function, it)).collect(),
                    diagnostics: [checked.warnings.clone(), refusals].concat(),
                    checked: Some(checked),
                }
            }
        })
    }

    /// There is none for a definition that is refused, or while the program has other errors than refusals. Nor is
    /// there for one that leaves its bounds to its callers while one of them may be refused for that.
    pub(super) fn certificate(&self, id: DefId) -> Option<Certificate> {
        let Verdict { checked: Some(checked), certified, .. } = self.verdict() else { return None };
        let (name, function) = (&self.analysis.loaded.tree[id].name, *checked.function_of.get(id)?);
        let is_refused = self.diagnostics().iter().any(Diagnostic::is_error);
        let certified = match certified.get(&function) {
            Some(certified) if certified.degree.is_none() && is_refused => return None,
            Some(certified) => certified.clone(),
            None if name.span.in_prelude() => {
                compile::certify_some(&checked.program, &[function], &Meter::default(), &self.cache).0.pop()?
            }
            None => return None,
        };
        Some(Certificate::new(&name.name, self.type_of(id)?, &certified, checked))
    }

    pub(super) fn type_of(&self, id: DefId) -> Option<String> {
        Some(show(&self.analysis.names.data, &self.analysis.typing.definitions.get(id)?.ty))
    }

    pub(super) fn unit(&self) -> &Unit {
        self.analysis.loaded.units.last().expect("a file is loaded after all that it imports")
    }

    /// The items of this file.
    pub(super) fn items(&self) -> impl Iterator<Item = &Item> {
        self.unit().items.iter()
    }

    pub(super) fn definitions(&self) -> impl Iterator<Item = DefId> {
        self.unit().definitions()
    }

    /// The smallest of `candidates` that the cursor is in or just after.
    pub(super) fn at<T>(&self, offset: u32, candidates: impl Iterator<Item = (Span, T)>) -> Option<(Span, T)> {
        let touched =
            candidates.filter(|(span, _)| span.file == self.file && (span.start..=span.end).contains(&offset));
        touched.min_by_key(|(span, _)| (span.end == offset, span.end - span.start))
    }

    /// The comment on the lines just above the item that `name` is the name of, passing over its attributes.
    pub(super) fn comment_above(&self, name: Span) -> Option<String> {
        let (line, _) = self.sources.locate(name.file, name.start);
        let above = (0..line).rev().filter_map(|line| self.sources.line(name.file, line));
        let above = above.map(|line| self.sources.snippet(line).trim());
        let above = above.filter(|line| !line.starts_with('@') || line.contains("def "));
        let comment = above.map_while(|line| line.strip_prefix("--"));
        let mut lines: Vec<_> = comment.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}
