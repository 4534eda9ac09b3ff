//! What a run promises, and that each of its checks can fail.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use soft_runtime::{Data, Module, Piece, Run, RunError};

use crate::{ENCODINGS, ENGINES, bool, list, module, run};

fn sorter() -> Module {
    module(&format!("{ENCODINGS} def clock = #0  def main = λl. sort !clock (build clock l)"))
}

fn sort<'a>(module: &'a Module, input: &'a [Data], clock: u128) -> Run<'a> {
    run(module, "main").arguments(input).clock(module.find("clock").unwrap(), clock.into())
}

#[test]
fn a_clock_one_round_short_runs_out() {
    let (module, input) = (sorter(), [list([true, false, true].map(bool))]);
    for engine in ENGINES {
        let outcome = sort(&module, &input, 4).engine(engine).data().unwrap();
        assert_eq!(outcome.value, list([false, true, true].map(bool)));
        assert!(0 < outcome.steps && BigUint::from(outcome.steps) < outcome.measures.bound);
        assert_eq!(sort(&module, &input, 3).engine(engine).data().unwrap_err(), RunError::ClockRanOut);
    }
}

#[test]
fn a_clock_is_unrolled_only_as_far_as_it_is_used() {
    let (module, input) = (sorter(), [list([true, false].map(bool))]);
    for engine in ENGINES {
        let steps = |clock| sort(&module, &input, clock).engine(engine).pure(true).data().unwrap().steps;
        assert_eq!([steps(1_000_000_000_000), steps(u128::MAX)], [steps(3); 2]);
    }
}

#[test]
fn a_run_whose_bound_is_too_high_does_not_start() {
    let (module, input) = (sorter(), [list([bool(true)])]);
    let bound = sort(&module, &input, 2).measures().unwrap().bound;
    assert!(sort(&module, &input, 2).max_steps(bound.clone()).data().is_ok());
    let (maximum, mut watcher) = (&bound - 1_u8, |_| panic!("the run started"));
    let refusal = sort(&module, &input, 2).max_steps(maximum.clone()).watch(&mut watcher).data().unwrap_err();
    assert_eq!(refusal, RunError::BoundTooHigh { bound, maximum });
}

#[test]
fn a_result_that_is_not_data_is_refused() {
    let results = [
        ("λa b. a b", RunError::NotData),
        ("λk. k (λx. x)", RunError::NotData),
        ("λl r. r l", RunError::NotData),
        ("λl r. l (λx. r x x')", RunError::NotData),
        ("λa b c. a (λx. x)", RunError::NotData),
        ("λx. #+1", RunError::NotData),
        ("λk. let k (λx. x) (λx. x) be !y in y", RunError::NotData),
        ("!(λx. x)", RunError::NotData),
        ("#2", RunError::NotData),
        ("#add #+1", RunError::NotData),
        ("left (λx. x) ⊗ stuck", RunError::ClockRanOut),
        ("let stuck be !x in left x", RunError::ClockRanOut),
        ("#mul #+0 (#div stuck #+1)", RunError::ClockRanOut),
    ];
    for (term, expected) in results {
        let module = module(&format!("def x' = λx. x  def main = {term}"));
        for engine in ENGINES {
            assert_eq!(run(&module, "main").engine(engine).data().unwrap_err(), expected, "{term} {engine:?}");
        }
    }
}

#[test]
fn stuck_does_no_harm_where_it_is_erased() {
    let module = module("def main = (λunused. #+1) (stuck #+2)");
    for engine in ENGINES {
        assert_eq!(run(&module, "main").engine(engine).data().unwrap().value.pieces(), [Piece::Word(1)]);
    }
}

#[test]
fn live_data_is_held_to_the_memory_limit() {
    let limit = 1 << 20;
    let terms = [
        "#999999999999 !(λrest. right rest) stuck",
        "#999999999999 !(λx. #add x #+1) #+0",
        "#999999999999 !(λnext x. next (left x)) stuck (λx. x)",
    ];
    for term in terms {
        let module = module(&format!("def main = {term}"));
        for engine in ENGINES {
            let limited = || run(&module, "main").engine(engine).memory_limit(limit);
            assert_eq!(limited().normal_form().unwrap_err(), RunError::OutOfMemory { limit }, "{term} {engine:?}");
            assert_eq!(limited().pure(true).data().unwrap_err(), RunError::OutOfMemory { limit }, "{term} {engine:?}");
        }
    }
}

#[test]
fn what_is_erased_is_freed() {
    // Each round drops a closure that holds a shared box, and a numeral that it has begun to unroll.
    let round = "λnext. let !#+1 be !a in let !(left a) be !b in let #9 !(λrest x. x) (b b) next be again in again";
    let module = module(&format!("def main = #20000 !({round}) (λx. x)"));
    for engine in ENGINES {
        let outcome = run(&module, "main").engine(engine).memory_limit(1 << 16).normal_form().unwrap();
        assert!(outcome.steps > 100_000);
    }
}

#[test]
fn a_watcher_sees_progress_and_can_cancel() {
    let module = module("def main = #999999999999 !(λx. x) stuck");
    for engine in ENGINES {
        let mut seen = Vec::new();
        let mut watcher = |steps| {
            seen.push(steps);
            if steps > 150_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let error = run(&module, "main").engine(engine).watch(&mut watcher).normal_form().unwrap_err();
        assert_eq!(error, RunError::Cancelled);
        assert!(seen.len() >= 3 && seen.is_sorted(), "{seen:?}");
    }
}
