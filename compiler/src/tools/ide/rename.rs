//! Renaming. The edits are tried on a copy first, and refused unless every name still means what it did.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::document::{Document, Edit};
use super::navigation::Declared;
use super::outline::Kind;
use crate::front::syntax::tree::{ExprKind, PatternKind};
use crate::front::syntax::{continues_name, keywords, starts_name};
use crate::report::{Span, identity};

/// The edits to each file that give `declared` a new name in all of `programs`, or why there are none.
/// An edit's span belongs to the document that it comes with.
pub fn rename<'a>(
    programs: &[&'a Document],
    declared: &Declared,
    name: &str,
) -> Result<Vec<(&'a Document, Vec<Edit>)>, String> {
    check_spelling(declared, name)?;
    let mut files: BTreeMap<PathBuf, (&Document, Vec<Edit>)> = BTreeMap::new();
    for &program in programs {
        let edits = program.renaming(declared, name)?;
        for edits in edits.chunk_by(|first, second| first.span.file == second.span.file) {
            let path = identity(program.sources.path(edits[0].span.file));
            files.entry(path).or_insert_with(|| (program, edits.to_vec()));
        }
    }
    Ok(files.into_values().collect())
}

impl Declared {
    pub fn check_renamable(&self) -> Result<(), String> {
        self.path.as_ref().map(drop).ok_or_else(|| format!("`{}` belongs to the library", self.name))
    }
}

fn check_spelling(declared: &Declared, name: &str) -> Result<(), String> {
    declared.check_renamable()?;
    if !name.starts_with(starts_name) || !name.chars().all(continues_name) || name == "_" {
        return Err(format!("`{name}` is not a name"));
    }
    if keywords().chain(["true", "false"]).any(|keyword| keyword == name) {
        return Err(format!("`{name}` is a reserved word"));
    }
    match [&declared.name, name].map(|name| name.starts_with(char::is_uppercase)) {
        [true, false] => Err(format!("`{name}` must start with a capital, as `{}` does", declared.name)),
        [false, true] => Err(format!("`{name}` must start in lower case, as `{}` does", declared.name)),
        _ => Ok(()),
    }
}

impl Document {
    /// In order of files and places.
    fn renaming(&self, declared: &Declared, name: &str) -> Result<Vec<Edit>, String> {
        let (Some(declaration), uses) = self.references(declared) else { return Ok(vec![]) };
        let path = self.sources.path(self.file).display();
        if !self.is_whole() {
            return Err(format!("`{path}` has a syntax error or a failed import, which may hide a use"));
        }
        let places: BTreeSet<Span> = uses.into_iter().chain([declaration]).collect();
        let (lone, old) = (self.lone_fields(), &declared.name);
        let mut parts = self.all_symbols().flat_map(|symbol| symbol.children);
        let is_field = parts.any(|part| part.kind == Kind::Field && part.name.span == declaration);
        let replacement = |span| match (lone.contains(&span), is_field) {
            (false, _) => name.to_owned(),
            (true, true) => format!("{name} = {old}"),
            (true, false) => format!("{old} = {name}"),
        };
        let edits: Vec<_> = places.into_iter().map(|span| Edit { span, replacement: replacement(span) }).collect();
        let renamed = self.edited(&edits);
        if renamed.binding_structure() != self.binding_structure() {
            return Err(format!("`{name}` would clash with another name in `{path}`"));
        }
        Ok(edits)
    }

    /// The fields that stand alone in a record or a pattern, and so are also variables.
    fn lone_fields(&self) -> BTreeSet<Span> {
        let tree = &self.analysis.loaded.tree;
        let mut lone = BTreeSet::new();
        for expr in tree.exprs.values() {
            if let ExprKind::Record { fields, .. } = &expr.kind {
                lone.extend(fields.iter().filter(|(field, value)| field.span == tree[*value].span).map(|it| it.0.span));
            }
        }
        for pattern in tree.patterns.values() {
            if let PatternKind::Record(fields, parts) = &pattern.kind {
                let pairs = fields.iter().map(|field| field.span).zip(parts);
                lone.extend(pairs.filter(|(field, part)| *field == tree[**part].span).map(|it| it.0));
            }
        }
        lone
    }

    /// Which use leads to which declaration, with neither names nor places, and how many names are in error.
    fn binding_structure(&self) -> (Vec<usize>, usize) {
        let names = &self.analysis.names;
        let declarations: BTreeSet<Span> = self.occurrences().map(|(_, declared)| declared).collect();
        let numbers: BTreeMap<Span, usize> = declarations.into_iter().zip(0..).collect();
        let errors = names.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        (names.links.iter().map(|(_, declared)| numbers[declared]).collect(), errors)
    }
}
