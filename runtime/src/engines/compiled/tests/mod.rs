//! The optimiser against the other engines, on terms in the shapes that the compiler emits and on near misses.

mod agreement;
mod resources;

use num_bigint::BigUint;

use super::{Compile, Interrupt, compile};
use crate::calculus::meter::{Allowance, Meter};
use crate::engines::Subject;
use crate::{Data, Module, Piece, Run, WellFormed, read};

const ENCODINGS: &str = include_str!("../../../../tests/encodings.core");
const TERMS: &str = include_str!("terms.core");

/// The test terms with a clock of this length, and then `more` definitions.
fn module(clock: impl Into<BigUint>, more: &str) -> Module {
    let terms = TERMS.replace("def clock = #0", &format!("def clock = #{}", clock.into()));
    read(&format!("{ENCODINGS}{terms}{more}")).unwrap().0
}

/// The optimiser's result, and its count of steps. Machine code must give the same, and the same cost.
fn optimised(module: &Module, entry: &str, arguments: &[Data]) -> Result<(Data, u64), Interrupt> {
    let (checked, entry) = (WellFormed::check(module).unwrap(), module.find(entry).unwrap());
    let steps = checked.measures_of_call(entry, arguments).unwrap().bound.try_into().unwrap_or(u64::MAX);
    let code = compile(Subject { checked: &checked, entry, clock: None, traps: &[] }, arguments.len())?;
    let [interpreted, native] = [Compile::Never, Compile::AtOnce].map(|when| {
        let mut meter =
            Meter::new(Allowance { steps, memory: Run::DEFAULT_MEMORY_LIMIT, ..Allowance::UNLIMITED }, None);
        code.run(0, arguments, when, &mut meter).map(|finished| (finished.value, meter.steps(), meter.cost()))
    });
    assert!(interpreted.as_ref().ok() == native.as_ref().ok(), "the tiers differ on\n{module}");
    interpreted.map(|(value, steps, _)| (value, steps))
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
