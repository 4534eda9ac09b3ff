//! Time follows the work that is done, and memory follows live data.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::{bits, data, module, optimised};
use crate::engines::compiled::interrupt::{Interrupt, Unsupported};
use crate::{Data, Run, RunError};

fn ones(length: usize) -> [Data; 1] {
    [data(&bits(&"1".repeat(length)))]
}

fn steps(clock: u64, entry: &str, length: usize) -> u64 {
    optimised(&module(clock, ""), entry, &ones(length)).unwrap().1
}

#[test]
fn idle_rounds_are_skipped_and_charged() {
    let [short, long, longer] = [10, 1_000_000_000_010, 2_000_000_000_010].map(|clock| steps(clock, "run_reverse", 3));
    assert!(long - short > 1_000_000_000_000);
    assert_eq!(longer - long, long - short);
}

#[test]
fn a_clock_may_be_longer_than_a_word() {
    let module = module(BigUint::from(10_u8).pow(30), "");
    for entry in ["run_reverse", "run_sort"] {
        assert_eq!(optimised(&module, entry, &ones(3)).unwrap().0, ones(3)[0]);
    }
}

#[test]
fn a_copy_takes_the_same_steps_at_any_size_that_its_clock_just_covers() {
    assert_eq!(steps(11, "run_copy", 10), steps(1001, "run_copy", 1000));
    let tree = |nodes: usize| [data(&format!("{}lu", "rplupru".repeat(nodes)))];
    let steps = |nodes| optimised(&module(2 * nodes + 1, ""), "run_copy_tree_only", &tree(nodes)).unwrap().1;
    assert_eq!(steps(10), steps(1000));
    let rose = |kids: usize| [data(&format!("plu{}lu", "rpplulu".repeat(kids)))];
    let steps = |kids| optimised(&module(3 * kids + 2, ""), "run_copy_rose", &rose(kids)).unwrap().1;
    assert_eq!(steps(10), steps(1000));
}

#[test]
fn long_values_are_built_copied_called_and_freed_without_the_native_stack() {
    const LENGTH: usize = 200_000;
    let module = module(LENGTH + 1, "def run_drop = λl. let run_map l be unused in unit");
    for entry in ["run_copy_often", "run_difference"] {
        assert!(optimised(&module, entry, &ones(LENGTH)).unwrap().0 == ones(LENGTH)[0]);
    }
    assert_eq!(optimised(&module, "run_drop", &ones(LENGTH)).unwrap().0, data("u"));
}

#[test]
fn a_long_literal_is_compiled() {
    const LENGTH: usize = 20_000;
    let main = format!("def main = run_reverse {}nil{}", "(cons true ".repeat(LENGTH), ")".repeat(LENGTH));
    assert!(optimised(&module(LENGTH + 1, &main), "main", &[]).unwrap().0 == ones(LENGTH)[0]);
}

#[test]
fn garbage_is_freed_as_the_run_goes() {
    let round = "λl. let run_copy l be a ⊗ b in let run_capture tft a be unused in run_difference (run_sort b)";
    let module = module(20_u8, &format!("def main = λl. #20000 !({round}) l"));
    let arguments = ones(5);
    let outcome = Run::new(&module, module.find("main").unwrap()).arguments(&arguments).memory_limit(200_000).data();
    assert!(outcome.is_ok_and(|outcome| outcome.is_optimised && outcome.value == arguments[0]));
}

#[test]
fn the_memory_limit_stops_a_growing_heap_and_a_growing_stack() {
    let on_the_stack = "#1000000000 !(λrec b. case b of | left u -> true | right u -> not (rec true) end) stuck true";
    for main in ["#1000000000 !(cons true) nil", on_the_stack] {
        let module = module(0_u8, &format!("def main = {main}"));
        let outcome = Run::new(&module, module.find("main").unwrap()).memory_limit(1 << 22).data();
        assert_eq!(outcome.unwrap_err(), RunError::OutOfMemory { limit: 1 << 22 });
    }
}

#[test]
fn a_watcher_can_cancel_a_loop() {
    let module = module(0_u8, "def main = #1000000000000000 !(#add #+1) #+0");
    let mut watcher = |steps| if steps > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let outcome = Run::new(&module, module.find("main").unwrap()).watch(&mut watcher).data();
    assert_eq!(outcome.unwrap_err(), RunError::Cancelled);
}

#[test]
fn definitions_that_double_are_called_and_not_inlined() {
    let doubling = |level| format!("def f{} = λb. f{level} (f{level} b)\n", level + 1);
    let terms = module(0_u8, &format!("def f0 = #add #+3\n{}", (0..20).map(doubling).collect::<String>()));
    let word = |word| Data::new(vec![crate::Piece::Word(word)]).unwrap();
    assert_eq!(optimised(&terms, "f20", &[word(1)]).unwrap().0, word(1 + (3 << 20)));
}

#[test]
fn data_that_doubles_with_each_definition_is_given_up() {
    let doublings: String = (0..60).map(|level| format!("def d{} = d{level} ⊗ d{level}\n", level + 1)).collect();
    let result = optimised(&module(0_u8, &format!("def d0 = unit\n{doublings}")), "d60", &[]);
    assert!(matches!(result, Err(Interrupt::GaveUp(Unsupported::TooLarge))), "{result:?}");
}
