//! `soft test`: runs a `@test` on seeded values, and shrinks a counterexample.

mod sides;

use fastrand::Rng;

use crate::front::Definition;
use crate::program::values::{Order, Value};
use crate::program::{Entry, Limits, Program};
use crate::report::{Diagnostic, Error};

/// The sizes of the arguments rise to this over the cases of a property.
const LARGEST_SIZE: usize = 40;
/// The most simpler arguments that are tried.
const MAX_SHRINKS: usize = 5_000;

pub struct Settings {
    pub seed: u64,
    pub cases: usize,
    pub limits: Limits,
}

pub enum Verdict {
    /// On this many cases.
    Passed(usize),
    Failed(Box<Counterexample>),
}

pub struct Counterexample {
    /// Each with the name of its parameter.
    pub arguments: Vec<(String, Value)>,
    /// Why the run gave no value, unless it gave `false`.
    pub error: Option<Error>,
    /// The two sides of the `==` that failed.
    pub sides: Option<[Value; 2]>,
}

/// A test that cannot be run fails.
pub fn run(program: &Program, test: &Definition, settings: &Settings) -> Verdict {
    try_cases(program, test, settings).unwrap_or_else(|error| {
        Verdict::Failed(Box::new(Counterexample { arguments: vec![], error: Some(error), sides: None }))
    })
}

fn try_cases(program: &Program, test: &Definition, settings: &Settings) -> Result<Verdict, Error> {
    let entry = program.entry_for(test, &[])?;
    let cases = if entry.interface.has_parameters() { settings.cases } else { 1 };
    let mut random = Rng::with_seed(settings.seed);
    for case in 0..cases {
        let largest = (case * LARGEST_SIZE).div_ceil(cases);
        let arguments = entry.interface.generate(|random| random.usize(..=largest), Order::Awkward, &mut random);
        let arguments = arguments.ok_or_else(|| {
            Diagnostic::error(format!("a parameter of `{}` has a type with no finite value", test.name))
        })?;
        if fails(&entry, &arguments, &settings.limits) {
            let arguments = shrink(arguments, |arguments| fails(&entry, arguments, &settings.limits));
            let error = entry.run(&arguments, &settings.limits).err();
            let sides = error.is_none().then(|| sides::find(program, test, &arguments, &settings.limits)).flatten();
            let names = program.checked.program[test.function].named_params().into_iter().map(|(name, _)| name);
            let arguments = names.chain(std::iter::repeat("argument".to_owned())).zip(arguments).collect();
            return Ok(Verdict::Failed(Box::new(Counterexample { arguments, error, sides })));
        }
    }
    Ok(Verdict::Passed(cases))
}

/// Arguments of the wrong type are no counterexample.
fn fails(entry: &Entry, arguments: &[Value], limits: &Limits) -> bool {
    entry.encode(arguments).is_ok() && !entry.run(arguments, limits).is_ok_and(|it| it.value.as_bool() == Some(true))
}

fn shrink(mut arguments: Vec<Value>, still_fails: impl Fn(&[Value]) -> bool) -> Vec<Value> {
    let mut tried = 0;
    loop {
        let with = |at: usize, simpler| [&arguments[..at], &[simpler], &arguments[at + 1..]].concat();
        let candidates = (0..arguments.len()).flat_map(|at| arguments[at].shrinks().map(move |it| with(at, it)));
        let simpler = candidates.take(MAX_SHRINKS - tried).inspect(|_| tried += 1).find(|it| still_fails(it));
        match simpler {
            Some(simpler) => arguments = simpler,
            None => return arguments,
        }
    }
}
