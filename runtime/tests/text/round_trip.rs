//! Printing and then reading gives the module back, whatever its names and however it nests.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use soft_runtime::{Branch, DefId, Definition, Module, Term, TermId, Type, VarId, WordOp};

use crate::module;

const NAMES: [&str; 16] =
    ["x", "x", "x1", "y", "rest", "let", "case", "end", "type", "", "a b", "--", "a--b", "->", ":", "λ.é"];

/// A term with no binders resolved: a use picks among whatever is in scope.
#[derive(Clone, Debug)]
enum Sketch {
    Use(Index),
    Constant(Term),
    Form(u8, [&'static str; 2], Box<[Sketch; 3]>),
}

fn sketch(pure: bool) -> impl Strategy<Value = Sketch> {
    let constant = prop_oneof![
        any::<i64>().prop_map(Term::Word),
        any::<char>().prop_map(Term::Char),
        select(&WordOp::ALL[..]).prop_map(Term::Operation)
    ];
    let constant = constant.prop_map(move |term| Sketch::Constant(if pure { Term::Stuck } else { term }));
    prop_oneof![4 => any::<Index>().prop_map(Sketch::Use), 1 => constant].prop_recursive(6, 200, 3, move |inner| {
        let names = [select(&NAMES[..]), select(&NAMES[..])];
        (0..if pure { 4 } else { 10_u8 }, names, [inner.clone(), inner.clone(), inner])
            .prop_map(|(form, names, parts)| Sketch::Form(form, names, parts.into()))
    })
}

fn build(module: &mut Module, sketch: &Sketch, scope: &[Term]) -> TermId {
    let term = match sketch {
        Sketch::Use(index) => *index.get(scope),
        Sketch::Constant(term) => *term,
        Sketch::Form(form, names, parts) => {
            let [x, y] = names.map(|name| module.variable(name));
            let mut part = |index: usize, bound: &[VarId]| {
                let scope: Vec<_> = scope.iter().copied().chain(bound.iter().map(|&var| Term::Var(var))).collect();
                build(module, &parts[index], &scope)
            };
            match form {
                0 => Term::Lambda { var: x, body: part(0, &[x]) },
                1 => Term::Apply { function: part(0, &[]), argument: part(1, &[]) },
                2 => Term::Bang(part(0, &[])),
                3 => Term::LetBang { value: part(0, &[]), var: x, body: part(1, &[x]) },
                4 => Term::Let { value: part(0, &[]), var: x, body: part(1, &[x]) },
                5 => Term::Pair(part(0, &[]), part(1, &[])),
                6 => Term::LetPair { value: part(0, &[]), first: x, second: y, body: part(1, &[x, y]) },
                7 => Term::Left(part(0, &[])),
                8 => Term::Right(part(0, &[])),
                _ => Term::Case {
                    value: part(0, &[]),
                    left: Branch { var: x, body: part(1, &[x]) },
                    right: Branch { var: y, body: part(2, &[y]) },
                },
            }
        }
    };
    module.add(term)
}

fn assemble(definitions: &[(&str, Sketch)]) -> Module {
    let mut module = Module::default();
    let mut scope = vec![Term::Stuck];
    for (name, sketch) in definitions {
        let body = build(&mut module, sketch, &scope);
        scope.push(Term::Def(module.define(Definition { name: (*name).into(), signature: None, body, comment: None })));
    }
    module
}

/// A term with de Bruijn levels in place of names.
fn nameless(module: &Module, term: TermId, scope: &[VarId]) -> String {
    let part = |term, bound: &[VarId]| nameless(module, term, &[scope, bound].concat());
    match module[term] {
        Term::Var(var) => format!("{:?}", scope.iter().position(|&bound| bound == var)),
        Term::Lambda { var, body } => format!("(λ {})", part(body, &[var])),
        Term::Apply { function, argument } => format!("({} {})", part(function, &[]), part(argument, &[])),
        Term::Bang(inner) => format!("(! {})", part(inner, &[])),
        Term::LetBang { value, var, body } => format!("(let! {} {})", part(value, &[]), part(body, &[var])),
        Term::Let { value, var, body } => format!("(let {} {})", part(value, &[]), part(body, &[var])),
        Term::Pair(first, second) => format!("(⊗ {} {})", part(first, &[]), part(second, &[])),
        Term::LetPair { value, first, second, body } => {
            format!("(let⊗ {} {})", part(value, &[]), part(body, &[first, second]))
        }
        Term::Left(inner) => format!("(left {})", part(inner, &[])),
        Term::Right(inner) => format!("(right {})", part(inner, &[])),
        Term::Case { value, left, right } => {
            format!("(case {} {} {})", part(value, &[]), part(left.body, &[left.var]), part(right.body, &[right.var]))
        }
        leaf => format!("{leaf:?}"),
    }
}

fn bodies(module: &Module) -> Vec<(DefId, String)> {
    module.definitions().map(|(id, definition)| (id, nameless(module, definition.body, &[]))).collect()
}

fn any_type() -> impl Strategy<Value = Type> {
    let variable = || select(&["a", "β", "x'"][..]).prop_map(String::from);
    let leaf = prop_oneof![Just(Type::One), Just(Type::Named("N".into(), Vec::new())), variable().prop_map(Type::Var)];
    leaf.prop_recursive(5, 40, 2, move |inner| {
        let part = || inner.clone().prop_map(Box::new);
        let connective = select(&[Type::Arrow as fn(_, _) -> _, Type::Tensor, Type::Plus, Type::With][..]);
        let binder = select(&[Type::Forall as fn(_, _) -> _, Type::Exists, Type::Mu][..]);
        prop_oneof![
            3 => (connective, part(), part()).prop_map(|(join, left, right)| join(left, right)),
            1 => (binder, variable(), part()).prop_map(|(bind, name, body)| bind(name, body)),
            1 => part().prop_map(Type::Bang),
            1 => part().prop_map(Type::Clocked),
            1 => prop::collection::vec(inner.clone(), 1..3).prop_map(|arguments| Type::Named("L".into(), arguments)),
        ]
    })
}

/// Whether `text` is a file of the pure grammar, as a reader that knows no other would take it.
fn is_pure(text: &str) -> bool {
    let spaced: String =
        text.chars().flat_map(|c| if "λ.!()=".contains(c) { vec![' ', c, ' '] } else { vec![c] }).collect();
    let tokens: Vec<_> = spaced.split_whitespace().collect();
    let boxes_an_atom = tokens.windows(2).all(|pair| pair[0] != "!" || !["!", "λ", "let", "stuck"].contains(&pair[1]));
    let lets_open_boxes = tokens.windows(2).all(|pair| pair[0] != "be" || pair[1] == "!");
    let has_no_signature = tokens.windows(3).all(|three| three[0] != "def" || three[2] == "=");
    boxes_an_atom && lets_open_boxes && has_no_signature && !text.contains(['|', '*', '⊗', '#']) && !text.contains("--")
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn terms(definitions in prop::collection::vec((select(&NAMES[..]), sketch(false)), 1..4)) {
        let original = assemble(&definitions);
        prop_assert_eq!(bodies(&module(&original.to_string())), bodies(&original), "{}", original);
    }

    #[test]
    fn pure_terms_print_as_pure_text(definitions in prop::collection::vec((select(&NAMES[..]), sketch(true)), 1..4)) {
        let original = assemble(&definitions);
        let text = original.to_string();
        prop_assert!(is_pure(&text), "{}", text);
        prop_assert_eq!(bodies(&module(&text)), bodies(&original), "{}", text);
    }

    #[test]
    fn types(written in any_type()) {
        let module = module(&format!("def f : {written} = stuck"));
        prop_assert_eq!(module[module.find("f").unwrap()].signature.as_ref(), Some(&written));
    }
}
