//! A definition's verdict and bounds depend only on what it uses.

use fastrand::Rng;

use super::language::DECLARATIONS;
use super::{WORK, generate, seeds};
use crate::bounds::formula::Formula;
use crate::bounds::sizes::Cache;
use crate::front::{self, Checked};
use crate::program::certified::Certified;
use crate::program::compile;
use crate::report::{Diagnostic, Meter, Sources};

struct Verdicts {
    checked: Checked,
    certified: Vec<Certified>,
    refusals: Vec<Diagnostic>,
}

impl Verdicts {
    /// There are none if they take too long.
    fn of(source: &str, cache: &Cache) -> Option<Verdicts> {
        let mut sources = Sources::default();
        let file = sources.add("generated.soft", source);
        let (checked, meter) = (front::check(&mut sources, file).expect("it is well typed"), Meter::new(WORK));
        let (certified, refusals) = compile::certify_some(&checked.program, &checked.functions(), &meter, cache);
        meter.check().ok().map(|()| Verdicts { checked, certified, refusals })
    }

    fn certified(&self, name: &str) -> Option<&Certified> {
        self.certified.iter().find(|it| self.checked.program[it.function].name == name)
    }

    fn bounds(&self, name: &str) -> Option<(Option<u32>, Option<Formula>)> {
        self.certified(name).map(|it| (it.degree, it.cost.clone()))
    }
}

/// The definitions of a generated program, with names of their own, and the number of parameters of the last.
fn half(rng: &mut Rng, name: &str, first_number: usize) -> (String, usize) {
    let program = generate::program_named_from(rng, first_number);
    (program.to_string().replace(DECLARATIONS, "").replace("def main", &format!("def {name}")), program.params().len())
}

#[test]
fn other_definitions_change_no_bound_and_a_pair_costs_no_more_than_its_halves() {
    let (mut compared, mut pairs, warm) = (0, 0, Cache::default());
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let [(left, lefts), (right, rights)] = [half(rng, "left", 0), half(rng, "right", 100_000)];
        let params = |stem: &str, count: usize| (0..count).map(|at| format!(" {stem}{at}")).collect::<String>();
        let (xs, ys) = (params("x", lefts), params("y", rights));
        let both = format!("{DECLARATIONS}{right}{left}def pair{xs}{ys} = (left{xs}, right{ys})\n");
        // A cache that has seen other programs must change nothing either.
        let (alone, beside) =
            (Verdicts::of(&format!("{DECLARATIONS}{left}"), &Cache::default()), Verdicts::of(&both, &warm));
        let Some((alone, beside)) = alone.zip(beside) else { continue };
        for name in alone.checked.definitions.iter().map(|it| &it.name).filter(|&name| name != "left") {
            assert_eq!(alone.bounds(name), beside.bounds(name), "SOFT_SEED={seed}, `{name}` in\n{both}");
            compared += 1;
        }
        let cost = |name| beside.certified(name)?.cost.clone();
        if let (Some(left), Some(right)) = (cost("left"), cost("right")) {
            assert_eq!(alone.bounds("left"), beside.bounds("left"), "SOFT_SEED={seed}\n{both}");
            let pair = cost("pair").unwrap_or_else(|| panic!("SOFT_SEED={seed}: only the pair is refused in\n{both}"));
            for size in [0, 7, 1_000] {
                let at = |formula: &Formula| formula.at(|_| size);
                assert!(at(&pair) <= at(&left) + at(&right), "SOFT_SEED={seed}, at size {size} in\n{both}");
            }
            pairs += 1;
        }
    }
    println!("{compared} definitions and {pairs} pairs were compared");
    assert!(seeds(40).count() < 40 || (compared >= 30 && pairs >= 4), "too few were compared");
}

#[test]
fn no_error_is_at_a_definition_that_has_bounds_of_its_own() {
    let mut errors = 0;
    for seed in seeds(60) {
        let source = generate::program(&mut Rng::with_seed(seed)).to_string();
        let Some(verdicts) = Verdicts::of(&source, &Cache::default()) else { continue };
        for span in verdicts.refusals.iter().filter_map(Diagnostic::span) {
            let before = verdicts.checked.definitions.iter().filter(|it| it.span.start <= span.start);
            let name = &before.max_by_key(|it| it.span.start).expect("it is in a definition").name;
            // The functions that a caller passes can spoil one that is fine with any that do no work.
            let passes = verdicts.certified(name).is_some_and(|it| it.cost.is_some() && !it.higher_order);
            let gives_function = verdicts
                .certified(name)
                .is_some_and(|it| verdicts.checked.program[it.function].result.walk().any(|ty| ty.is_function()));
            assert!(!span.in_prelude() && (!passes || gives_function), "SOFT_SEED={seed} blames `{name}` in\n{source}");
            errors += 1;
        }
    }
    assert!(seeds(60).count() < 60 || errors >= 10, "only {errors} errors were seen");
}
