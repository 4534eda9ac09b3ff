//! A result from the optimiser is the normal form.

use super::{bits, data, list, module, optimised};
use crate::engines::compiled::interrupt::{Interrupt, Unsupported};
use crate::{Branch, Data, Engine, Module, Piece, Run, RunError, Term, TermId, WellFormed, WordOp, read};

/// Longer than any of the cases needs.
const LONG: u32 = 12;

fn cases() -> Vec<(&'static str, Vec<Data>)> {
    let tree = "rp rp lu p ru rp lu p lu lu p lu rp lu p ru lu".replace(' ', "");
    let rows = list(["10", "", "0110"].map(bits));
    let on_lists = "sort map reverse even copy number difference functions copy_often orders parity".split(' ');
    let mut cases: Vec<_> = on_lists.map(|entry| (entry, vec![bits("1101")])).collect();
    cases.extend(["mirror", "copy_tree", "copy_tree_only"].map(|entry| (entry, vec![tree.clone()])));
    cases.extend(["lu", "ru"].map(|choice| ("shared", vec![bits("10"), choice.into()])));
    cases.extend([("capture", vec![bits("10"), bits("011")]), ("copy_rows", vec![rows])]);
    let rose = |label: &str, kids: Vec<String>| format!("p{}{}", bits(label), list(kids));
    let roses = [
        rose("1", vec![rose("", vec![rose("01", vec![])]), rose("0", vec![])]),
        rose("", vec![rose("110101", vec![])]),
    ];
    cases.extend(roses.map(|rose| ("copy_rose", vec![rose])));
    cases.push(("copy_short_rows", vec![list(["10", "", "01", "1"].map(bits))]));
    cases.into_iter().map(|(entry, arguments)| (entry, arguments.iter().map(|text| data(text)).collect())).collect()
}

fn reference(module: &Module, entry: &str, arguments: &[Data]) -> Result<Data, RunError> {
    let run = Run::new(module, module.find(entry).unwrap()).arguments(arguments);
    run.engine(Engine::Reference).data().map(|outcome| outcome.value)
}

/// Whether the optimiser gave a result, which must be the reference reducer's.
fn agrees(module: &Module, entry: &str, arguments: &[Data]) -> bool {
    match optimised(module, entry, arguments) {
        Ok((value, _)) => assert_eq!(Ok(value), reference(module, entry, arguments), "{entry} of\n{module}"),
        Err(Interrupt::GaveUp(_)) => return false,
        Err(error) => panic!("{error:?} in {entry} of\n{module}"),
    }
    true
}

#[test]
fn every_length_of_clock_gives_the_normal_form_or_nothing() {
    for clock in 0..=LONG {
        let module = module(clock, "");
        for (entry, arguments) in cases() {
            let gave_result = agrees(&module, &format!("run_{entry}"), &arguments);
            assert!(gave_result || clock < LONG, "gave up on {entry}");
        }
    }
}

#[test]
fn a_copy_is_not_skipped_if_an_inner_clock_is_too_short() {
    let rows = [data(&list(["1", "011"].map(bits)))];
    let result = optimised(&module(LONG, ""), "run_copy_short_rows", &rows);
    assert!(matches!(result, Err(Interrupt::GaveUp(Unsupported::Stuck))), "{result:?}");
}

/// Terms that differ from `term` at its root.
fn mutations(module: &Module, term: TermId) -> Vec<Term> {
    let mut mutations = vec![Term::Stuck, Term::Word(5)];
    mutations.extend(["unit", "nil", "true"].map(|name| Term::Def(module.find(name).unwrap())));
    mutations.extend(match module[term] {
        Term::Left(contents) => Some(Term::Right(contents)),
        Term::Right(contents) => Some(Term::Left(contents)),
        Term::Pair(a, b) => Some(Term::Pair(b, a)),
        Term::Apply { argument, .. } => Some(module[argument]),
        Term::Bang(contents) => Some(module[contents]),
        Term::LetPair { value, first, second, body } => {
            Some(Term::LetPair { value, first: second, second: first, body })
        }
        Term::Case { value, left, right } => Some(Term::Case { value, left: Branch { ..right }, right: left }),
        _ => None,
    });
    mutations
}

#[test]
fn a_mutated_term_gives_the_normal_form_or_nothing() {
    let (mut module, cases) = (module(7_u32, ""), cases());
    let mut compared = 0;
    for (entry, arguments) in &cases {
        let entry = format!("run_{entry}");
        let mut reached = vec![module[module.find(&entry).unwrap()].body];
        let mut next = 0;
        while let Some(&term) = reached.get(next) {
            let original = module[term];
            reached.extend(original.children());
            if let Term::Def(def) = original
                && !reached.contains(&module[def].body)
            {
                reached.push(module[def].body);
            }
            let mutations = mutations(&module, term);
            for mutation in [mutations[next % mutations.len()], mutations[mutations.len() - 1]] {
                module.replace(term, mutation);
                compared += usize::from(WellFormed::check(&module).is_ok() && agrees(&module, &entry, arguments));
            }
            module.replace(term, original);
            next += 1;
        }
    }
    assert!(compared > 200, "only {compared} mutants ran");
}

#[test]
fn every_operation_agrees_on_edge_words_whether_they_are_constants_or_not() {
    let words = [0, 1, -1, 7, i64::MIN, i64::MAX];
    let argument = |word| Data::new(vec![Piece::Word(word)]).unwrap();
    for op in WordOp::ALL.into_iter().filter(|op| op.arity() == 2) {
        let is_test = matches!(op.apply(0, 0), crate::calculus::word::Answer::Bool(_));
        let then = if is_test { "λt. case t of | left u -> #+10 | right u -> #+20 end" } else { "λx. x" };
        for (a, b) in words.into_iter().flat_map(|a| words.map(|b| (a, b))) {
            let uses =
                [format!("#{a:+} b"), format!("a #{b:+}"), "a b".into()].map(|words| format!("#{} {words}", op.name()));
            for body in uses.into_iter().flat_map(|body| [format!("({then}) ({body})"), body]) {
                let (module, _) = read(&format!("def main = λa b. {body}")).unwrap();
                assert!(agrees(&module, "main", &[argument(a), argument(b)]), "{body}");
            }
        }
    }
}

#[test]
fn what_is_never_looked_into_comes_back_as_it_was() {
    let mixed = list(["u", "pulu", "rrru", "u"].map(String::from));
    assert!(agrees(&module(LONG, ""), "run_reverse", &[data(&mixed)]));
}

#[test]
fn terms_that_are_not_functions_on_data_are_left_to_the_general_machine() {
    let refusals = [
        ("λb. #add b (case true of | left u -> #+1 | right u -> #+2 end)", Unsupported::Untyped),
        ("λb. let b be !x in x", Unsupported::Untyped),
        ("λb. b unit", Unsupported::Untyped),
        ("λb. case b of | left u -> #+1 | right u -> true end", Unsupported::Untyped),
        ("λb. box_bool b", Unsupported::NotData),
        ("λb. not", Unsupported::NotData),
        ("λb. #1000000 !unit stuck b", Unsupported::Stuck),
        ("λb. #1000000 !(λrec. rec true) stuck b", Unsupported::TooLarge),
    ];
    for (term, reason) in refusals {
        let result = optimised(&module(LONG, &format!("def main = {term}")), "main", &[data("ru")]);
        assert!(matches!(result, Err(Interrupt::GaveUp(found)) if found == reason), "{term}: {result:?}");
    }
}
