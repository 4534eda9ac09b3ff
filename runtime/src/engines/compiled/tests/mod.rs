//! The optimiser against the other engines, on terms in the shapes that the compiler emits and on near misses.

mod agreement;
mod resources;

use num_bigint::BigUint;

use super::{Interrupt, attempt};
use crate::calculus::meter::Meter;
use crate::{Data, Module, Piece, Run, WellFormed, read};

const ENCODINGS: &str = include_str!("../../../../tests/encodings.core");
const TERMS: &str = include_str!("terms.core");

/// The test terms with a clock of this length, and then `more` definitions.
fn module(clock: impl Into<BigUint>, more: &str) -> Module {
    let terms = TERMS.replace("def clock = #0", &format!("def clock = #{}", clock.into()));
    read(&format!("{ENCODINGS}{terms}{more}")).unwrap().0
}

/// The optimiser's result, and its count of steps.
fn optimised(module: &Module, entry: &str, arguments: &[Data]) -> Result<(Data, u64), Interrupt> {
    let (checked, entry) = (WellFormed::check(module).unwrap(), module.find(entry).unwrap());
    let bound = checked.measures_of_call(entry, arguments).unwrap().bound;
    let mut meter = Meter::new(&bound, Run::DEFAULT_MEMORY_LIMIT, None);
    attempt(&checked, entry, arguments, &mut meter).map(|data| (data, meter.steps()))
}

/// Reads pieces from one letter each: `u`nit, `l`eft, `r`ight and `p`air.
fn data(letters: &str) -> Data {
    let piece = |letter| match letter {
        'u' => Piece::Unit,
        'l' => Piece::Left,
        'r' => Piece::Right,
        _ => Piece::Pair,
    };
    Data::new(letters.chars().map(piece).collect()).unwrap()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().map(|item| format!("rp{item}")).chain(["lu".into()]).collect()
}

fn bits(digits: &str) -> String {
    list(digits.chars().map(|digit| if digit == '1' { "ru" } else { "lu" }.into()))
}
