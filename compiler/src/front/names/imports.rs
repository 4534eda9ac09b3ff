//! Reads and parses the files of a program, by a depth-first search of their imports.

use std::path::{Path, PathBuf};

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::unit::Unit;
use crate::front::syntax::tree::{Item, Tree};
use crate::front::syntax::{self, Input};
use crate::report::{self, Diagnostic, FileId, Sources, Span};

#[derive(Default)]
pub struct Loaded {
    pub tree: Tree,
    /// The prelude first, and each file after those that it imports.
    pub units: Vec<Unit>,
    /// Each `import`, and the file that it names.
    pub imports: Vec<(Span, FileId)>,
    pub errors: Vec<Diagnostic>,
}

struct Loader<'a> {
    sources: &'a mut Sources,
    roots: &'a [FileId],
    loaded: Loaded,
    /// An edge leads from a file to one that it sees. The prelude is the first node.
    graph: DiGraph<FileId, ()>,
    by_path: FxHashMap<PathBuf, NodeIndex>,
    /// The imports that are being followed, each with the file that it is in.
    trail: Vec<(NodeIndex, Span)>,
    layer: usize,
}

/// Each root sees the roots before it.
pub fn load(sources: &mut Sources, roots: &[FileId], input: Input) -> Loaded {
    let (loaded, graph, by_path) = Default::default();
    let mut loader = Loader { sources, roots, loaded, graph, by_path, trail: vec![], layer: 0 };
    let mut previous = loader.visit(FileId::PRELUDE, Input::File, NodeIndex::new(0));
    for &root in roots {
        loader.layer += 1;
        previous = loader.visit(root, input, previous);
    }
    loader.loaded
}

impl Loader<'_> {
    fn visit(&mut self, file: FileId, input: Input, outer: NodeIndex) -> NodeIndex {
        let node = self.graph.add_node(file);
        self.graph.add_edge(node, outer, ());
        if file != FileId::PRELUDE {
            self.by_path.insert(report::identity(self.sources.path(file)), node);
        }
        let parsed = syntax::parse(&mut self.loaded.tree, self.sources.text(file), file, input);
        self.loaded.errors.extend(parsed.errors);
        for item in &parsed.items {
            if let Item::Import { path, span } = item {
                self.trail.push((node, *span));
                match deep(|| self.import(Path::new(&**path), *span)) {
                    Ok(imported) => {
                        self.graph.add_edge(node, imported, ());
                        self.loaded.imports.push((*span, self.graph[imported]));
                    }
                    Err(error) => self.loaded.errors.push(error),
                }
                self.trail.pop();
            }
        }
        let sees = Dfs::new(&self.graph, node).iter(&self.graph).map(|seen| self.graph[seen]).collect();
        let owns = if self.roots.contains(&file) { self.roots[..self.layer].to_vec() } else { vec![file] };
        let prefix = self.sources.path(file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        self.loaded.units.push(Unit { file, items: parsed.items, sees, owns, prefix, layer: self.layer });
        node
    }

    fn import(&mut self, relative: &Path, span: Span) -> Result<NodeIndex, Diagnostic> {
        if !self.sources.may_import(span.file) {
            return Err(
                Diagnostic::error("this source is not a file, so it cannot import one").label(span, "imported here")
            );
        }
        let path = self.sources.path(span.file).parent().unwrap_or(Path::new("")).join(relative);
        if let Some(&known) = self.by_path.get(&report::identity(&path)) {
            return match self.trail.iter().position(|&(importer, _)| importer == known) {
                Some(start) => Err(self.cycle(&self.trail[start..])),
                None => Ok(known),
            };
        }
        let file = self.sources.read(&path).map_err(|error| unreadable(error, &path).label(span, "imported here"))?;
        Ok(self.visit(file, Input::File, NodeIndex::new(0)))
    }

    fn cycle(&self, imports: &[(NodeIndex, Span)]) -> Diagnostic {
        let name = self.sources.path(imports[0].1.file).display();
        let error = Diagnostic::error(format!("`{name}` imports itself"))
            .help("definitions that need each other go in one file");
        let last = imports.len() - 1;
        imports.iter().enumerate().fold(error, |error, (step, &(_, span))| match step {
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
