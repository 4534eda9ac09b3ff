//! Each rule of formation can fail, and says where.

use soft_runtime::{Definition, Fault, Module, RunError, Term, TermId, WellFormed, read};

use crate::{ENCODINGS, module, run};

/// The term with `[…]` around the variable at fault and `{…}` around its earlier use, and then the message.
fn verdict(term: &str) -> String {
    let mut text = format!("def main = {term}");
    let (module, positions) = read(&text).unwrap();
    let Err(error) = WellFormed::check(&module) else { return format!("{text}\n  is well-formed\n") };
    assert_eq!(run(&module, "main").data().unwrap_err(), RunError::Formation(error.clone()));
    let marked = [(Some(error.at), ['[', ']']), (error.other, ['{', '}'])];
    let ranges = marked.into_iter().filter_map(|(id, marks)| Some((positions.term(id?), marks)));
    let mut marks: Vec<_> = ranges.flat_map(|(at, [open, close])| [(at.start, open), (at.end, close)]).collect();
    marks.sort_unstable();
    marks.into_iter().rev().for_each(|(position, mark)| text.insert(position, mark));
    format!("{text}\n  {error}\n")
}

#[test]
fn the_rules_of_definition_1() {
    let terms = [
        "λx. x x",
        "λx. !x",
        "λb. let b be !x in !(x x)",
        "λb. let b be !x in !(!x)",
        "λb. let b be !x in x !x",
        "λb. let b be !x in !x x",
        "λb. let b be !x in !x ⊗ !x",
        "λb. let b be !x in let !x be !y in x",
        "λb. let b be !x in !(λy. !y)",
        "λb. let b be !x in x (x x)",
        "λb. let b be !x in !(let x be !y in !y)",
        "λp. let p be x ⊗ y in y ⊗ y",
        "λp. let p be x in !x",
        "λs. case s of | left x -> x x | right y -> y end",
        "λs v. case s of | left x -> v | right y -> v end",
        "λs v. case s of | left x -> v | right y -> v end v",
        "λs. case s of | left x -> s | right y -> s end",
        "λs b. let b be !v in case s of | left x -> v v | right y -> y end",
        "λs b. let b be !v in case s of | left x -> v | right y -> v v end",
        "λs b. let b be !v in case s of | left x -> !v | right y -> y end",
        "λs b. let b be !v in case s of | left x -> !v | right y -> !v end",
        "λs b. let b be !v in !(λs. case s of | left x -> v | right y -> v end)",
    ];
    insta::assert_snapshot!(terms.map(verdict).concat());
}

#[test]
fn the_encodings_are_well_formed() {
    let module = module(ENCODINGS);
    let checked = WellFormed::check(&module).unwrap();
    let depth = |name| checked.depth(module.find(name).unwrap());
    assert_eq!(["cons", "insert", "sort", "capture_example"].map(depth), [0, 1, 2, 2]);
}

/// The fault in a module that no text could spell.
fn fault_of(body: impl FnOnce(&mut Module) -> TermId) -> Fault {
    let mut module = Module::default();
    let body = body(&mut module);
    module.define(Definition { name: "main".into(), signature: None, body, comment: None });
    WellFormed::check(&module).unwrap_err().fault
}

#[test]
fn a_variable_must_be_in_the_scope_of_its_one_binder() {
    let escapes = fault_of(|module| {
        let var = module.variable("x");
        let [body, argument] = [Term::Stuck, Term::Var(var)].map(|term| module.add(term));
        let function = module.add(Term::Lambda { var, body });
        module.add(Term::Apply { function, argument })
    });
    assert_eq!(escapes, Fault::Unbound("x".into()));
    let rebound = fault_of(|module| {
        let var = module.variable("x");
        (0..2).fold(module.add(Term::Stuck), |body, _| module.add(Term::Lambda { var, body }))
    });
    assert_eq!(rebound, Fault::BoundTwice("x".into()));
}

#[test]
fn a_term_must_be_a_tree() {
    let shared = fault_of(|module| {
        let part = module.add(Term::Stuck);
        module.add(Term::Pair(part, part))
    });
    let cyclic = fault_of(|module| {
        let whole = module.add(Term::Stuck);
        module.replace(whole, Term::Bang(whole));
        whole
    });
    assert_eq!([shared, cyclic], [Fault::NotATree, Fault::NotATree]);
}

#[test]
fn a_definition_uses_only_earlier_ones_of_its_own_module() {
    let other = module("def first = stuck  def second = λx y z. #3");
    let [first, second] = ["first", "second"].map(|name| other.find(name).unwrap());
    assert_eq!(fault_of(|module| module.add(Term::Def(first))), Fault::NotYetDefined("main".into()));
    assert_eq!(fault_of(|module| module.add(Term::Def(second))), Fault::Foreign);
    assert_eq!(fault_of(|_| other[second].body), Fault::Foreign);
    assert_eq!(fault_of(|module| module.add(other[other[second].body])), Fault::Foreign);
    assert_eq!(fault_of(|module| module.add(Module::default().numeral(1_u8.into()))), Fault::Foreign);
}
