//! Formation, measures, expansion and reduction, through the public interface.

mod formation;
mod generate;
mod measures;
mod paper;
mod properties;
mod reduction;
mod runs;
mod sizes;
mod words;

use soft_runtime::{Data, Engine, Fragment, Module, Piece, Run, read};

const ENCODINGS: &str = include_str!("../encodings.core");
const ENGINES: [Engine; 2] = [Engine::Fast, Engine::Reference];

fn module(text: &str) -> Module {
    read(text).unwrap_or_else(|error| panic!("{error} at {:?} in\n{text}", error.range)).0
}

fn run<'a>(module: &'a Module, entry: &str) -> Run<'a> {
    Run::new(module, module.find(entry).unwrap_or_else(|| panic!("no `{entry}`")))
}

fn show(Fragment { module, term }: &Fragment) -> String {
    module.show(*term, None)
}

fn data(pieces: impl IntoIterator<Item = Piece>) -> Data {
    Data::new(pieces.into_iter().collect()).unwrap()
}

fn bool(value: bool) -> [Piece; 2] {
    [if value { Piece::Right } else { Piece::Left }, Piece::Unit]
}

fn list<Element: IntoIterator<Item = Piece>>(elements: impl IntoIterator<Item = Element>) -> Data {
    let cells = elements.into_iter().flat_map(|element| [Piece::Right, Piece::Pair].into_iter().chain(element));
    data(cells.chain([Piece::Left, Piece::Unit]))
}

/// The same value with its spelled-out words made whole, since engines differ in that.
fn folded(value: &Data) -> Data {
    let mut rest = value.pieces();
    data(std::iter::from_fn(|| {
        let whole = Piece::split_word(rest).map(|(word, after)| (Piece::Word(word), after));
        let (piece, after) = whole.or_else(|| rest.split_first().map(|(&piece, after)| (piece, after)))?;
        rest = after;
        Some(piece)
    }))
}
