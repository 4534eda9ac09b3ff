//! Normal forms and traces of known terms.

use soft_runtime::Strategy;

use crate::paper::Pseudo;
use crate::{ENCODINGS, ENGINES, module, run, show};

#[test]
fn each_example_of_the_encodings_reduces_to_its_result() {
    let module = module(ENCODINGS);
    let examples: Vec<_> = module.definitions().filter_map(|(_, def)| def.name.strip_suffix("_example")).collect();
    assert_eq!(examples.len(), 7);
    for name in examples {
        let example = || run(&module, &format!("{name}_example"));
        let result = || run(&module, &format!("{name}_result"));
        for engine in ENGINES {
            assert_eq!(example().engine(engine).data().unwrap().value, result().data().unwrap().value, "{name}");
        }
        for strategy in [Strategy::Innermost, Strategy::Random { seed: 1 }] {
            let mut trace = example().trace(strategy).unwrap();
            while trace.step().unwrap().is_some() {}
            let [reached, expected] = [trace.whole_term().unwrap(), result().normal_form().unwrap().value];
            assert_eq!(Pseudo::of_fragment(&reached), Pseudo::of_fragment(&expected), "{name}");
        }
    }
}

#[test]
fn normal_forms() {
    let terms = [
        "λf. (λx. f x) ((λy. y) stuck)",
        "λa b. (let a be !f in f) b",
        "λa. let (let a be !x in !(x stuck)) be !y in y y",
        "λa f. f (let a be !x in x)",
        "let (λx. (λy. y) x) be !z in z",
        "!((λx. x) stuck) stuck",
        "λs. let s be !f in #2 !(λx. f x)",
        "λs x. #3 s x",
        "#2 !(λx. left x) #'a'",
        "#999999999999",
        "#999999999999999999999999 !(λrest. λx. x) stuck",
        "#box (#add #+1 #+2)",
        "#copy #-1 ⊗ #compare #+2 #+1",
        "λv s. case s of | left x -> v x | right y -> v end",
    ];
    let normal_form = |term| {
        let module = module(&format!("def main = {term}"));
        let [fast, reference] = ENGINES.map(|engine| run(&module, "main").engine(engine).normal_form().unwrap());
        assert_eq!((show(&fast.value), fast.steps), (show(&reference.value), reference.steps));
        format!("{term}\n  → {}   ({} steps)\n", show(&fast.value), fast.steps)
    };
    insta::assert_snapshot!(terms.map(normal_form).concat());
}

#[test]
fn a_pure_normal_form_has_only_the_five_constructs() {
    let module = module("def main = #2 ⊗ left stuck");
    for engine in ENGINES {
        let outcome = run(&module, "main").engine(engine).pure(true).normal_form().unwrap();
        assert_eq!(show(&outcome.value), "λk. k (λs x. let s be !f in f (f x)) (λl r. l stuck)");
    }
}

#[test]
fn traces() {
    let trace = |(term, strategy)| {
        let module = module(&format!("def id = λx. x  def main = {term}"));
        let mut trace = run(&module, "main").trace(strategy).unwrap();
        let mut lines = format!("{term}, {strategy:?}\n        {:>6}\n", trace.weight());
        while let Some(step) = trace.step().unwrap() {
            let redex = step.redex.module.show(step.redex.term, Some(60));
            lines += &format!("  {:<4}  {:>6}  {redex}\n", step.rule, step.weight);
        }
        format!("{lines}  → {}\n", show(&trace.term(8)))
    };
    let cases = [
        ("#2 !(id id) stuck", Strategy::Outermost),
        ("#2 !(id id) stuck", Strategy::Innermost),
        ("#2 !(id id) stuck", Strategy::Random { seed: 3 }),
        ("λa b. (let (let a be !x in !x) be !y in y) b", Strategy::Outermost),
        ("#lt (#add #+1 #+2) (id #+4)", Strategy::Outermost),
        ("λs. #999999999999 s stuck", Strategy::Outermost),
    ];
    insta::assert_snapshot!(cases.map(trace).concat());
}

#[test]
fn a_pure_trace_shows_the_steps_of_a_word_operation() {
    let module = module("def main = #eq #+1 #+2");
    let [native, pure] = [false, true].map(|is_pure| {
        let mut trace = run(&module, "main").pure(is_pure).trace(Strategy::Outermost).unwrap();
        (std::iter::from_fn(|| trace.step().unwrap()).count(), trace.weight())
    });
    assert!(native.0 == 1 && pure.0 > 1000, "{native:?} {pure:?}");
    assert_eq!(native.1, pure.1);
}
