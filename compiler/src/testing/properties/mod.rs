//! Seeded property tests of the whole compiler, on generated programs.
//!
//! `SOFT_PROGRAMS` sets how many programs to try, and `SOFT_SEED` the number of the first. With `--nocapture` each
//! test prints what its programs were like.

mod evaluate;
#[cfg(feature = "cli")]
mod formatting;
mod generate;
mod generate_expr;
mod generate_library;
mod generate_loops;
mod independence;
mod language;
mod modules;
mod results;
mod size_bounds;
mod sugar;
mod value;

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use self::language::Program;
use self::value::Value;
use crate::front::{self, Checked};
use crate::ir::{FunctionId, Type};
use crate::report::{Sources, render};

const INPUTS_PER_PROGRAM: usize = 3;
/// The work that the analysis gets for a program. Most of those that need more are refused in the end.
const WORK: u64 = 200_000;

struct Sample<'a> {
    program: &'a Program,
    checked: Checked,
    definitions: Vec<FunctionId>,
    main: FunctionId,
    inputs: Vec<Vec<Value<'a>>>,
}

fn seeds(usual_count: u64) -> std::ops::Range<u64> {
    let setting =
        |name, usual| std::env::var(name).map_or(usual, |text| text.parse().expect("the setting is a number"));
    let (first, count) = (setting("SOFT_SEED", 0), setting("SOFT_PROGRAMS", usual_count));
    first..first + count
}

/// Checks each sample, and gives how many there were. A failure shows the program and its inputs.
fn for_each_sample(usual_count: u64, generate: fn(&mut Rng) -> Program, mut check: impl FnMut(&Sample)) -> u64 {
    for seed in seeds(usual_count) {
        let mut rng = Rng::with_seed(seed);
        let program = generate(&mut rng);
        let input = |larger| {
            program
                .params()
                .iter()
                .map(|(_, ty)| Value::random(ty, rng.usize(larger..3 + 3 * larger), &mut rng))
                .collect()
        };
        let inputs: Vec<Vec<Value>> = (0..INPUTS_PER_PROGRAM).map(input).collect();
        if catch_unwind(AssertUnwindSafe(|| check(&Sample::new(&program, inputs.clone())))).is_err() {
            let line = |input: &Vec<Value>| input.iter().map(|value| format!(" '{value}'")).collect::<String>();
            let inputs: String = inputs.iter().map(|input| format!("-- input:{}\n", line(input))).collect();
            panic!("SOFT_SEED={seed} fails:\n{inputs}{program}");
        }
    }
    seeds(usual_count).count() as u64
}

impl<'a> Sample<'a> {
    fn new(program: &'a Program, inputs: Vec<Vec<Value<'a>>>) -> Self {
        let mut sources = Sources::default();
        let file = sources.add("generated.soft", program.to_string());
        let checked =
            front::check(&mut sources, file).unwrap_or_else(|errors| panic!("{}", render(&errors, &sources, false)));
        let definitions = checked.functions();
        Sample { program, main: definitions[definitions.len() - 1], checked, definitions, inputs }
    }

    /// A type variable of `main` is one that no value depends on.
    fn type_args(&self) -> Vec<Type> {
        vec![Type::Int; self.checked.program[self.main].type_params.len()]
    }
}
