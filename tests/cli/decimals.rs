//! `Decimal` against the crate bigdecimal, whose exact results are rounded half to even.

use std::num::NonZero;

use bigdecimal::{BigDecimal, RoundingMode, Zero};
use fastrand::Rng;
use soft::{Limits, Program, Value};

use crate::support::Folder;

const CASES: usize = 5_000;

/// Runs of 0 and 9, and final 5s, are what find faults in carries and ties.
pub fn random_number(random: &mut Rng, most_digits: usize, most_exponent: i64) -> BigDecimal {
    let alphabet = ["0123456789", "0001", "9999998", "05", "059"][random.usize(..5)].as_bytes();
    let length = if random.bool() { most_digits } else { random.usize(1..=most_digits) };
    let digits: String = (0..length).map(|_| char::from(alphabet[random.usize(..alphabet.len())])).collect();
    let exponent = random.i64(-most_exponent..=most_exponent);
    format!("{}{digits}e{exponent}", if random.bool() { "-" } else { "" }).parse().unwrap()
}

pub fn nearest(exact: &BigDecimal) -> BigDecimal {
    exact.with_precision_round(NonZero::new(18).unwrap(), RoundingMode::HalfEven)
}

fn number(value: &Value) -> BigDecimal {
    value.to_string().parse().unwrap()
}

fn run(program: &Program, arguments: &[&dyn ToString]) -> Vec<Value> {
    let arguments: Vec<_> = arguments.iter().map(|it| Value::from_json(&it.to_string()).unwrap()).collect();
    program.run("main", &arguments, &Limits::default()).unwrap().value.parts()
}

#[test]
fn arithmetic_is_the_exact_result_rounded() {
    let source = "def main a b =
      let quotient = if b == Decimal.from_int 0 then b else Decimal.div a b in
      (Decimal.add a b, Decimal.sub a b, Decimal.mul a b, quotient, a < b, a == b)";
    let (program, mut random) = (Program::compile(source).unwrap(), Rng::with_seed(1));
    for _ in 0..CASES {
        let spread = [1, 12, 400][random.usize(..3)];
        let [a, b] = [(); 2].map(|()| random_number(&mut random, 18, spread));
        let results = run(&program, &[&a, &b]);
        // bigdecimal divides to 100 digits, and a quotient that is no tie differs from one within 40.
        let quotient = if b.is_zero() { b.clone() } else { &a / &b };
        let expected = [&a + &b, &a - &b, &a * &b, quotient].map(|exact| nearest(&exact));
        assert_eq!(results[..4].iter().map(number).collect::<Vec<_>>(), expected, "{a} and {b}");
        assert_eq!(results[4..], [Value::from(a < b), Value::from(a == b)], "{a} and {b}");
    }
}

#[test]
fn conversions_round_as_they_say() {
    let source = "def main a places n =
      (Decimal.round a, Decimal.floor a, Decimal.ceiling a, Decimal.round_to places a, Decimal.from_int n)";
    let (program, mut random) = (Program::compile(source).unwrap(), Rng::with_seed(2));
    for _ in 0..CASES {
        let a = random_number(&mut random, 18, 12) * BigDecimal::new(1.into(), 12);
        let (places, n) = (random.i64(-20..30), random.i64(..) >> random.choice([0, 0, 4, 40, 63]).unwrap());
        let modes = [RoundingMode::HalfEven, RoundingMode::Floor, RoundingMode::Ceiling];
        let others = [a.with_scale_round(places, RoundingMode::HalfEven), nearest(&n.into())];
        let expected = [&modes.map(|mode| a.with_scale_round(0, mode))[..], &others].concat();
        assert_eq!(run(&program, &[&a, &places, &n]).iter().map(number).collect::<Vec<_>>(), expected, "{a} {places}");
    }
}

#[test]
fn the_library_reads_and_shows_as_the_command_line_does() {
    let source = "def main (a : Decimal) text = (a, Decimal.show a, Decimal.read text == Some a)";
    let (program, mut random) = (Program::compile(source).unwrap(), Rng::with_seed(3));
    for _ in 0..CASES {
        let (digits, spread) = ([3, 19, 30][random.usize(..3)], [30, 900][random.usize(..2)]);
        let a = random_number(&mut random, digits, spread);
        let text = if random.bool() { a.to_plain_string() } else { a.to_scientific_notation() };
        let results = run(&program, &[&a, &format!("{text:?}")]);
        assert_eq!(number(&results[0]), nearest(&a));
        assert_eq!(results[1..], [Value::from(results[0].to_string()), true.into()], "{text}");
    }
}

#[test]
fn overflow_and_division_by_zero_end_the_run() {
    let folder = Folder::with("main.soft", "def main a b = Decimal.div a b\ndef whole a = Decimal.round a");
    folder.soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        folder.soft(&["run", file, "1", "0.0"]).refuses("divided by zero");
        folder.soft(&["run", file, "1.0e999", "0.1"]).refuses("overflowed");
        folder.soft(&["run", file, "9.9e998", "0.1"]).prints("9.9e999");
        folder.soft(&["run", file, "1.0e-999", "10"]).prints("0.0");
    }
    folder.soft(&["run", "main.soft", "--entry", "whole", "-9223372036854775800.0"]).prints("-9223372036854775800");
    folder.soft(&["run", "main.soft", "--entry", "whole", "9223372036854775810.0"]).refuses("overflowed");
}
