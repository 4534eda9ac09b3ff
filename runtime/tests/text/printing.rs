//! How modules and terms print.

use insta::assert_snapshot;
use soft_runtime::{Definition, Module, Term};

use crate::{ENCODINGS, gallery, module};

fn printed(source: &str) -> String {
    format!("{}\n---- prints as\n{}", source.trim_end(), module(source))
}

#[test]
fn the_encodings() {
    assert_snapshot!(printed(ENCODINGS));
}

#[test]
fn each_form() {
    let sources = [
        r"def pure = \f x. let (f x) be !y in !(!(y (\z. z))) !stuck",
        r"def literals = #0 #12 #+0 #-7 #'a' #'\n' #'\'' #'é' #'\u{0}' #' ' #compare",
        r"def data = \a b c. (left (right a) * b) * (\x. x) * c",
        "type Rose a = a * L (Rose a)  type L a = mu X. 1 + a * X\n\
         def f : forall a. forall b. (a -o b) -o !!(L a) -o (a + b) * (a & b) -o exists c. N[c] = stuck",
    ];
    assert_snapshot!(gallery(&sources, printed));
}

#[test]
fn names_that_would_capture_or_not_read_back_are_changed() {
    let mut module = Module::default();
    let stuck = module.add(Term::Stuck);
    let x = module.define(Definition { name: "x".into(), signature: None, body: stuck, comment: None });
    let variables = ["x", "y", "y", "in", "a.b c", "", "unused", "unused"].map(|name| module.variable(name));
    let mut body = module.add(Term::Def(x));
    for &var in &variables[..6] {
        let argument = module.add(Term::Var(var));
        body = module.add(Term::Apply { function: body, argument });
    }
    let body = variables.into_iter().rfold(body, |body, var| module.add(Term::Lambda { var, body }));
    module.define(Definition { name: "end".into(), signature: None, body, comment: Some("One.\n\nTwo.\rdef".into()) });
    let expected = "def x = stuck\n\n-- One.\n--\n-- Two.\n-- def\n\
                    def end1 = λx1 y y1 in1 a_b_c _ unused unused. x x1 y y1 in1 a_b_c _\n";
    assert_eq!(module.to_string(), expected);
}

#[test]
fn a_term_is_shown_on_one_line_and_may_be_cut() {
    let module = module("def id = λx. x\ndef main = λf. λy.\n  f (id y)");
    let whole = module[module.find("main").unwrap()].body;
    let Term::Lambda { body: open, .. } = module[whole] else { panic!("not a λ") };
    assert_eq!(module.show(whole, None), "λf y. f (id y)");
    assert_eq!(module.show(whole, Some(14)), "λf y. f (id y)");
    assert_eq!(module.show(whole, Some(8)), "λf y. f…");
    assert_eq!(module.show(open, None), "λy. f (id y)");
}

#[test]
fn deep_terms_read_and_print_in_linear_space() {
    const DEPTH: usize = 30_000;
    let nests = [
        ("(", ")"),
        ("λx. ", ""),
        ("f (", ")"),
        ("(", " f)"),
        ("!(", ")"),
        ("let f be !f in ", ""),
        ("let ", " be !x in x"),
        ("f (λf. ", ")"),
        ("right (f ⊗ ", ")"),
        ("case f of | left u -> u | right f -> ", " end"),
    ];
    for (open, close) in nests {
        let text = format!("def main = λf. {}f{}", open.repeat(DEPTH), close.repeat(DEPTH));
        let printed = module(&text).to_string();
        assert!(printed.len() < 4 * text.len(), "{open}");
        assert!(module(&printed).to_string() == printed, "{open}");
    }
}
