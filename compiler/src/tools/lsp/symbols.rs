//! The outline of a document.

use lsp_types::{DocumentSymbol, SymbolKind};

use super::places::range;
use crate::front::Analysis;
use crate::front::syntax::tree::{Ident, Item};
use crate::front::types::show;
use crate::report::{FileId, Sources, Span};

pub fn of(Analysis { loaded, names, typing, .. }: &Analysis, file: FileId, sources: &Sources) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the struct cannot be made without its field `deprecated`")]
    let symbol = |name: &Ident, whole: Span, kind| DocumentSymbol {
        name: name.name.to_string(),
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range: range(whole, sources),
        selection_range: range(name.span, sources),
        children: None,
    };
    let outline = |item: &Item| match item {
        Item::Definition(id) => {
            let definition = &loaded.tree[*id];
            let kind = if definition.params.is_empty() { SymbolKind::CONSTANT } else { SymbolKind::FUNCTION };
            let detail = typing.definitions.get(*id).map(|scheme| show(&names.data, &scheme.ty));
            Some(DocumentSymbol { detail, ..symbol(&definition.name, definition.span, kind) })
        }
        Item::Data(data) => {
            let constructors =
                data.constructors.iter().map(|(name, _)| symbol(name, name.span, SymbolKind::ENUM_MEMBER));
            Some(DocumentSymbol {
                children: Some(constructors.collect()),
                ..symbol(&data.name, data.span, SymbolKind::ENUM)
            })
        }
        Item::Abbreviation(it) => Some(symbol(&it.name, it.span, SymbolKind::TYPE_PARAMETER)),
        Item::Import { .. } => None,
    };
    loaded.units.iter().filter(|unit| unit.file == file).flat_map(|unit| &unit.items).filter_map(outline).collect()
}
