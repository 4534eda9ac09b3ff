//! Each native word operation against its term, and both against Rust's arithmetic.

use num_bigint::BigUint;
use proptest::prelude::Rng;
use soft_runtime::{Data, Engine, Piece, WellFormed, WordOp};

use crate::generate::{rng, seeds};
use crate::paper::Pseudo;
use crate::{ENCODINGS, ENGINES, bool, data, folded, list, module, run, show};

const EDGES: [i64; 7] = [0, 1, -1, 3, 1 << 32, i64::MAX, i64::MIN];

fn expected(operation: WordOp, a: i64, b: i64) -> Data {
    let (a, b) = (i128::from(a), i128::from(b));
    let word = |value: i128| data([Piece::Word(value as i64)]);
    let places = if (0..64).contains(&b) { b } else { 64 };
    match operation {
        WordOp::Add => word(a + b),
        WordOp::Subtract => word(a - b),
        WordOp::Multiply => word(a * b),
        WordOp::Divide => word(a.checked_div(b).unwrap_or(0)),
        WordOp::Remainder => word(a.checked_rem(b).unwrap_or(a)),
        WordOp::Equal => data(bool(a == b)),
        WordOp::NotEqual => data(bool(a != b)),
        WordOp::Less => data(bool(a < b)),
        WordOp::LessOrEqual => data(bool(a <= b)),
        WordOp::Greater => data(bool(a > b)),
        WordOp::GreaterOrEqual => data(bool(a >= b)),
        WordOp::Compare => data((a >= b).then_some(Piece::Right).into_iter().chain(bool(a > b))),
        WordOp::And => word(a & b),
        WordOp::Or => word(a | b),
        WordOp::Xor => word(a ^ b),
        WordOp::Not => word(-1 - a),
        WordOp::ShiftLeft => word(a << places),
        WordOp::ShiftRight => word(a >> places),
        WordOp::Copy | WordOp::Box => data([Piece::Pair, Piece::Word(a as i64), Piece::Word(a as i64)]),
    }
}

/// A function of two words whose result is data.
fn function(operation: WordOp) -> String {
    match operation {
        WordOp::Copy => "λa b. #copy a".into(),
        WordOp::Not => "λa b. #not a".into(),
        WordOp::Box => "λa b. let #box a be !x in x ⊗ x".into(),
        _ => format!("#{}", operation.name()),
    }
}

#[test]
fn native_operations_agree_with_their_terms_and_are_charged_at_least_their_steps() {
    let mut rng = rng(0);
    let mut random = || rng.next_u64() as i64 >> (rng.next_u32() % 64);
    let mut operands: Vec<_> = EDGES.iter().flat_map(|&a| EDGES.map(|b| (a, b))).collect();
    operands.extend(seeds(20).map(|_| (random(), random())));
    operands.extend([2, 4, 8, 16, 32, 45, 63, 64, 128].map(|places| (random(), places)));
    for operation in WordOp::ALL {
        let module = module(&format!("def main = {}", function(operation)));
        for &(a, b) in &operands {
            let arguments = [a, b].map(|word| data([Piece::Word(word)]));
            let run = || run(&module, "main").arguments(&arguments);
            let pure = run().pure(true).data().unwrap();
            assert_eq!(folded(&pure.value), expected(operation, a, b), "{operation:?} {a} {b}");
            for engine in ENGINES {
                let native = run().engine(engine).data().unwrap();
                assert_eq!(native.value, expected(operation, a, b), "{operation:?} {a} {b} {engine:?}");
                assert!(pure.steps <= native.steps && BigUint::from(native.steps) < native.measures.bound);
            }
        }
    }
}

#[test]
fn an_operation_on_something_else_is_its_term() {
    let terms = [
        "λx. #add x #+1",
        "λx. #lt #+1 (#copy x)",
        "λb. #eq (let b be !x in x #+3) #+1",
        "#eq (let #+5 be low ⊗ high in low ⊗ high) #+5",
        "#sub #+7 (let #+5 be low ⊗ high in high ⊗ low)",
        "#add (λk. #+1) stuck",
        "#copy !stuck",
        "#box (let (λx. x) be !y in y)",
        "let #compare #+1 be !x in x",
    ];
    for term in terms {
        let module = module(&format!("def main = {term}"));
        let normal_form = |engine, is_pure| run(&module, "main").engine(engine).pure(is_pure).normal_form().unwrap();
        let expected = Pseudo::of_fragment(&normal_form(Engine::Reference, true).value);
        for engine in ENGINES {
            assert!(Pseudo::of_fragment(&normal_form(engine, false).value) == expected, "{term} {engine:?}");
        }
    }
}

#[test]
fn an_operation_on_stuck_is_stuck() {
    for operation in WordOp::ALL {
        let is_binary = operation.arity() == 2;
        for operands in ["stuck #+0"].into_iter().chain(is_binary.then_some("#+0 stuck")) {
            let module = module(&format!("def main = ({}) {operands}", function(operation)));
            let error = run(&module, "main").pure(true).data().unwrap_err();
            assert_eq!(error, soft_runtime::RunError::ClockRanOut, "{operation:?} {operands}");
        }
    }
}

#[test]
fn the_reference_reducer_sorts_and_multiplies_with_no_native_arithmetic() {
    let by_order = "def comp = λa b. let #copy a be a ⊗ a' in let #copy b be b ⊗ b' in
        case #le a' b' of | left u -> b ⊗ a | right u -> a ⊗ b end  def build =";
    let text = ENCODINGS.replace("def comp ", "def comp_bool ").replace("def build =", by_order)
        + "def sorted = sort !#4 (build #4 (cons #+3 (cons #-1 (cons #+2 nil))))  def product = #mul #+6 #+7";
    let pure = module(&WellFormed::check(&module(&text)).unwrap().expand().unwrap().to_string());
    let reference = |entry| run(&pure, entry).engine(Engine::Reference);
    assert_eq!(folded(&reference("sorted").data().unwrap().value), list([-1, 2, 3].map(|word| [Piece::Word(word)])));
    assert_eq!(show(&reference("product").normal_form().unwrap().value), "#+42");
}
