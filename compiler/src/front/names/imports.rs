//! Reads and parses the files of a program, by a depth-first search of their imports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::namespace::defined_twice;
use super::unit::{Module, Unit};
use crate::front::syntax::tree::{Ident, Item, Tree};
use crate::front::syntax::{self, Input, Name};
use crate::report::{self, Diagnostic, FileId, Meter, Sources, Span};

/// Finding a file takes several calls of the system, and more for a longer path.
const WORK_PER_IMPORT: usize = 50;

#[derive(Default)]
pub struct Loaded {
    pub tree: Tree,
    /// The prelude first, and each file after those that it imports.
    pub units: Vec<Unit>,
    /// Each `import`, and the file that it names.
    pub imports: Vec<(Span, FileId)>,
    pub errors: Vec<Diagnostic>,
    /// The error that the meter was spent, if it was.
    pub refusal: Option<Diagnostic>,
}

struct Loader<'a> {
    sources: &'a mut Sources,
    roots: &'a [FileId],
    meter: &'a Meter,
    loaded: Loaded,
    by_path: FxHashMap<PathBuf, FileId>,
    /// The place among the units of each file that is loaded.
    places: FxHashMap<FileId, usize>,
    /// The imports that are being followed.
    trail: Vec<Span>,
    layer: usize,
}

/// Each root sees the roots before it. A module of the library is loaded only if some file names it.
pub fn load(sources: &mut Sources, roots: &[FileId], input: Input, meter: &Meter) -> Loaded {
    let (loaded, by_path, places) = Default::default();
    let mut loader = Loader { sources, roots, meter, loaded, by_path, places, trail: vec![], layer: 0 };
    loader.visit(FileId::PRELUDE, Input::File, None);
    let mut previous = FileId::PRELUDE;
    for &root in roots {
        loader.layer += 1;
        loader.visit(root, input, Some(previous));
        previous = root;
    }
    loader.loaded
}

