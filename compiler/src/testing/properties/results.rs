//! An accepted program compiles to a well-formed, well-typed term that gives the right result within its bounds.

use std::collections::BTreeMap;

use soft_runtime::{Data, Engine, Tier, WellFormed, check_types};

use super::evaluate::{Evaluated, evaluate};
use super::value::Value;
use super::{Sample, WORK, for_each_sample, generate};
use crate::ir::{FunctionId, FunctionKind, Groups};
use crate::program::compile::{self, Compilation, Executable, Plan};
use crate::program::{Limits, Method, Program};
use crate::report::{ErrorKind, Meter};

/// The work that the plain evaluator may do, and the cost that a run may reach where that is not enough.
const FUEL: usize = 100_000;

#[derive(Default)]
struct Tally(BTreeMap<&'static str, u64>);

impl Tally {
    fn count(&mut self, what: &'static str, holds: bool) {
        *self.0.entry(what).or_default() += u64::from(holds);
    }

    /// The generator must still make programs of each kind, so many in a hundred.
    fn require(&self, programs: u64, shares: &[(&str, u64)]) {
        println!("of {programs} programs: {:#?}", self.0);
        for (what, percent) in shares {
            assert!(programs < 100 || self.0[what] * 100 >= programs * percent, "too few count as \"{what}\"");
        }
    }
}

#[test]
fn accepted_programs_agree_with_a_plain_evaluator() {
    let mut tally = Tally::default();
    let programs = for_each_sample(100, generate::program, |sample| check(sample, &mut tally));
    tally.require(
        programs,
        &[
            ("accepted and recursive", 25),
            ("depth 3 or more", 5),
            ("growing data", 1),
            ("closures as data", 2),
            ("broken declarations", 1),
        ],
    );
}

#[test]
fn loops_and_splits_at_the_edge_agree_too() {
    let mut tally = Tally::default();
    let programs = for_each_sample(100, generate::edge_case, |sample| check(sample, &mut tally));
    tally.require(programs, &[("accepted and recursive", 15), ("refused", 15)]);
}

/// Each program, whether or not it ends, is run under limits from too small to generous.
#[test]
fn a_declared_cost_gives_the_right_value_or_none() {
    let mut tally = Tally::default();
    let programs = for_each_sample(30, generate::edge_case, |sample| {
        let text = sample.program.to_string().replace("def main", "@cost(size budget)\ndef main (budget : Nat)");
        let program = Program::compile(&text);
        tally.count("accepted", program.is_ok());
        let Ok(program) = program else { return };
        for input in &sample.inputs {
            let expected = evaluate(sample.program, input, FUEL).value.map(|it| it.encode(&sample.program.result));
            for limit in ["3n", "40n", "3000n"] {
                check_under_a_cost(&program, limit, input, expected.as_ref(), &mut tally);
            }
        }
    });
    tally.require(programs, &[("accepted", 50), ("values", 50), ("broken costs", 50)]);
    assert!(tally.0["values"] > 0 && tally.0["broken costs"] > 0);
}

fn check_under_a_cost(program: &Program, limit: &str, input: &[Value], expected: Option<&Data>, tally: &mut Tally) {
    let values = [vec![limit.parse().unwrap()], arguments(input)].concat();
    let checked = program.with_entry("main", &values, |entry| {
        let arguments = entry.encode(&values)?;
        let [interpreted, native, direct] = [Engine::Interpreter, Engine::Native, Engine::Direct].map(|engine| {
            let outcome = entry.run_by(Method { engine, ..Method::default() }, &arguments, &Limits::default());
            outcome.map(|outcome| outcome.cost).map_err(|error| error.kind())
        });
        assert_eq!((native, direct), (interpreted, interpreted));
        tally.count("values", interpreted.is_ok());
        tally.count("broken costs", interpreted.is_err());
        match (interpreted, expected) {
            (Err(kind), _) => assert_eq!(kind, ErrorKind::FalseDeclaration),
            (Ok(_), Some(expected)) => assert_eq!(entry.term(&arguments).evaluate()?.value, *expected),
            (Ok(_), None) => {}
        }
        Ok(())
    });
    checked.unwrap_or_else(|error| panic!("{error}"));
}

fn check(sample: &Sample, tally: &mut Tally) {
    let Sample { checked, definitions, main, .. } = sample;
    let program = Program::compile_within(&sample.program.to_string(), &Limits::default().max_compile_work(WORK));
    tally.count("refused", program.is_err());
    let Ok(program) = program else { return };
    let [among_others, alone] = [&definitions[..], &[*main]]
        .map(|listed| compile::executable(&checked.program, listed, *main, &sample.type_args(), &Meter::default()))
        .map(|executable| executable.expect("it was accepted before"));
    check_term(sample, &among_others, tally);
    assert_eq!((alone.capacity, alone.cost), (among_others.capacity, among_others.cost));
    sample.inputs.iter().for_each(|input| check_run(sample, &program, input, tally));
    check_names(sample, &program);
}

/// A name that a derived copy might have changes no cost.
fn check_names(sample: &Sample, program: &Program) {
    let is_defined = |word: &str| word != "main" && sample.program.definitions.iter().any(|it| it.name == word);
    let is_a_gap = |character: char| !character.is_alphanumeric() && character != '_';
    let text = sample.program.to_string();
    let words = text.split_inclusive(is_a_gap);
    let renamed = words.flat_map(|word| [if is_defined(word.trim_end_matches(is_a_gap)) { "copy_" } else { "" }, word]);
    let renamed = Program::compile(&renamed.collect::<String>()).unwrap();
    for input in &sample.inputs {
        let run = |program: &Program| program.run("main", &arguments(input), &Limits::default().fuel(FUEL as u64));
        let [before, after] = [program, &renamed].map(|it| run(it).map(|it| it.cost).map_err(|error| error.kind()));
        assert_eq!(before, after);
    }
}

fn arguments(input: &[Value]) -> Vec<crate::Value> {
    input.iter().map(|value| value.to_string().parse().expect("a value can be read")).collect()
}

fn check_term(sample: &Sample, executable: &Executable, tally: &mut Tally) {
    let module = &executable.module;
    let depth = WellFormed::check(module).unwrap_or_else(|error| panic!("{error}\n{module}")).depth(executable.start);
    check_types(module).unwrap_or_else(|error| panic!("{error}\n{module}"));
    let plan =
        Plan::new(&sample.checked.program, &[sample.main], None, &Meter::default()).expect("it was specialised before");
    assert_eq!(Compilation::new(&plan).depth(0), Ok(depth), "the certified depth is that of the term");

    tally.count("accepted and recursive", calls_a_written_recursion(sample));
    tally.count("depth 3 or more", depth >= 3);
    tally.count("growing data", executable.capacity.degree() >= 2);
    tally.count("closures as data", module.find("apply").is_some());
}

/// Whether `main` reaches a function of the program that calls itself: not a `fold`, a `for` or the prelude's.
fn calls_a_written_recursion(Sample { checked, main, .. }: &Sample) -> bool {
    let groups = Groups::of(&checked.program);
    let mut reached: Vec<FunctionId> = vec![*main];
    for next in 0.. {
        let Some(&caller) = reached.get(next) else { break };
        for &callee in groups.callees(caller) {
            reached.extend((!reached.contains(&callee)).then_some(callee));
        }
    }
    reached.into_iter().any(|id| {
        let function = &checked.program[id];
        groups.is_recursive(id)
            && !function.span.in_prelude()
            && matches!(function.kind, FunctionKind::Definition | FunctionKind::Local)
    })
}

fn check_run<'a>(sample: &Sample<'a>, program: &Program, input: &[Value<'a>], tally: &mut Tally) {
    let Evaluated { value: expected, broke_a_declaration } = evaluate(sample.program, input, FUEL);
    let expected = expected.map(|value| value.encode(&sample.program.result));
    let values = arguments(input);
    let checked = program.with_entry("main", &values, |entry| {
        let arguments = entry.encode(&values)?;
        // `run_by` holds the run to both of its bounds.
        let limits = if expected.is_some() { Limits::default() } else { Limits::default().fuel(FUEL as u64) };
        let [interpreted, native, direct] = [Engine::Interpreter, Engine::Native, Engine::Direct].map(|engine| {
            let outcome = entry.run_by(Method { engine, ..Method::default() }, &arguments, &limits);
            outcome.map(|outcome| outcome.cost).map_err(|error| error.kind())
        });
        assert_eq!((native, direct), (interpreted, interpreted));
        tally.count("broken declarations", interpreted == Err(ErrorKind::FalseDeclaration));
        tally.count("inputs passed over", expected.is_none());
        match (interpreted, &expected) {
            // The evaluator is the stricter of the two: it evaluates both sides of `&&`, and values that go unused.
            (Err(ErrorKind::FalseDeclaration), _) if broke_a_declaration => Ok(()),
            (Ok(_) | Err(ErrorKind::OutOfFuel | ErrorKind::FalseDeclaration), None) => Ok(()),
            (Err(kind), _) => panic!("the run ends with {kind:?}"),
            (Ok(cost), Some(expected)) => {
                let bound = entry.cost_bound(&arguments).expect("every accepted program has a cost bound");
                assert!(cost.is_some_and(|cost| bound >= cost.into()), "{cost:?} is over {bound}");
                let run = |engine| entry.term(&arguments).engine(engine).evaluate();
                let runs = [run(Engine::Interpreter)?, run(Engine::Native)?, run(Engine::Direct)?];
                runs.iter().for_each(|run| assert!(run.value == *expected && run.bound >= run.steps.into()));
                assert_eq!(runs[0].steps, runs[1].steps);
                assert_eq!(runs[0].tier, Tier::Interpreter, "the optimiser gave up");
                tally.count("runs", true);
                tally.count("runs as machine code", runs[1].tier == Tier::Native);
                Ok(())
            }
        }
    });
    checked.unwrap_or_else(|error| panic!("{error}"));
}
