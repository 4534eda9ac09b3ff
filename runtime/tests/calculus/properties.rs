//! The paper's results, on seeded random terms, against the oracle in `paper`.

use std::collections::HashMap;

use num_bigint::BigUint;
use soft_runtime::{Engine, Module, Rule, Run, Strategy, Term, WellFormed};

use crate::generate::{careless, seeds, well_formed};
use crate::paper::Pseudo;
use crate::{ENGINES, folded, module, run, show};

/// Counts the terms that have each feature, so that a test cannot pass on dull terms.
#[derive(Debug, Default)]
struct Coverage {
    terms: u64,
    counts: HashMap<String, u64>,
}

impl Coverage {
    fn add(&mut self, features: impl IntoIterator<Item = (impl ToString, bool)>) {
        self.terms += 1;
        for (feature, is_present) in features {
            *self.counts.entry(feature.to_string()).or_default() += u64::from(is_present);
        }
    }

    fn assert_each_in(&self, percent: u64) {
        assert!(self.counts.values().all(|count| 100 * count >= percent * self.terms), "{self:?}");
    }
}

fn main_of(module: &Module) -> Pseudo {
    Pseudo::of(module, module[module.find("main").unwrap()].body)
}

#[test]
fn formation_is_definition_1_on_the_expansion() {
    let mut coverage = Coverage::default();
    for seed in seeds(2000) {
        let module = careless(seed);
        let first_bad = module.definitions().find(|(_, def)| Pseudo::of(&module, def.body).temporary().is_none());
        let error = WellFormed::check(&module).err();
        assert_eq!(error.as_ref().map(|error| error.definition), first_bad.map(|(id, _)| id), "seed {seed}\n{module}");
        assert!(error.iter().all(|error| matches!(module[error.at], Term::Var(_))), "seed {seed}");
        coverage.add([("accepted", error.is_none()), ("refused", error.is_some())]);
    }
    coverage.assert_each_in(25);
}

#[test]
fn measures_are_those_of_the_expansion() {
    for seed in seeds(500) {
        let module = well_formed(seed);
        let (term, measures) = (main_of(&module), run(&module, "main").measures().unwrap());
        let expected = (term.size().into(), term.depth(), term.rank().into(), term.weight(term.rank().max(1)).into());
        assert_eq!((measures.size, measures.depth, measures.rank, measures.bound), expected, "seed {seed}\n{module}");
        assert_eq!(measures.weight.at(&7_u8.into()), term.weight(7).into(), "seed {seed}");
    }
}

#[test]
fn expanding_printing_and_reading_keep_the_term() {
    let mut coverage = Coverage::default();
    for seed in seeds(500) {
        let original = well_formed(seed);
        let text = original.to_string();
        let pure = WellFormed::check(&original).unwrap().expand().unwrap().to_string();
        assert_eq!(module(&text).to_string(), text, "seed {seed}");
        assert_eq!(main_of(&module(&text)), main_of(&original), "seed {seed}\n{text}");
        assert_eq!(main_of(&module(&pure)), main_of(&original), "seed {seed}\n{text}");
        let derived = ["⊗", "left", "right", "case", "#"];
        assert!(!derived.iter().any(|form| pure.contains(form)), "seed {seed}\n{pure}");
        coverage.add(derived.map(|form| (form, text.contains(form))));
    }
    coverage.assert_each_in(25);
}

/// Checks each step against the paper's lemmas. Gives the rules that were used, and the normal form.
fn reduce_with_care(run: Run, strategy: Strategy) -> (Vec<Rule>, Pseudo) {
    let mut trace = run.pure(true).trace(strategy).unwrap();
    let mut term = Pseudo::of_fragment(&trace.whole_term().unwrap());
    let (n, bound) = (term.rank().max(1), trace.measures().bound.clone());
    let mut rules = Vec::new();
    while let Some(step) = trace.step().unwrap() {
        let next = Pseudo::of_fragment(&trace.whole_term().unwrap());
        assert!(next.temporary().is_some_and(|temporary| temporary.is_empty()));
        assert!(next.rank() <= n && next.depth() <= term.depth());
        let (before, after) = (term.weight(n), next.weight(n));
        assert_eq!((step.weight, trace.commutation_measure()), (after.into(), next.measure(after, n).into()));
        match step.rule {
            Rule::Com1 | Rule::Com2 => assert!(after == before && next.measure(after, n) < term.measure(before, n)),
            _ => assert!(after < before),
        }
        rules.push(step.rule);
        term = next;
    }
    assert!(term.is_normal());
    assert!(BigUint::from(rules.len()) <= bound.pow(3));
    (rules, term)
}

#[test]
fn every_strategy_keeps_the_lemmas_and_reaches_the_machines_normal_form() {
    let mut coverage = Coverage::default();
    for seed in seeds(300) {
        let module = well_formed(seed);
        let first = main_of(&module);
        // The oracle takes quadratic time on every step.
        if first.weight(first.rank().max(1)) > 2000 || first.size() > 300 {
            continue;
        }
        println!("seed {seed}\n{module}");
        let expected = Pseudo::of_fragment(&run(&module, "main").normal_form().unwrap().value);
        let reductions = [Strategy::Outermost, Strategy::Innermost, Strategy::Random { seed }].map(|strategy| {
            let (rules, normal_form) = reduce_with_care(run(&module, "main"), strategy);
            assert_eq!(normal_form, expected, "{strategy:?}");
            rules
        });
        let uses = |rule| reductions.iter().flatten().any(|&used| used == rule);
        coverage.add([
            ("β", uses(Rule::Beta)),
            ("bang", uses(Rule::Bang)),
            ("com1", uses(Rule::Com1)),
            ("com2", uses(Rule::Com2)),
            ("nested boxes", first.depth() >= 2),
            ("multiplexing", first.rank() >= 2),
            ("blocked lets", expected.holds_let()),
            ("three different reductions", (0..3).all(|index| reductions[index] != reductions[(index + 1) % 3])),
        ]);
    }
    assert!(coverage.terms > seeds(300).end / 2, "{coverage:?}");
    coverage.assert_each_in(30);
}

#[test]
fn the_engines_agree_on_terms_data_and_steps() {
    for seed in seeds(2000) {
        let module = well_formed(seed);
        let run = |engine: Engine| run(&module, "main").engine(engine);
        let [fast, reference] = ENGINES.map(|engine| run(engine).pure(seed % 2 == 0).normal_form().unwrap());
        assert_eq!(show(&fast.value), show(&reference.value), "seed {seed}\n{module}");
        assert_eq!(fast.steps, reference.steps, "seed {seed}\n{module}");
        let [fast, reference] = ENGINES.map(|engine| run(engine).data().ok().map(|outcome| folded(&outcome.value)));
        assert_eq!(fast, reference, "seed {seed}\n{module}");
    }
}
