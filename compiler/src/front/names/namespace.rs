//! The top-level names of one kind, from all the files of a program.

use rustc_hash::FxHashMap;

use super::unit::{Module, Unit};
use crate::front::syntax::Name;
use crate::front::syntax::tree::Ident;
use crate::report::{Diagnostic, FileId, Span};

pub struct Namespace<Meaning> {
    /// The entries of a name are in the order of their layers.
    entries: FxHashMap<Name, Vec<Entry<Meaning>>>,
}

pub struct Entry<Meaning> {
    pub meaning: Meaning,
    pub span: Span,
    pub is_private: bool,
    layer: usize,
}

impl<Meaning> Entry<Meaning> {
    fn is_visible(&self, unit: &Unit) -> bool {
        if self.is_private { unit.owns.contains(&self.span.file) } else { unit.sees.contains(&self.span.file) }
    }
}

impl<Meaning> Default for Namespace<Meaning> {
    fn default() -> Self {
        Namespace { entries: FxHashMap::default() }
    }
}

impl<Meaning> Namespace<Meaning> {
    /// Two names of a layer clash if one of `units` would see both.
    pub fn define(
        &mut self,
        ident: &Ident,
        meaning: Meaning,
        is_private: bool,
        unit: &Unit,
        units: &[Unit],
    ) -> Result<(), Diagnostic> {
        let entries = self.entries.entry(ident.name.clone()).or_default();
        let meet =
            |first| units.iter().any(|it| it.layer > 0 && it.sees.contains(&first) && it.sees.contains(&unit.file));
        let clashes = |first: &&Entry<Meaning>| {
            first.span.file == unit.file
                || first.layer == unit.layer && !first.is_private && !is_private && meet(first.span.file)
        };
        if let Some(first) = entries.iter().find(clashes) {
            let help = match ident.name.starts_with(char::is_uppercase) {
                _ if first.span.file != unit.file => {
                    "rename one of these, or keep a file's names apart with `import \"…\" as Name`"
                }
                true => "rename one of them",
                false => "rename one of them; to give a function several cases, use `case` in one definition",
            };
            return Err(defined_twice(ident, first.span).help(help));
        }
        entries.push(Entry { meaning, span: ident.span, is_private, layer: unit.layer });
        Ok(())
    }

    /// How many different names there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// How many things have this name. Finding one takes a step for each.
    pub fn namesakes(&self, name: &str) -> usize {
        self.entries.get(name).map_or(0, Vec::len)
    }

    pub fn find(&self, name: &str, unit: &Unit) -> Option<&Entry<Meaning>> {
        self.all(name, unit).next()
    }

    /// What a name means in a file, and then what that shadows.
    pub fn all(&self, name: &str, unit: &Unit) -> impl Iterator<Item = &Entry<Meaning>> {
        let visible = || self.entries.get(name).into_iter().flatten().rev().filter(|entry| entry.is_visible(unit));
        // A private name of the file's own hides a public one of the same layer, whichever came first.
        let is_own = |entry: &&Entry<Meaning>| entry.span.file == unit.file;
        visible().filter(is_own).chain(visible().filter(move |entry| !is_own(entry)))
    }

    /// What a name means in a module. It is a private one only if there is no other.
    pub fn find_in(&self, name: &str, module: &Module) -> Option<&Entry<Meaning>> {
        let entries = self.entries.get(name)?.iter().filter(|entry| module.files.contains(&entry.span.file));
        entries.max_by_key(|entry| !entry.is_private)
    }

    /// The public names of a module, in no particular order.
    pub fn offered<'a>(&'a self, module: &'a Module) -> impl Iterator<Item = (&'a Name, &'a Meaning)> {
        let public = |name| self.find_in(name, module).filter(|entry| !entry.is_private);
        self.entries.keys().filter_map(move |name| Some((name, &public(name)?.meaning)))
    }

    /// What a file defines a name as, whoever can see that.
    pub fn defined_in(&self, name: &str, file: FileId) -> Option<&Meaning> {
        Some(&self.entries.get(name)?.iter().find(|entry| entry.span.file == file)?.meaning)
    }

    /// Where the name is defined, whether or not a file can see it.
    pub fn anywhere(&self, name: &str) -> Option<&Entry<Meaning>> {
        self.entries.get(name)?.last()
    }

    /// In no particular order.
    pub fn visible<'a>(&'a self, unit: &'a Unit) -> impl Iterator<Item = (&'a Name, &'a Meaning)> {
        self.entries.keys().filter_map(|name| Some((name, &self.find(name, unit)?.meaning)))
    }
}

pub fn defined_twice(second: &Ident, first: Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` is defined twice", second.name))
        .label(second.span, "defined again here")
        .label(first, "first defined here")
}
