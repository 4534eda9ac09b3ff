//! Every public function works on a thread with musl's default stack, on the deepest inputs that the limits allow.

use soft::{Entry, Limits, Program, Value};
use soft_runtime::{Engine, Run, WellFormed, check_types, read};

use crate::support::{Folder, SORT, edited};

fn on_a_small_stack(work: impl FnOnce() + Send) {
    let small = std::thread::Builder::new().stack_size(128 << 10);
    std::thread::scope(|scope| drop(small.spawn_scoped(scope, work).unwrap()));
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

/// Uses a value in every way, and gives it back.
fn handled(value: Value) -> Value {
    assert!(format!("{value:?}").len() > 900 && !value.parts().is_empty());
    assert_eq!(value.to_string().parse::<Value>().unwrap(), value.clone());
    value
}

#[test]
fn a_deep_type() {
    let source = format!("def main (x : {}) = length x", nested("List (", "Int", ")", 1500));
    let built = Folder::with("main.soft", &source).soft(&["build"]).success();
    on_a_small_stack(|| {
        let (program, value) = (Program::compile(&source).unwrap(), nested("[", "1", "]", 1500));
        let arguments = [handled(value.parse().unwrap())];
        assert!(format!("{program:?} {}", program.certificates()[0].clone()).contains("List (List"));
        assert_eq!(program.run("main", &arguments, &Limits::default()).unwrap().value, 1.into());
        assert!(program.run("main", &[true.into()], &Limits::default()).unwrap_err().to_string().contains("List"));
        for entry in [program.entry("main").unwrap(), Entry::from_built(&built).unwrap()] {
            assert_eq!(entry.run(&arguments, &Limits::default()).unwrap().value, 1.into());
            assert_eq!(entry.certificate().ty, program.certificates()[0].ty);
        }
    });
}

#[test]
fn a_deep_value() {
    on_a_small_stack(|| {
        let program = Program::compile("def main x = x").unwrap();
        for text in [nested("[", "1", "]", 900), nested("(1, ", "1", ")", 900), nested("Some (", "[1]", ")", 900)] {
            let arguments = [handled(text.parse().unwrap())];
            assert_eq!(handled(program.run("main", &arguments, &Limits::default()).unwrap().value), arguments[0]);
        }
        let json = nested("[", "1", "]", 900);
        assert_eq!(Value::from_json(&json).unwrap().parts().len(), 1);
    });
}

#[test]
fn a_deep_program() {
    on_a_small_stack(|| {
        let program = Program::compile(&format!("def main x = {}", nested("(1 + ", "x", ")", 900))).unwrap();
        assert_eq!(program.run("main", &[1.into()], &Limits::default()).unwrap().value.as_int(), Some(901));
        let refused = Program::compile(&format!("def main = {}", nested("[", "1 + true", "]", 900)));
        assert!(refused.unwrap_err().to_string().contains("Bool"));
    });
}

#[test]
fn a_long_run() {
    on_a_small_stack(|| {
        let program = Program::compile("def main n = foldr (-) 0 (range 0 n)").unwrap();
        let outcome = program.run("main", &[Value::nat(10_000_000)], &Limits::default()).unwrap();
        assert_eq!(outcome.value.as_int(), Some(-5_000_000));
    });
}

#[test]
fn a_deep_term() {
    let built = Folder::with("main.soft", SORT).soft(&["build"]).success();
    let tensors = "(λx. x) ⊗ ".repeat(5000) + "(λx. x)";
    on_a_small_stack(|| {
        let (module, _) = read(&format!("def main : {}1 = {tensors}", "1 ⊗ ".repeat(4999))).unwrap();
        assert!(check_types(&module.clone()).is_err() && module.to_string().contains("main :"));
        let (module, _) = read(&format!("def main = {tensors}")).unwrap();
        assert!(WellFormed::check(&module).unwrap().measures().is_ok() && module.clone().to_string().len() > 5000);
        let main = module.find("main").unwrap();
        for engine in [Engine::Fast, Engine::Direct, Engine::Reference] {
            assert_eq!(Run::new(&module, main).engine(engine).data().unwrap().value.pieces().len(), 10_001);
        }
        let text = edited(&built, "start", "wide") + &format!("def wide = (λunused. start) ({tensors})");
        let outcome = Entry::from_built(&text).unwrap().run(&[vec![2, 1].into()], &Limits::default());
        assert_eq!(outcome.unwrap().value, vec![1, 2].into());
    });
}
