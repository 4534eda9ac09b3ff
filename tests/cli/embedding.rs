//! The library, as a Rust program uses it.

use soft::{ErrorKind, Limits, Program, Value};

use crate::support::{Folder, SORT};

#[test]
fn a_run_is_held_to_its_budget() {
    let program = Program::compile(SORT).unwrap();
    let run = |limits| program.run("sort", &[Value::from(vec!["b", "a"])], &limits);
    let outcome = run(Limits::default()).unwrap();
    assert_eq!(outcome.value, Value::from(vec!["a", "b"]));
    assert_eq!(run(Limits::default().max_steps(outcome.bound.clone())).unwrap(), outcome);
    assert_eq!(run(Limits::default().max_steps(outcome.bound - 1u32)).unwrap_err().kind(), ErrorKind::OverBudget);
}

#[test]
fn values_are_made_and_taken_apart() {
    let program =
        Program::compile("data Pair = Pair Nat Char\ndef main (Pair n c) = (Pair (S n) c, [c], true)").unwrap();
    let pair = Value::construct("Pair", [Value::nat(2), 'x'.into()]);
    let parts = program.run("main", &[pair], &Limits::default()).unwrap().value.parts();
    let fields = parts[0].parts();
    assert_eq!((parts[0].constructor(), fields[0].as_nat(), fields[1].as_char()), (Some("Pair"), Some(3), Some('x')));
    assert_eq!((parts[1].as_str(), parts[2].as_bool(), parts[2].as_int()), (Some("x"), Some(true), None));
}

#[test]
fn bad_arguments_are_refused() {
    let program = Program::compile(SORT).unwrap();
    let refusal =
        |entry, arguments: &[Value]| program.run(entry, arguments, &Limits::default()).unwrap_err().to_string();
    assert!(refusal("main", &[true.into()]).contains("expected a value of type `List Int`, found `true`"));
    assert!(refusal("main", &[]).contains("takes 1 argument"));
    assert!(refusal("missing", &[]).contains("does not define `missing`"));
}

#[test]
fn only_a_file_may_import() {
    let folder = Folder::with("sort.soft", SORT);
    let source = format!("import {:?}", folder.path("sort.soft"));
    assert_eq!(Program::compile(&source).unwrap_err().kind(), ErrorKind::Refused);
    let program = Program::load(folder.write("main.soft", source).path("main.soft")).unwrap();
    assert_eq!(program.certificate("sort").unwrap().degree, Some(2));
}
