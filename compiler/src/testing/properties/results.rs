//! An accepted program compiles to a well-formed, well-typed term that gives the right result within its bounds.

use std::collections::BTreeMap;

use soft_runtime::{Engine, Tier, WellFormed, check_types};

use super::evaluate::evaluate;
use super::value::Value;
use super::{Sample, for_each_sample};
use crate::ir::{FunctionId, FunctionKind, Groups};
use crate::program::Program;
use crate::program::compile::{self, Compilation, Executable, Plan};

/// Inputs that take the plain evaluator more work than this are passed over.
const FUEL: usize = 100_000;

#[derive(Default)]
struct Tally(BTreeMap<&'static str, u64>);

impl Tally {
    fn count(&mut self, what: &'static str, holds: bool) {
        *self.0.entry(what).or_default() += u64::from(holds);
    }
}

#[test]
fn accepted_programs_agree_with_a_plain_evaluator() {
    let mut tally = Tally::default();
    let programs = for_each_sample(100, |sample| {
        let Sample { checked, definitions, main, .. } = sample;
        let compiled = compile::executable(&checked.program, definitions, *main, &sample.type_args());
        tally.count("accepted", compiled.is_ok());
        if let Ok(executable) = compiled {
            check_term(sample, &executable, &mut tally);
            let program = Program::compile(&sample.program.to_string()).expect("it was accepted before");
            sample.inputs.iter().for_each(|input| check_run(sample, &program, input, &mut tally));
        }
    });
    println!("of {programs} programs: {:#?}", tally.0);
    for (what, percent) in
        [("accepted and recursive", 25), ("depth 3 or more", 10), ("growing data", 3), ("closures as data", 2)]
    {
        assert!(programs < 100 || tally.0[what] * 100 >= programs * percent, "too few programs count as \"{what}\"");
    }
}

fn check_term(sample: &Sample, executable: &Executable, tally: &mut Tally) {
    let module = &executable.module;
    let depth = WellFormed::check(module).unwrap_or_else(|error| panic!("{error}\n{module}")).depth(executable.start);
    check_types(module).unwrap_or_else(|error| panic!("{error}\n{module}"));
    let plan = Plan::new(&sample.checked.program, &[sample.main], None).expect("it was specialised before");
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
    let expected = evaluate(sample.program, input, FUEL).map(|value| value.encode(&sample.program.result));
    tally.count("inputs passed over", expected.is_none());
    let Some(expected) = expected else { return };

    let values: Vec<_> = input.iter().map(|value| value.to_string().parse().expect("a value can be read")).collect();
    let checked = program.with_entry("main", &values, |entry| {
        let arguments = entry.encode(&values)?;
        let bound = entry.cost_bound(&arguments).expect("every accepted program has a cost bound");
        let run = |engine| entry.term(&arguments).engine(engine).evaluate();
        let [interpreted, native, direct] = [run(Engine::Interpreter)?, run(Engine::Native)?, run(Engine::Direct)?];
        for run in [&interpreted, &native, &direct] {
            assert_eq!((&run.value, run.cost), (&expected, interpreted.cost), "{:?}", run.tier);
            assert!(run.bound >= run.steps.into());
        }
        assert_eq!(native.steps, interpreted.steps);
        assert!(interpreted.cost.is_some_and(|cost| bound >= cost.into()), "{:?} is over {bound}", interpreted.cost);
        tally.count("runs", true);
        tally.count("runs by the optimiser", interpreted.tier == Tier::Interpreter);
        tally.count("runs as machine code", native.tier == Tier::Native);
        Ok(())
    });
    checked.unwrap_or_else(|error| panic!("{error}"));
}
