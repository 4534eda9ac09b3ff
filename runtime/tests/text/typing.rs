//! What the type checker accepts.

use std::fmt::Write;

use soft_runtime::{check_types, read};

use crate::{ENCODINGS, module, report};

#[track_caller]
fn assert_typed(text: &str) {
    let (module, positions) = read(text).unwrap();
    if let Err(error) = check_types(&module) {
        panic!("{}", report(text, error.range(&positions), &error.to_string()));
    }
}

/// The encodings with these signatures, and the abbreviations that they need.
fn encodings_with(signatures: &[(&str, &str)]) -> String {
    let types = "type Bool = 1 ⊕ 1  type L a = μX. 1 ⊕ a ⊗ X  type Tree a = 1 ⊕ Tree a ⊗ a ⊗ Tree a\n";
    signatures.iter().fold(format!("{types}{ENCODINGS}"), |text, (name, signature)| {
        assert!(text.contains(&format!("def {name} =")), "{name}");
        text.replace(&format!("def {name} ="), &format!("def {name} : {signature} ="))
    })
}

const LIBRARY: [(&str, &str); 15] = [
    ("unit", "1"),
    ("false", "Bool"),
    ("true", "Bool"),
    ("nil", "L a"),
    ("cons", "a ⊸ L a ⊸ L a"),
    ("leaf", "Tree a"),
    ("node", "Tree a ⊸ a ⊸ Tree a ⊸ Tree a"),
    ("build", "∀a. N ⊸ a ⊸ N[a]"),
    ("Iter", "∀a b. !(b ⊸ b) ⊸ b ⊸ N[a] ⊸ a ⊗ b"),
    ("It", "∀a b. !(b ⊸ b) ⊸ (a ⊸ b) ⊸ N[a] ⊸ b"),
    ("with", "∀a b e. (e ⊸ a) ⊸ (e ⊸ b) ⊸ e ⊸ a & b"),
    ("first", "a & b ⊸ a"),
    ("second", "a & b ⊸ b"),
    ("copy_bool", "Bool ⊸ Bool ⊗ Bool"),
    ("box_bool", "Bool ⊸ !Bool"),
];

const LOOPS: [(&str, &str); 10] = [
    ("insert", "Bool ⊸ N[L Bool] ⊸ L Bool"),
    ("sort", "!N ⊸ N[L Bool] ⊸ L Bool"),
    ("map", "!(a ⊸ b) ⊸ N[L a] ⊸ L b"),
    ("reverse", "N[L a] ⊸ L a"),
    ("mirror", "N[Tree a] ⊸ Tree a"),
    ("even", "N[L a] ⊸ Bool"),
    ("copy_list", "N[L Bool] ⊸ L Bool ⊗ L Bool"),
    ("box_list", "N[L Bool] ⊸ !(L Bool)"),
    ("sort_example", "L Bool"),
    ("capture_example", "L (L Bool)"),
];

#[test]
fn the_encodings_have_their_types() {
    assert_typed(&encodings_with(&[&LIBRARY[..], &LOOPS[..]].concat()));
}

#[test]
fn no_loop_has_the_type_of_another() {
    for (name, own) in LOOPS {
        for (_, other) in LOOPS.into_iter().filter(|&(_, other)| other != own) {
            let signatures = LOOPS.map(|entry| if entry.0 == name { (name, other) } else { entry });
            let module = module(&encodings_with(&[&LIBRARY[..], &signatures[..]].concat()));
            assert_eq!(check_types(&module).unwrap_err().definition(), module.find(name), "{name} : {other}");
        }
    }
}

#[test]
fn definitions_without_signatures_are_checked_at_each_use() {
    assert_typed("def omega = λx. let x be !y in y y");
    assert_typed("def id = λx. x  def f : 1 ⊗ (N ⊸ N) = id ⊗ id id");
    assert_typed(&encodings_with(&[("sort_result", "L Bool"), ("mirror_result", "Tree Bool"), ("not", "Bool ⊸ Bool")]));
}

#[test]
fn derived_types_are_their_expansions() {
    for (derived, expansion) in [
        ("1", "∀r. r ⊸ r"),
        ("a ⊗ b", "∀r. (a ⊸ b ⊸ r) ⊸ r"),
        ("a ⊕ b", "∀r. (a ⊸ r) ⊸ (b ⊸ r) ⊸ r"),
        ("∃b. a ⊗ b", "∀r. (∀b. a ⊗ b ⊸ r) ⊸ r"),
        ("a & b", "∀r. (∀e. (e ⊸ a) ⊸ (e ⊸ b) ⊗ e ⊸ r) ⊸ r"),
        ("N", "∀r. !(r ⊸ r) ⊸ r ⊸ r"),
        ("N[a]", "∀r. !(r ⊸ r) ⊸ r ⊸ a ⊗ r"),
        ("Char", "Int"),
        ("μX. a ⊸ X", "a ⊸ μY. a ⊸ a ⊸ Y"),
    ] {
        for (from, to) in [(derived, expansion), (expansion, derived)] {
            assert_typed(&format!("def f : ({from}) ⊸ ({to}) = λx. x  def g : !({from}) ⊸ !({to}) = λx. x"));
        }
    }
}

