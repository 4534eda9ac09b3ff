//! The items of a document.

use super::document::Document;
use crate::front::syntax::tree::{DefId, Ident, Item};
use crate::report::Span;

/// What a word stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Variable,
    Field,
    Function,
    Constant,
    Constructor,
    Data,
    Abbreviation,
    Module,
    Keyword,
}

pub struct Symbol {
    pub name: Ident,
    pub kind: Kind,
    /// The whole item.
    pub span: Span,
    /// The type of a definition.
    pub detail: Option<String>,
    pub children: Vec<Symbol>,
}

impl Document {
    pub fn outline(&self) -> Vec<Symbol> {
        self.items().filter_map(|item| self.symbol(item)).collect()
    }

    /// The items of every file of the program, the library's included.
    pub(super) fn all_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.analysis.loaded.units.iter().flat_map(|unit| &unit.items).filter_map(|item| self.symbol(item))
    }

    pub(super) fn kind_of(&self, id: DefId) -> Kind {
        if self.analysis.loaded.tree[id].params.is_empty() { Kind::Constant } else { Kind::Function }
    }

    pub(super) fn symbol(&self, item: &Item) -> Option<Symbol> {
        let symbol =
            |name: &Ident, span, kind| Symbol { name: name.clone(), kind, span, detail: None, children: vec![] };
        match item {
            Item::Definition(id) => {
                let definition = &self.analysis.loaded.tree[*id];
                Some(Symbol {
                    detail: self.type_of(*id),
                    ..symbol(&definition.name, definition.span, self.kind_of(*id))
                })
            }
            Item::Data(data) => {
                let constructors = data.constructors.iter().map(|it| symbol(&it.name, it.name.span, Kind::Constructor));
                let fields = data.fields.iter().flatten().map(|it| symbol(&it.name, it.name.span, Kind::Field));
                let children = if data.fields.is_some() { fields.collect() } else { constructors.collect() };
                Some(Symbol { children, ..symbol(&data.name, data.span, Kind::Data) })
            }
            Item::Abbreviation(it) => Some(symbol(&it.name, it.span, Kind::Abbreviation)),
            Item::Import { alias, span, .. } => alias.as_ref().map(|alias| symbol(alias, *span, Kind::Module)),
        }
    }
}
