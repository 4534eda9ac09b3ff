//! The forms that the front end writes out give the right values.

use soft::{Limits, Program};

use crate::support::Folder;

#[track_caller]
fn gives(source: &str, arguments: &[&str], value: &str) {
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.parse().unwrap()).collect();
    let outcome = Program::compile(source).unwrap().run("main", &arguments, &Limits::default()).unwrap();
    assert_eq!(outcome.value.to_string(), value);
}

#[track_caller]
fn has_type(source: &str, ty: &str) {
    assert_eq!(Program::compile(source).unwrap().certificate("f").unwrap().ty, ty);
}

#[test]
fn optional_fields_never_nest() {
    let source = "data Pod = { spec : Option { context : Option { add : Option (List Int) }, meta : { type : Int } } }
        def main pod = (pod.spec?.context?.add ?? [], pod.spec?.meta.type, pod.spec?.meta?.type ?? 0 + 1 > 1)";
    gives(source, &["{ spec = None }"], "([], None, false)");
    gives(source, &["{ spec = Some { context = None, meta = { type = 2 } } }"], "([], Some 2, true)");
    gives(
        source,
        &["{ spec = Some { context = Some { add = Some [5] }, meta = { type = 1 } } }"],
        "([5], Some 1, false)",
    );
    has_type("data B a = { it : a }\ndef f b = b?.it", "Option (B a) -> Option a");
    has_type(
        "data B a = { it : a }\ndef f b = let x = b?.it in (x, g b)\ndef g (b : Option (B (Option Int))) = 0",
        "Option (B (Option Int)) -> (Option Int, Int)",
    );
}

#[test]
fn a_default_is_computed_only_if_it_is_needed() {
    let source = "@checked\ndef main a b (n : Int) = a ?? b ?? 1 / n";
    gives(source, &["None", "Some 2", "0"], "2");
    gives(source, &["None", "None", "1"], "1");
}