impl Loader<'_> {
    fn visit(&mut self, file: FileId, input: Input, outer: Option<FileId>) {
        if !file.is_library() {
            self.by_path.insert(report::identity(self.sources.path(file)), file);
        }
        let parsed = syntax::parse_within(&mut self.loaded.tree, self.sources.text(file), file, input, self.meter);
        parsed.errors.into_iter().for_each(|error| self.report(error));
        let mut unit = self.unit(file, outer);
        for item in &parsed.items {
            if let Item::Import { path, alias, span } = item
                && self.loaded.refusal.is_none()
            {
                self.trail.push(*span);
                match deep(|| self.import(Path::new(&**path), *span)) {
                    Ok(imported) => self.admit(imported, alias.as_ref(), *span, &mut unit),
                    Err(error) => self.report(error),
                }
                self.trail.pop();
            }
        }
        parsed.modules.into_iter().for_each(|name| self.library(name, &mut unit));
        self.places.insert(file, self.loaded.units.len());
        self.loaded.units.push(Unit { items: parsed.items, ..unit });
    }

    fn report(&mut self, error: Diagnostic) {
        match self.meter.check() {
            Ok(()) => self.loaded.errors.push(error),
            Err(_) => drop(self.loaded.refusal.get_or_insert(error)),
        }
    }

    /// A file before its imports, which starts with what `outer` has.
    fn unit(&self, file: FileId, outer: Option<FileId>) -> Unit {
        let outer = outer.map(|outer| &self.loaded.units[self.places[&outer]]);
        let (mut sees, mut reaches, modules) =
            outer.map(|it| (it.sees.clone(), it.reaches.clone(), it.modules.clone())).unwrap_or_default();
        sees.insert(file);
        reaches.insert(file);
        let (owns, layer) = match file.is_library() {
            true => (vec![FileId::PRELUDE, file], 0),
            false if self.roots.contains(&file) => (self.roots[..self.layer].to_vec(), self.layer),
            false => (vec![file], self.layer),
        };
        let prefix = self.sources.path(file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Unit { file, items: vec![], sees, reaches, modules, owns, prefix, layer }
    }

    /// Lets `unit` use the names of a file that it imports.
    fn admit(&mut self, file: FileId, alias: Option<&Ident>, import: Span, unit: &mut Unit) {
        self.loaded.imports.push((import, file));
        let reached = self.loaded.units[self.places[&file]].reaches.len();
        if self.meter.allocate(reached * 4 * size_of::<FileId>()).is_err() {
            return self.report(self.meter.refusal(import, "following this import"));
        }
        let imported = &mut self.loaded.units[self.places[&file]];
        unit.reaches.extend(&imported.reaches);
        let Some(alias) = alias else { return unit.sees.extend(&imported.sees) };
        imported.prefix = alias.name.to_string();
        let files = Arc::new(imported.sees.iter().copied().filter(|file| !file.is_library()).collect());
        let first = unit.modules.insert(alias.name.clone(), Module { span: alias.span, files });
        if let Some(first) = first.filter(|first| first.span.file == unit.file) {
            self.loaded.errors.push(defined_twice(alias, first.span).help("give each module a name of its own"));
        }
    }

    fn library(&mut self, name: Name, unit: &mut Unit) {
        let Some(file) = FileId::of_library(&name) else { return };
        // A literal needs its module even where an import has taken the name.
        if unit.modules.contains_key(&name) && &*name != syntax::DECIMAL {
            return;
        }
        if file != unit.file && !self.places.contains_key(&file) {
            self.visit(file, Input::File, Some(FileId::PRELUDE));
        }
        unit.modules
            .entry(name)
            .or_insert(Module { span: Span::new(file, 0..0), files: Arc::new(FxHashSet::from_iter([file])) });
    }

    fn import(&mut self, relative: &Path, span: Span) -> Result<FileId, Diagnostic> {
        // A module of the library may have parts, which only the library can import.
        if let Some(part) = relative.to_str().and_then(FileId::of_library).filter(|_| span.file.is_library()) {
            if !self.places.contains_key(&part) {
                self.visit(part, Input::File, Some(FileId::PRELUDE));
            }
            return Ok(part);
        }
        let paid = self.meter.spend(WORK_PER_IMPORT + relative.as_os_str().len());
        paid.map_err(|_| self.meter.refusal(span, "following this import"))?;
        if self.sources.forbids_imports() {
            return Err(Diagnostic::error("imports are not allowed").label(span, "`--no-imports` refuses this"));
        }
        if !self.sources.may_import(span.file) {
            return Err(
                Diagnostic::error("this source is not a file, so it cannot import one").label(span, "imported here")
            );
        }
        let path = self.sources.path(span.file).parent().unwrap_or(Path::new("")).join(relative);
        if let Some(&known) = self.by_path.get(&report::identity(&path)) {
            return match self.trail.iter().position(|import| import.file == known) {
                Some(start) => Err(self.cycle(&self.trail[start..])),
                None => Ok(known),
            };
        }
        let file = self
            .sources
            .read_within(&path, self.meter)
            .map_err(|error| unreadable(error, &path).label(span, "imported here"))?;
        self.visit(file, Input::File, Some(FileId::PRELUDE));
        Ok(file)
    }

    fn cycle(&self, imports: &[Span]) -> Diagnostic {
        let name = self.sources.path(imports[0].file).display();
        let error = Diagnostic::error(format!("`{name}` imports itself"))
            .help("definitions that need each other go in one file");
        let last = imports.len() - 1;
        imports.iter().enumerate().fold(error, |error, (step, &span)| match step {
            _ if last == 0 => error.label(span, "this names the file that it is in"),
            0 => error.label(span, "the cycle starts here"),
            _ if step == last => error.label(span, "and this closes it"),
            _ => error.label(span, "it goes on here"),
        })
    }
}

fn unreadable(error: Diagnostic, path: &Path) -> Diagnostic {
    match path.exists() {
        true => error,
        false if path.with_extension("soft").is_file() => error.help("the path needs its ending, `.soft`"),
        false => error.note("the path is relative to the file that the `import` is in"),
    }
}
