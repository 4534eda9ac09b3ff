//! What the type checker refuses, and how it says so.

use std::fmt::Write;

use insta::assert_snapshot;
use soft_runtime::{check_types, read};

use crate::{gallery, module, report};

fn refusal(source: &str) -> String {
    let (module, positions) = read(source).expect(source);
    let error = check_types(&module).expect_err(source);
    report(source, error.range(&positions), &error.to_string())
}

#[test]
fn what_the_logic_forbids() {
    let sources = [
        "def contract : !A ⊸ !A ⊗ !A = λx. x ⊗ x",
        "def contract : !A ⊸ !A ⊗ !A = λx. let x be !y in !y ⊗ !y",
        "def contract : !A ⊸ !A ⊗ !A = λx. let x be !y in y ⊗ y",
        "def dig : !A ⊸ !!A = λx. !x",
        "def dig : !A ⊸ !!A = λx. let x be !y in !!y",
        "def dig : !A ⊸ !!A = λx. let x be !y in !y",
        "def box : A ⊸ !A = λx. !x",
        "def box : A ⊸ !A = λx. x",
        "def successor : N ⊸ N = λn s x. s (n s x)",
        "def successor : N ⊸ N = λn s x. let s be !f in f (n !f x)",
        "def successor : N ⊸ N = λn s x. let s be !f in f (n f x)",
        "def both : a & b ⊸ a ⊗ b = λw. let w be f ⊗ g ⊗ e in f e ⊗ g e",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn terms_of_the_wrong_type() {
    let sources = [
        "def f : a ⊸ b = λx. x",
        "def f : !a = λx. x",
        "def f : a ⊸ a = !stuck",
        "def f : a ⊕ b = stuck ⊗ stuck",
        "def f : a ⊗ b = left stuck",
        "def f : a ⊸ a = λx. x stuck",
        "def f : !(a ⊸ b) ⊸ a ⊸ b = λf x. f x",
        "def f : !a ⊸ a = λx. x",
        "def f : a ⊸ a = λx. let x be !y in y",
        "def f : a ⊕ b ⊸ a = λx. let x be y ⊗ z in y",
        "def f : a ⊗ b ⊸ a = λx. case x of | left y -> y | right z -> stuck end",
        "def f : a ⊕ b ⊸ a = λx. case x of | left y -> y | right z -> z end",
        "def f : Int = #add #+1 #2",
        "def f : Int = #add #+1",
        "def f : ∀a. a ⊸ ∀a. a = λx. x",
        "def f : !1 ⊸ !(a ⊸ a) = λx. x",
        "type L a = μX. 1 ⊕ a ⊗ X\ndef f : L Int ⊸ L N = λl. l",
        "def twice = λx. x ⊗ #+2\ndef f : Int ⊗ N = twice #+1",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn variables_that_escape() {
    let sources = [
        "def f : (∃s. s ⊗ s) ⊸ 1 = λp. let p (λx. x) be y in stuck",
        "def f : a & b ⊸ 1 = λw. let (let w be f ⊗ g ⊗ e in e) be e in stuck",
        "def cast : (∀a. b ⊸ a) ⊸ 1 = stuck\ndef f : 1 = cast (λx. x)",
        "def f : a ⊸ b ⊸ a & b = λa b. (λe. e) ⊗ (λe. e) ⊗ a",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn types_that_mean_nothing() {
    let sources = [
        "def f : List a = stuck",
        "def f : Bool = stuck",
        "type L a = 1 ⊕ a\ndef f : L = stuck",
        "def f : N a = stuck",
        "def f : ∀F. F a = stuck",
        "type T = 1\ntype T = N",
        "type T = a ⊸ a",
        "def f : μX. X = stuck",
        "def f : μX. ∀a. μY. X = stuck",
        "type Same a = a\ntype T = Same U\ntype U = T",
        "type Perfect a = a ⊕ Perfect (a ⊗ a)",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn an_unknown_is_not_solved_by_a_disguise_of_itself() {
    let text = "type Same a = a  def wrap : (a ⊸ Same a) ⊸ a ⊸ a = λf. f  def f : Int ⊸ N = λx. wrap (λy. y) x";
    assert_eq!(check_types(&module(text)).unwrap_err().to_string(), "this has type `Int`, but `N` is expected");
}

#[test]
fn work_that_doubles_at_each_line_is_cut_short() {
    let mut types = "type T0 a = a ⊗ a  type U0 a = a ⊗ a\n".to_string();
    let mut terms = "def d0 = λx. x\n".to_string();
    for (level, below) in (1..=60).zip(0..) {
        writeln!(types, "type T{level} a = T{below} (T{below} a)  type U{level} a = U{below} (U{below} a)").unwrap();
        writeln!(terms, "def d{level} = λx. d{below} (d{below} x)").unwrap();
    }
    let message = |text: String| check_types(&module(&text)).unwrap_err().to_string();
    assert_eq!(message(types + "def f : T60 a ⊸ U60 a = λx. x"), "the types in `f` are too large to check");
    assert_eq!(
        message(terms + "def f : 1 = d60"),
        "the types in `f` are too large to check; give signatures to the definitions that it uses"
    );
}
