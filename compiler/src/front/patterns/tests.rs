//! One snapshot for each error and warning about patterns.

use crate::testing::snapshots::{front_diagnostics, snapshots};

/// Each arm tests its own pair of Booleans, so every way to pass one arm leads on to all the others.
fn pairs_of_tests(arms: usize) -> String {
    let arm = |own: usize| (0..2 * arms).map(|at| if at % arms == own { "true" } else { "_" }).collect::<Vec<_>>();
    let arms: String = (0..arms).map(|own| format!("\n  | ({}) -> {own}", arm(own).join(", "))).collect();
    format!("def f x = case x of{arms}\n  end")
}

snapshots! { front_diagnostics =>
    missing: "def a xs = case xs of | [] -> 0 | [x] -> x end\n\
        def b p = case p of | (Some true, _) -> 1 | (None, 0n) -> 0 end\ndef c n = case n of | 0 -> 1 | 1 -> 1 end",
    missing_behind_a_guard: "def sign n = case n of | x if x >= 0 -> 1 | x if x < 0 -> -1 end",
    missing_in_a_fold: "def a xs = fold xs of | x :: rest -> x + rest end",
    unreachable: "def a xs = case xs of | _ -> 0 | [] -> 1 end",
    missing_decimals: "def f x = case x of | (1.5, true) -> 0 end",
    refutable: "def a (Some x) = x\ndef b xs = let x :: _ = xs in x",
    too_many_tests: pairs_of_tests(40),
    alternatives_and_records: "data T = A | B | C\ndata R = { kind : T, count : Int }\n\
        def f r = case r of | { kind = A | B } -> 0 end\ndef g t = case t of | A | B -> 0 | B | C -> 1 end",
}
