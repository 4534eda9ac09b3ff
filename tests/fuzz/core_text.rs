//! The core reader, the printer, the type checker and the engines.

#![no_main]

use libfuzzer_sys::fuzz_target;
use soft_runtime::{Engine, Piece, Run, RunError, check_types, read};

fuzz_target!(|text: &str| {
    let Ok((module, positions)) = read(text) else { return };
    let printed = module.to_string();
    assert_eq!(read(&printed).expect(&printed).0.to_string(), printed);
    if let Err(error) = check_types(&module) {
        assert!(text.get(error.range(&positions)).is_some());
    }

    let Some((last, _)) = module.definitions().next_back() else { return };
    let run = |engine| Run::new(&module, last).engine(engine).max_steps(100_000_u32.into()).memory_limit(64 << 20);
    agree(
        [Engine::Fast, Engine::Reference]
            .map(|engine| run(engine).normal_form().map(|it| it.value.module.show(it.value.term, None))),
    );
    for engine in [Engine::Interpreter, Engine::Native, Engine::Direct] {
        agree(
            [engine, Engine::Reference].map(|engine| run(engine).data().map(|it| with_whole_words(it.value.pieces()))),
        );
    }
});

/// An engine may give a word as its 64 Booleans.
fn with_whole_words(mut pieces: &[Piece]) -> Vec<Piece> {
    let mut whole = vec![];
    while let [first, rest @ ..] = pieces {
        let (piece, after) =
            Piece::split_word(pieces).map_or((*first, rest), |(word, after)| (Piece::Word(word), after));
        whole.push(piece);
        pieces = after;
    }
    whole
}

fn agree<T: PartialEq + std::fmt::Debug>(results: [Result<T, RunError>; 2]) {
    assert!(!results.iter().any(|result| matches!(result, Err(RunError::BoundBroken { .. }))));
    if let [Ok(fast), Ok(reference)] = results {
        assert_eq!(fast, reference);
    }
}
