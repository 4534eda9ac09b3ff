//! Terms and values far deeper than a thread's stack, in every pass.

use soft_runtime::{Engine, Piece, Strategy, WellFormed};

use crate::{ENCODINGS, ENGINES, bool, list, module, run};

/// Deep enough to overflow a test's stack, and to make a quadratic pass hang. `SOFT_DEPTH` sets another.
fn depth() -> usize {
    std::env::var("SOFT_DEPTH").map_or(30_000, |depth| depth.parse().unwrap())
}

fn nest(open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(depth()), close.repeat(depth()))
}

#[test]
fn deep_terms_are_checked_measured_expanded_and_reduced() {
    let levels = depth() as u64;
    let terms = [
        (nest("λx. ", "x", ""), 0),
        (nest("!(", "stuck", ")"), 0),
        (nest("id (", "stuck", ")"), levels),
        (nest("", "id", " id"), levels),
        (format!("let id be x in {}", nest("let x be x in ", "x", "")), levels + 1),
        (format!("let !id be !x in {}", nest("let !x be !x in ", "x", "")), levels + 1),
        (format!("λx. {}", nest("let x be !x in ", "x", "")), 0),
        (format!("λv. {}", nest("case left id of | right u -> v | left u -> ", "v", " end")), 4 * levels),
    ];
    for (term, steps) in terms {
        let module = module(&format!("def id = λx. x  def main = {term}"));
        let pure = WellFormed::check(&module).unwrap().expand().unwrap();
        for engine in ENGINES {
            assert_eq!(run(&pure, "main").engine(engine).normal_form().unwrap().steps, steps, "{term:.40}");
        }
        let step = run(&module, "main").trace(Strategy::Innermost).unwrap().step().unwrap();
        assert_eq!(step.is_some(), steps > 0);
    }
}

#[test]
fn the_machine_commutes_a_deep_nest_of_lets_in_one_pass() {
    let module = module(&format!("def main = λa. {}", nest("let ", "a", " be !x in x")));
    let outcome = run(&module, "main").normal_form().unwrap();
    assert!(outcome.value.module.show(outcome.value.term, Some(60)).starts_with("λa. let a be !x in let x be !"));
}

#[test]
fn a_long_chain_of_definitions_is_run() {
    let chain: String = (0..depth()).map(|index| format!("def d{} = right d{index}\n", index + 1)).collect();
    let module = module(&format!("def d0 = λx. x\n{chain}"));
    for engine in ENGINES {
        let outcome = run(&module, &format!("d{}", depth())).engine(engine).data().unwrap();
        assert_eq!(outcome.value.pieces().len(), depth() + 1);
    }
}

#[test]
fn long_lists_are_arguments_and_results() {
    let module = module(&format!(
        "{ENCODINGS} def clock = #{}  def reversed = λl. reverse (build clock l)  def dropped = λl. let box_list \
         (build clock l) be !boxed in case boxed of | left u -> false | right cell -> true end",
        depth() + 1
    ));
    let words = || (0..depth() as i64).map(|word| [Piece::Word(word)]);
    let outcome = |entry, input| run(&module, entry).arguments(&[input]).engine(Engine::Fast).pure(false).data();
    assert_eq!(outcome("reversed", list(words())).unwrap().value, list(words().rev()));
    assert_eq!(outcome("dropped", list(words().map(|_| bool(false)))).unwrap().value.pieces(), bool(true));
}
