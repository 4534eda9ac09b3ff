//! Measures and expansion, on known terms and on astronomical ones.

use num_bigint::BigUint;
use soft_runtime::{Measures, Piece, TooLarge, WellFormed};

use crate::{ENCODINGS, list, module, run};

fn measures_of(text: &str) -> Result<Measures, TooLarge> {
    Ok(WellFormed::check(&module(text)).unwrap().measures()?.pop().unwrap())
}

/// `count` definitions, each of which is `pattern` with the one before it for `@`.
fn chain(first: &str, pattern: &str, count: usize) -> String {
    let link = |index| format!("def d{} = {}\n", index + 1, pattern.replace('@', &format!("d{index}")));
    format!("def d0 = {first}\n{}", (0..count).map(link).collect::<String>())
}

#[test]
fn certificates() {
    let terms = ["λx. x", "!(λx. x)", "#3", "#+7", "#add", "#mul", "#div", "#lt", "#copy", "#box", "sort_example"];
    let certificate = |term| {
        let measures = measures_of(&format!("{ENCODINGS} def main = {term}")).unwrap();
        let Measures { size, depth, rank, weight, bound, .. } = &measures;
        let (cubic, by_size) = (measures.cubic_bound(), measures.size_bound());
        format!("{term}\n  size {size}, depth {depth}, rank {rank}, weight {weight}\n  {bound}; {cubic}; {by_size}\n")
    };
    insta::assert_snapshot!(terms.map(certificate).concat());
}

#[test]
fn definitions_and_numerals_are_weighed_without_being_expanded() {
    assert_eq!(measures_of(&chain("λx. x", "@ @", 200)).unwrap().bound, BigUint::from(2_u8).pow(201));
    assert_eq!(measures_of(&chain("#2", "!@", 200)).unwrap().bound, BigUint::from(2_u8).pow(200) * 7_u8 - 1_u8);
    let n = BigUint::from(10_u8).pow(30);
    assert_eq!(measures_of(&format!("def main = !#{n}")).unwrap().bound, &n * (&n + 4_u8) + 1_u8);
}

#[test]
fn arguments_and_the_clock_weigh_what_their_terms_do() {
    let module =
        module("def clock = #0  def f = λa b. !clock  def whole = (λa b. !#9) (right (#+5 ⊗ left λx. x)) (left λx. x)");
    let arguments = [list([[Piece::Word(5)]]), list::<[Piece; 0]>([])];
    let call = run(&module, "f").arguments(&arguments).clock(module.find("clock").unwrap(), 9_u8.into());
    assert_eq!(call.measures(), run(&module, "whole").measures());
}

#[test]
fn astronomical_bounds_are_refused() {
    let nested = format!("def main = {}#1{}{}", "!(".repeat(400), "0".repeat(1000), ")".repeat(400));
    assert_eq!(measures_of(&nested), Err(TooLarge::Bound("main".into())));
    assert!(matches!(measures_of(&chain("stuck", "!@", 20_000)), Err(TooLarge::Weights(_))));
}

#[test]
fn expansion_is_linear_and_keeps_the_measures() {
    let original = module(&format!("{} def word_add = #add d60 #'é' #12", chain("#div #-7 #+2", "@ @", 60)));
    let pure = WellFormed::check(&original).unwrap().expand().unwrap().to_string();
    assert!(pure.len() < 20_000, "{}", pure.len());
    assert_eq!(run(&module(&pure), "word_add").measures(), run(&original, "word_add").measures());
}

#[test]
fn long_numerals_are_not_expanded() {
    for numeral in ["#999999999999", "#99999999999999999999999999"] {
        let module = module(&format!("def clock = {numeral}"));
        assert_eq!(WellFormed::check(&module).unwrap().expand().unwrap_err(), TooLarge::Numerals("clock".into()));
    }
}
