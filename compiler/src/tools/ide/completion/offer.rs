//! One word that is offered, and the items that a file has to offer.

use crate::front::syntax::tree::Item;
use crate::report::FileId;
use crate::tools::ide::document::Document;
use crate::tools::ide::outline::{Kind, Symbol};

pub struct Completion {
    pub name: String,
    pub kind: Kind,
    /// Its type, if that is known.
    pub detail: Option<String>,
    pub comment: Option<String>,
}

impl Completion {
    pub(super) fn new(name: &str, kind: Kind) -> Completion {
        Completion { name: name.to_owned(), kind, detail: None, comment: None }
    }

    pub(super) fn is_type(&self) -> bool {
        matches!(self.kind, Kind::Data | Kind::Abbreviation)
    }
}

impl Document {
    /// What the chosen files declare and do not keep from this one. The nearest file comes first.
    pub(super) fn offered_by(&self, is_chosen: impl Fn(FileId) -> bool) -> Vec<Completion> {
        let (units, tree) = (&self.analysis.loaded.units, &self.analysis.loaded.tree);
        let mut symbols = vec![];
        for unit in units.iter().rev().filter(|unit| is_chosen(unit.file)) {
            let is_own = unit.file == self.file;
            for item in &unit.items {
                let Some(mut symbol) = self.symbol(item) else { continue };
                let children = std::mem::take(&mut symbol.children);
                match item {
                    Item::Definition(id) if !is_own && tree[*id].attributes.is_private() => {}
                    Item::Import { .. } if !is_own => {}
                    Item::Data(data) if !is_own && data.attributes.is_private() => symbols.push(symbol),
                    _ => symbols.extend([symbol].into_iter().chain(children)),
                }
            }
        }
        let offer = |Symbol { name, kind, detail, .. }| Completion {
            detail,
            comment: self.comment_above(name.span),
            ..Completion::new(&name.name, kind)
        };
        symbols.into_iter().map(offer).collect()
    }
}
