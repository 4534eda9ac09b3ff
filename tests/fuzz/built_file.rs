//! A built file: its header, the values of its types, and its terms as machine code.

#![no_main]

use libfuzzer_sys::fuzz_target;
use soft::{Entry, Limits, Value};
use soft_runtime::{Data, Engine, Piece, Run, read};

const FUEL: u64 = 100_000;
const MEMORY: usize = 16 << 20;

fuzz_target!(|text: &str| {
    if let Err(error) = through_the_header(text) {
        // Drawing the message is part of what is tested.
        assert!(!error.to_string().contains('\x1b'));
    }
    on_both_tiers(text);
});

fn through_the_header(text: &str) -> Result<(), soft::Error> {
    let entry = Entry::from_built(text)?;
    entry.certificate().cost_at(&[1000]);
    let arguments = text.lines().filter_map(|line| line.strip_prefix("-- argument: "));
    let arguments = arguments.map(str::parse).collect::<Result<Vec<Value>, _>>()?;
    let outcome = entry.run(&arguments, &Limits::default().fuel(FUEL).max_memory(MEMORY))?;
    assert!(outcome.cost.is_none_or(|cost| cost <= FUEL) && outcome.value.to_string().len() <= 8 * MEMORY);
    Ok(())
}

/// Gives `start` a list of words, whatever it expects.
fn on_both_tiers(text: &str) {
    let Ok((module, _)) = read(text) else { return };
    let (Some(start), Some(clock)) = (module.find("start"), module.find("clock")) else { return };
    let cells = [3, -1, i64::MAX, 3].into_iter().flat_map(|word| [Piece::Right, Piece::Pair, Piece::Word(word)]);
    let arguments = [Data::new(cells.chain([Piece::Left, Piece::Unit]).collect()).expect("it is a list")];
    let results = [Engine::Interpreter, Engine::Native].map(|engine| {
        let run = Run::new(&module, start).arguments(&arguments).clock(clock, 30_u32.into());
        run.engine(engine).fuel(FUEL).memory_limit(MEMORY).evaluate().map(|it| (it.value, it.steps, it.cost))
    });
    if let [Ok(interpreted), Ok(native)] = results {
        assert_eq!(interpreted, native);
    }
}
