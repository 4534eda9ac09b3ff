//! What the reader accepts, and what it says about the rest.

use insta::assert_snapshot;
use soft_runtime::{Term, check_types, read};

use crate::{ENCODINGS, gallery, module, report};

#[track_caller]
fn assert_same(text: &str, plain: &str) {
    assert_eq!(module(text).to_string(), module(plain).to_string());
}

fn refusal(source: &str) -> String {
    let error = read(source).expect_err(source);
    report(source, error.range, &error.message)
}

#[test]
fn ascii_spellings_mean_the_same_as_symbols() {
    assert_same(
        r"type L a = mu X. 1 + a * X  def f : forall a. (exists b. b) -o N^2[a & a] = \x. let x be a * b in b * a",
        "type L a = μX. 1 ⊕ a ⊗ X  def f : ∀a. (∃b. b) ⊸ N[N[a & a]] = λx. let x be a ⊗ b in b ⊗ a",
    );
    assert_same("def f : L'(A) ⊸ N⁽²⁾[A] ⊸ N⁽⁰⁾[A] = stuck", "def f : L' A ⊸ N[N[A]] ⊸ A = stuck");
}

#[test]
fn spaces_are_needed_only_between_names() {
    assert_same(
        "def f:1⊕1-o 1=λb.case b of|right v → v|left u->u end",
        "def f : 1 ⊕ 1 ⊸ 1 = λb. case b of | left u -> u | right v -> v end",
    );
}

#[test]
fn line_ends_and_odd_spaces_change_nothing() {
    for (from, to) in [("\n", "\r\n"), ("\n", "\r"), (" ", "\t"), (" ", "\u{a0}"), (" ", "\u{202f}")] {
        assert_same(&format!("\u{feff}{}", ENCODINGS.replace(from, to).trim_end()), ENCODINGS);
    }
}

#[test]
fn pure_text_may_use_almost_any_name() {
    let names = [
        "case", "of", "end", "left", "right", "type", "forall", "1", "->", ":", "a:b", "x'", "+", "⊸", "μ", "[a]",
        "a-b", "名前", "'a'", "\"", "%0", "{,}", "N",
    ];
    for name in names {
        let text = format!("def {name} = \\x. x\ndef main = (\\{name} y. y {name} !{name}) {name}\ndef next = {name}");
        let module = module(&text);
        let bodies: Vec<_> = module.definitions().map(|(_, definition)| module[definition.body]).collect();
        let first = module.find(name).expect(name);
        assert!(matches!(bodies[1], Term::Apply { argument, .. } if module[argument] == Term::Def(first)), "{name}");
        assert_eq!(bodies[2], Term::Def(first), "{name}");
    }
}

#[test]
fn a_comment_may_touch_the_name_before_it() {
    assert_same("def a-b = λx. x-- the identity\ndef main = a-b--too", "def a-b = λx. x def main = a-b");
}

#[test]
fn a_later_definition_hides_an_earlier_one() {
    assert_same("def a = λx. x def a = a a def main = a", "def a1 = λx. x def a = a1 a1 def main = a");
}

#[test]
fn constructs_group_as_the_manual_says() {
    let groupings = [
        ("f x !y z", "((f x) (!y)) z"),
        ("f x ⊗ y ⊗ z", "(f x) ⊗ (y ⊗ z)"),
        ("left x ⊗ right y", "(left x) ⊗ (right y)"),
        ("f λa. a x", "f (λa. (a x))"),
        ("x ⊗ let y be !a in a z", "x ⊗ (let y be !a in (a z))"),
        ("let let x be !a in a be !b in b", "let (let x be !a in a) be !b in b"),
        ("let x be a ⊗ b ⊗ c in c", "let x be a ⊗ r in let r be b ⊗ c in c"),
    ];
    for (bare, bracketed) in groupings {
        assert_same(&format!("def t = λf x y z. {bare}"), &format!("def t = λf x y z. {bracketed}"));
    }
}

#[test]
fn positions_cover_what_was_written() {
    let text = "def é : 1 ⊸ 1 = λα. let α be !x in (x  x)";
    let (module, positions) = read(text).unwrap();
    let id = module.find("é").unwrap();
    let Term::Lambda { var, body } = module[module[id].body] else { panic!("not a λ") };
    let Term::LetBang { body: inner, .. } = module[body] else { panic!("not a let") };
    let ranges = [positions.definition(id), positions.signature(id), positions.binder(var), positions.term(body)];
    assert_eq!(ranges.map(|range| &text[range]), ["é", "1 ⊸ 1", "α", "let α be !x in (x  x)"]);
    assert_eq!(&text[positions.term(inner)], "x  x");
}

#[test]
fn errors_in_items() {
    let sources = [
        "main = λx. x",
        "def",
        "def let = λx. x",
        "def f x = x",
        "def f (",
        "def f = λx. x)",
        "def f =\ndef g = f",
        "def f = f",
        "def f = g\ndef g = λx. x",
        "def f = λx. y",
        "def f = 3",
        "def f = λx. “x”",
        "type list = 1",
        "type L (a) = 1",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn errors_in_terms() {
    let sources = [
        "def f = λ. stuck",
        "def f = λx x",
        "def f = \\x -> x",
        "def f = λx^A. x",
        "def f = λx. (x\ndef g = f",
        "def f = λx. (x in",
        "def f = λx. !",
        "def f = λx. let y = x in y",
        "def f = λx. let x in x",
        "def f = λx. let x be (y) in y",
        "def f = λx. let x be ! in x",
        "def f = λx. let x be a ⊗ in a",
        "def f = λx. let x be !y y",
        "def f = λx. case x",
        "def f = λx. case x of | left u -> u end",
        "def f = λx. case x of | left u -> u | left v -> v end",
        "def f = λx. case x of | left u => u",
        "def f = λx. case x of | left u -> u | right v -> v",
        "def f = #plus",
        "def f = #+9223372036854775808",
        "def f = #'ab'",
        "def f = #‘a’",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn errors_in_types() {
    let sources = [
        "def f : = stuck",
        "def f : a -> a = stuck",
        "def f : (a ⊸ a = stuck",
        "def f : ∀. a = stuck",
        "def f : a b = stuck",
        "def f : N[a) = stuck",
        "def f : 1 ⊸ 1\ndef f = λx. x",
    ];
    assert_snapshot!(gallery(&sources, refusal));
}

#[test]
fn the_deepest_types_fit_a_small_stack() {
    let nests =
        [("!", "", 9_999), ("a ⊸ ", "", 9_999), ("μa. a ⊸ ", "", 4_999), ("N[", "]", 2_000), ("(", " ⊗ a)", 2_000)];
    for (open, close, depth) in nests {
        let module = module(&format!("def f : {}a{} = stuck", open.repeat(depth), close.repeat(depth)));
        assert_eq!(check_types(&module), Ok(()));
        assert_same(&module.clone().to_string(), &module.to_string());
    }
}

#[test]
fn oversized_types_and_numerals_are_refused() {
    let message = |text: String| read(&text).unwrap_err().message;
    for (open, close) in [("(", ")"), ("!", ""), ("a ⊸ ", ""), ("∀a. ", ""), ("N[", "]"), ("L (", ")")] {
        let text = format!("def f : {}a{} = stuck", open.repeat(20_000), close.repeat(20_000));
        assert_eq!(message(text), "a type may be at most 10000 levels deep, within at most 2000 brackets");
    }
    assert_eq!(message(format!("def n = #{}", "9".repeat(10_001))), "a numeral may have at most 10000 digits");
}
