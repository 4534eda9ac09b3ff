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

const PEOPLE: &str = "data User = { name : String, age : Int }
def main (users : List User) n = map (fun it -> it.age + n) users";

#[test]
fn json_text_goes_in_and_out() {
    let (program, limits) = (Program::compile(PEOPLE).unwrap(), Limits::default());
    let arguments = [r#"[{"name": "a", "age": 1, "other": [1.5]}]"#, "2"];
    let outcome = program.run_json("main", &arguments, &limits).unwrap();
    assert_eq!(outcome.value, "[3]");
    assert_eq!(program.entry("main").unwrap().run_json(&arguments, &limits).unwrap(), outcome);
}

#[test]
fn an_error_gives_its_parts() {
    let program = Program::compile(PEOPLE).unwrap();
    let error = |users, limits| program.run_json("main", &[users, "0"], &limits).unwrap_err();
    let places = |error: &soft::Error| -> Vec<_> {
        error.places().into_iter().map(|it| (it.file, it.line, it.column, it.end_column)).collect()
    };
    let mismatch = error(r#"[{"name": "a", "age": 1.5}]"#, Limits::default());
    assert_eq!(mismatch.message(), "[0].age: expected a whole number, found 1.5");
    assert_eq!((mismatch.path(), mismatch.kind().name()), (Some("[0].age"), "refused"));
    assert_eq!(places(&error("[\n é]", Limits::default())), [("argument 1".into(), 2, 2, 3)]);
    assert_eq!(places(&Program::compile("def main =\n  nowhere").unwrap_err()), [("source".into(), 2, 3, 10)]);

    let shown = error("[]", Limits::default().max_cost(0)).to_string();
    assert!(shown.contains("`Limits::max_cost`") && !shown.contains("--"), "{shown}");
}

#[test]
fn another_thread_can_cancel_a_run() {
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::Relaxed;
    static HAS_STARTED: AtomicBool = AtomicBool::new(false);
    static IS_CANCELLED: AtomicBool = AtomicBool::new(false);

    let source = "def total f xs = for x in xs with sum = 0 do sum + f x end
        def main (xs : List Int) = total (fun x -> total (fun y -> total (fun z -> x * y + z) xs) xs) xs";
    let program = Program::compile(source).unwrap();
    let limits = Limits::default().cancel_if(|| HAS_STARTED.swap(true, Relaxed) && IS_CANCELLED.load(Relaxed));
    std::thread::scope(|scope| {
        let run = scope.spawn(|| program.run("main", &[vec![1; 100_000].into()], &limits));
        while !HAS_STARTED.load(Relaxed) && !run.is_finished() {
            std::thread::yield_now();
        }
        IS_CANCELLED.store(true, Relaxed);
        assert_eq!(run.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    });
    assert_eq!(program.run("main", &[vec![1].into()], &Limits::default()).unwrap().value.as_int(), Some(2));
}
