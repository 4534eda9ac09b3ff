//! What is analysed is counted, so these do not depend on time.

use super::Cache;
use crate::front;
use crate::program::compile::certify_some;
use crate::report::{Meter, Sources, render};

/// How many more groups are analysed for `source`, and its errors.
fn analyse(source: &str, cache: &Cache) -> (usize, String) {
    let (mut sources, before) = (Sources::default(), cache.analysed());
    let file = sources.add("test.soft", source);
    let checked =
        front::check(&mut sources, file).unwrap_or_else(|errors| panic!("{}", render(&errors, &sources, false)));
    let (_, refusals) = certify_some(&checked.program, &checked.functions(), &Meter::default(), cache);
    (cache.analysed() - before, render(&refusals, &sources, false))
}

#[test]
fn identical_uses_of_a_function_are_analysed_once() {
    let uses = |count: usize| {
        let sorted: Vec<_> = (0..count).map(|_| "sort_by (fun a b -> a > b) xs").collect();
        analyse(&format!("def main (xs : List Int) = [{}]", sorted.join(", ")), &Cache::default()).0
    };
    assert_eq!(uses(8), uses(1));
}

#[test]
fn an_edit_analyses_only_that_definition_and_its_users() {
    let file = |edited: i64| {
        let unit = |at: i64| {
            let step = if at == 150 { edited } else { at };
            format!(
                "def step{at} xs =\n  case xs of\n  | [] -> []\n  | x :: rest -> x + {step} :: step{at} rest\n  end\ndef user{at} xs = sort (step{at} xs)\n\n"
            )
        };
        (0..300).map(unit).collect::<String>()
    };
    let cache = Cache::default();
    assert!(file(-1).lines().count() >= 2_000 && analyse(&file(-1), &cache).0 > 1_000);
    assert_eq!(analyse(&format!("-- Every place moves.\n{}", file(-1)), &cache).0, 0);
    // Each of the two definitions has an entry that calls it.
    assert_eq!(analyse(&file(-2), &cache).0, 4);
}

#[test]
fn each_of_two_identical_faults_is_shown_at_its_own_place() {
    let spin = |name: &str| format!("def {name} (xs : List Int) = case xs of | [] -> 0 | _ -> {name} xs end\n");
    let (_, errors) = analyse(&(spin("first") + &spin("second")), &Cache::default());
    assert!(errors.contains("`first` ends") && errors.contains("`second` ends"), "{errors}");
}
