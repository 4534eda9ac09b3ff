//! The open documents, and the files around them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::uri::Uri;
use crate::bounds::sizes::Cache;
use crate::report::{self, FileId, Sources, identity};
use crate::tools::cli::is_core;
use crate::tools::ide::{Declared, Document};
use crate::tools::source_files;

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    open: BTreeMap<Uri, Open>,
    cache: Cache,
}

pub struct Open {
    /// As the editor has it, saved or not.
    pub text: String,
    pub version: Option<i64>,
    document: OnceCell<Document>,
    is_published: bool,
}

impl Workspace {
    pub fn get(&self, uri: &Uri) -> Option<&Open> {
        self.open.get(uri)
    }

    pub fn set(&mut self, uri: Uri, text: String, version: Option<i64>) {
        self.outdate_importers(&uri);
        self.open.insert(uri, Open { text, version, document: OnceCell::new(), is_published: false });
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(uri);
        self.outdate_importers(uri);
    }

    /// Forgets all that depends on the disk.
    pub fn outdate_imports(&mut self) {
        self.outdate(|document| imported(document).next().is_some() || may_lack_import(document));
    }

    /// Forgets what was worked out from a file that has changed since.
    pub fn outdate_changed(&mut self) {
        self.outdate(|document| !document.is_current());
    }

    fn outdate_importers(&mut self, uri: &Uri) {
        if let Some(path) = uri.file().map(|path| identity(&path)) {
            self.outdate(|document| imported(document).any(|imported| imported == path) || may_lack_import(document));
        }
    }

    fn outdate(&mut self, is_stale: impl Fn(&Document) -> bool) {
        for open in self.open.values_mut().filter(|open| open.document.get().is_some_and(&is_stale)) {
            (open.document, open.is_published) = (OnceCell::new(), false);
        }
    }

    /// A document whose diagnostics the editor has yet to get. The caller sends them.
    pub fn take_unpublished(&mut self) -> Option<Uri> {
        let (uri, open) = self.open.iter_mut().find(|(_, open)| !open.is_published)?;
        open.is_published = true;
        Some(uri.clone())
    }

    pub fn document(&self, uri: &Uri) -> Option<&Document> {
        let open = self.open.get(uri)?;
        Some(open.document.get_or_init(|| self.analyse(&uri.path(), &open.text)))
    }

    fn analyse(&self, path: &Path, text: &str) -> Document {
        let mut sources = Sources::default();
        sources.read_only_regular_files();
        self.files().for_each(|(path, _, open)| sources.set_unsaved(&path, open.text.clone()));
        let file = match path.has_root() {
            true => sources.add(path, text),
            false => sources.add_without_imports(&path.to_string_lossy(), text),
        };
        Document::new(sources, file).with_cache(&self.cache)
    }

    fn files(&self) -> impl Iterator<Item = (PathBuf, &Uri, &Open)> {
        self.open.iter().filter_map(|(uri, open)| Some((identity(&uri.file()?), uri, open)))
    }

    /// The editor's name for a file that a document imports. The library is built in, and has none.
    pub fn uri_of(&self, sources: &Sources, file: FileId) -> Option<Uri> {
        let path = sources.files().any(|it| it == file).then(|| identity(sources.path(file)))?;
        self.files().find(|(open, ..)| *open == path).map(|(_, uri, _)| uri.clone()).or_else(|| Uri::of(&path))
    }

    /// The other files, open or not, that may import the one that declares a name, and use that name.
    pub fn possible_users(&self, asking: &Uri, declared: &Declared) -> Vec<Document> {
        let (Some(own), Some(declaring)) = (asking.file().map(|path| identity(&path)), &declared.path) else {
            return vec![];
        };
        let in_folders = self.folders.iter().flat_map(|folder| source_files::below(folder));
        let beside = declaring.parent().into_iter().flat_map(source_files::within);
        let on_disk = in_folders.chain(beside).map(|path| (identity(&path), None));
        let mut texts: BTreeMap<PathBuf, Option<&Open>> = on_disk.collect();
        texts.extend(self.files().map(|(path, _, open)| (path, Some(open))));
        texts.retain(|path, _| *path != own && !is_core(path));
        let user = |(path, open): (PathBuf, Option<&Open>)| {
            let text = open.map_or_else(|| report::read(&path).ok(), |open| Some(open.text.clone()))?;
            (text.contains("import") && text.contains(&declared.name)).then(|| self.analyse(&path, &text))
        };
        texts.into_iter().filter_map(user).collect()
    }
}

fn imported(document: &Document) -> impl Iterator<Item = PathBuf> {
    document.sources.files().filter(|&file| file != document.file).map(|file| identity(document.sources.path(file)))
}

/// A failed import may be of any file.
fn may_lack_import(document: &Document) -> bool {
    !document.is_whole() && document.text().contains("import")
}