#[test]
fn a_parser_with_attempts_is_accepted() {
    let source = r#"
        def sum_of text =
          let? (first, rest) = atom text in
          case rest of
          | '+' :: more -> let? (second, after) = sum_of more in Ok (first + second, after)
          | _ -> Ok (first, rest)
          end
        def atom text =
          case text of
          | '(' :: rest ->
              let? (value, after) = sum_of rest in
              case after of | ')' :: more -> Ok (value, more) | _ -> Err "no `)` after \(value)" end
          | c :: rest -> if is_digit c then Ok (ord c - ord '0', rest) else Err "found \(c)"
          | [] -> Err "too short"
          end
        def main text = let? (value, _) = sum_of text in Ok value"#;
    gives(source, &[r#""(1+2)+4""#], "Ok 7");
    gives(source, &[r#""(1+2""#], r#"Err "no `)` after 3""#);
    gives(source, &[r#""1+x""#], r#"Err "found x""#);
    has_type("def f a b = let? _ = a in b", "Option a -> Option b -> Option b");
}

#[test]
fn a_string_takes_five_types_whatever_the_file_defines() {
    let source = r#"def append = 0
        def show_int = 0
        def main name n = "\(name): \(n + 1) \(n > 0)\('!') \(-1.50) \("<\(n)>") \\(n) \(length ")")""#;
    gives(source, &[r#""ada""#, "-3"], r#""ada: -2 false! -1.5 <-3> \\(n) 1""#);
}

#[test]
fn decimals_have_the_operators() {
    let source = "def double x = x + x
        def main price =
          let half x = x / 2.0 in
          let kind = case price of | 7.250 -> 1 | -1.0 -> 2 | _ -> 0 end in
          (0.1 + 0.2 == 0.3, Decimal.show (-price * 1.0e2 - half 1.0), price > 7.2, Decimal.floor (foldl (+) 0.5 [1.0, 2.0]), double 7 / 4, kind)";
    gives(&source.replace("price =\n", "= let price = 7.25 in\n"), &[], r#"(true, "-725.5", true, 3, 3, 1)"#);
    has_type("def f a b = a * b - a\ndef g = 1.0", "Int -> Int -> Int");
    has_type("def f a b = let square x = x * x in square a - b + 0.5", "Decimal -> Decimal -> Decimal");
    gives("data Decimal = Decimal Int\ndef main = (Decimal 1, 1.5 + 1.5 == 3.0)", &[], "(Decimal 1, true)");
}

#[test]
fn an_update_changes_a_parameter_only_if_something_asks_for_that() {
    let with = |definition| format!("data M a = {{ id : Int, body : a }}\n{definition}");
    gives(
        &with("def main (m : M String) = { m with body = length m.body }"),
        &[r#"{ id = 1, body = "ab" }"#],
        "{ id = 1, body = 2 }",
    );
    has_type(&with("def f g m = { m with body = g m.body }"), "(a -> b) -> M a -> M b");
    has_type(&with("def f m = { m with body = () }"), "M a -> M ()");
    has_type(&with("def f m = { m with id = 0 }"), "M a -> M a");
    has_type(&with("def f (m : M String) = { m with body = [] }"), "M String -> M String");
    has_type(&with("def f (m : M String) = let e = { m with body = [] } in e"), "M String -> M String");
    has_type(&with("def f (m : M String) = let e = { m with body = [] } in 1 :: e.body"), "M String -> List Int");
    has_type(&with("def f = let set b m = { m with body = b } in set 1 (set 'x' { id = 0, body = () })"), "M Int");
    let namesakes =
        "data A = { name : Int }\ndata B = { name : Int }\ndef f (m : M B) = { m with body = { name = 1 } }";
    has_type(&with(namesakes), "M B -> M B");
}

#[test]
fn checked_arithmetic_fails_exactly_where_rusts_does() {
    type Operation = fn(i64, i64) -> Option<i64>;
    let operations: [(&str, Operation); 7] = [
        ("a + b", i64::checked_add),
        ("a - b", i64::checked_sub),
        ("foldl (*) a [b]", i64::checked_mul),
        ("a / b", i64::checked_div),
        ("a % b", |a, b| (b != 0).then(|| a.wrapping_rem(b))),
        ("-a", |a, _| a.checked_neg()),
        ("a / -1 / 2", |a, _| Some(a.checked_neg()? / 2)),
    ];
    let edges = [0, 1, 2, 3, 3_037_000_499, 3_037_000_500, 1 << 31, 1 << 32, 1 << 62, i64::MAX - 1, i64::MAX];
    let edges: Vec<i64> = edges.into_iter().flat_map(|edge| [edge, -edge]).chain([i64::MIN]).collect();
    for (text, operation) in operations {
        let program = Program::compile(&format!("@checked\ndef main (a : Int) (b : Int) = {text}")).unwrap();
        for (a, b) in edges.iter().flat_map(|&a| edges.iter().map(move |&b| (a, b))) {
            let outcome = program.run("main", &[a, b].map(|it| it.to_string().parse().unwrap()), &Limits::default());
            assert_eq!(
                outcome.ok().map(|it| it.value.to_string()),
                operation(a, b).map(|it| it.to_string()),
                "{text}: {a}, {b}"
            );
        }
    }
}

#[test]
fn a_failed_check_names_its_definition_on_every_engine() {
    let source = "@checked\ndef bytes n d = let scale x = x * 1024 in scale n / d\ndef main n d = bytes n d * n";
    let folder = Folder::with("main.soft", source);
    folder.soft(&["build", "-o", "built.core"]).success();
    for file in ["main.soft", "built.core"] {
        for engine in ["interpreter", "native", "reference"] {
            let run = |n, d| folder.soft(&["run", file, n, d, "--engine", engine]);
            run("4294967296", "1").prints("0");
            run("9007199254740992", "1").refuses("overflowed in `bytes`");
            run("1", "0").refuses("divided by zero in `bytes`");
        }
    }
    assert!(!folder.soft(&["check"]).success().contains("rests on"));
}