#[test]
fn derived_forms_and_their_expansions_mix() {
    assert_typed(
        "def pair : a ⊸ b ⊸ a ⊗ b = λa b k. k a b
         def swap : a ⊗ b ⊸ b ⊗ a = λp. p (λa b. b ⊗ a)
         def spelled : a ⊸ ∀r. (a ⊸ 1 ⊸ r) ⊸ r = λa. a ⊗ λx. x
         def shared : 1 ⊕ 1 ⊸ N ⊸ N ⊕ N = λb n. b (λu m. left m) (λu m l r. r m) n
         def pack : ∃s. s ⊗ (s ⊸ Int) = λk. k (#+1 ⊗ #add #+2)
         def unpack : Int = pack (λp. let p be s ⊗ f in f s)",
    );
}

#[test]
fn what_the_logic_allows() {
    assert_typed(
        "def multiplex : !A ⊸ A ⊗ A ⊗ A = λx. let x be !y in y ⊗ y ⊗ y
         def weaken : A ⊸ 1 = λx y. y
         def promote : !(A ⊸ B) ⊸ !A ⊸ !B = λf x. let f be !g in let x be !y in !(g y)
         def each_at_its_own_type : !1 ⊸ Int ⊗ N = λf. let f be !g in g #+1 ⊗ g #1
         def self_application : !(μX. X ⊸ a) ⊸ a = λx. let x be !y in y y
         def words : Int ⊸ !Int ⊗ (1 ⊕ 1 ⊕ 1) = λn. let #copy n be a ⊗ b in #box a ⊗ #compare b #'c'",
    );
}

#[test]
fn quantifiers_are_impredicative() {
    assert_typed(
        "type L a = 1 ⊕ a ⊗ L a
         def id : a ⊸ a = λx. x
         def const : a ⊸ b ⊸ a = λx y. x
         def single : a ⊸ L a = λx. right (x ⊗ left id)
         def get : a ⊗ b ⊸ a = λp. let p be a ⊗ b in a
         def ids : L (∀a. a ⊸ a) = single id
         def numerals : L N = single (λs x. x)
         def zero : N = const id
         def instance : (∀a. a ⊸ a) ⊗ 1 ⊸ Int ⊸ Int = λp. get p
         def late : N = let λs x. x be n in n",
    );
}

#[test]
fn a_file_may_declare_the_built_in_names() {
    assert_typed("type N = ∀a. !(a ⊸ a) ⊸ a ⊸ a  type Int = 1  def n : N = #2  def i : Int = λx. x");
}

#[test]
fn abbreviations_are_never_written_out() {
    let mut text = "type T0 a = a  type U0 a = a\n".to_string();
    for (level, below) in (1..=200).zip(0..) {
        writeln!(text, "type T{level} a = T{below} a ⊗ T{below} a  type U{level} a = U{below} a ⊗ U{below} a").unwrap();
    }
    assert_typed(&format!("{text} def f : T200 a ⊸ U200 a = λx. x"));
    assert!(check_types(&module(&format!("{text} def f : T200 a ⊸ U199 a = λx. x"))).is_err());
}

#[test]
fn abbreviations_may_be_mutually_recursive() {
    assert_typed(
        "type Rose a = a ⊗ Forest a  type Forest a = 1 ⊕ Rose a ⊗ Forest a  type L a = μX. 1 ⊕ a ⊗ X
         def f : Rose a ⊸ μR. a ⊗ L R = λx. x",
    );
}

#[test]
fn deep_terms_are_checked() {
    const DEPTH: usize = 30_000;
    let nest = |open: &str, middle, close: &str| format!("{}{middle}{}", open.repeat(DEPTH), close.repeat(DEPTH));
    let [list, pure, lets, lambdas] = [
        nest("right (#+1 ⊗ ", "left (λx. x)", ")"),
        nest("λl r. r (λk. k #+1 (", "λl r. l (λx. x)", "))"),
        nest("let x ⊗ #+1 be x in ", "stuck", ""),
        nest("λx. ", "stuck", ""),
    ];
    assert_typed(&format!(
        "type L = 1 ⊕ Int ⊗ L  def a : L = {list}  def b : L = {pure}  def c : 1 = λx. {lets}
         def d : μX. 1 ⊸ X = {lambdas}"
    ));
}
