//! One snapshot for each rule of the lowering. Every term is also checked for formation and for types.

use soft_runtime::{WellFormed, check_types};

use crate::front;
use crate::program::compile;
use crate::report::{Sources, render};
use crate::testing::snapshots::snapshots;

/// A source that defines `main` is given its clocks.
fn lowered(source: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("test.soft", source);
    let module = front::check(&mut sources, file).and_then(|checked| {
        let definitions = checked.functions();
        match checked.definitions.iter().find(|definition| definition.name == "main") {
            Some(main) => compile::executable(&checked.program, &definitions, main.function, &[], &checked.meter)
                .map(|it| it.module),
            None => compile::library(&checked.program, &definitions, &checked.meter),
        }
    });
    match module {
        Ok(module) => {
            WellFormed::check(&module).unwrap_or_else(|error| panic!("{error}\n{module}"));
            check_types(&module).unwrap_or_else(|error| panic!("{error}\n{module}"));
            module.to_string()
        }
        Err(errors) => render(&errors, &sources, false),
    }
}

snapshots! { lowered =>
    literals: "def values = (-7, 'é', true, (), 2n, \"hi\", [1, 2], Some 3)",
    optional_fields: "data Pod = { spec : Option { cpu : Int, limit : Option Int } }\n\
        def cpu pod = pod.spec?.cpu ?? 1\ndef limit pod = pod.spec?.limit",
    attempts: "def both a b = let? x = a in let? y = b in Some (x + y)\ndef next r = let? (n, _) = r in Ok (n + 1)",
    interpolation: "def f name (c : Char) (b : Bool) = \"\\(name)\\(c) is \\(b)\"",
    checked_arithmetic: "@checked\ndef f a b = (a + 1) / b % 10",
    decimal_literals: "def f x = case x of | 0.0 -> -7.25 | _ -> 1.0e-3 end",
    defaults: "data Page = { text : String, limit : Int = 10 }\ndef page text = { text }",
    update_of_a_parameter: "data M a = { id : Int, body : a }\ndef emptied m = { m with body = m.body == 'x' }",
    arithmetic: "def f a b c d = if a + 1 <= -b * c && d / 2 != 7 % 3 then ord 'a' else 0",
    constructors_and_case: "data Shape = Dot | Circle Int | Box Int Int Int\n\
        def area s = case s of | Dot -> 0 | Circle r -> 3 * r | Box w h _ -> w * h end",
    tuples_and_let: "def f p = let (a, b, c) = p in let sum = a + b in let unused = 1 / 0 in (c, sum)",
    matched_variable_is_rebuilt: "def or_one xs = case xs of | [] -> [1] | _ :: _ -> xs end",
    shared_arm: "def both a b k = case (a, b) of | (Some x, Some y) if x > 0 -> x + y | _ -> (k * 2 + 1) * (k - 3) / (k + 4) end",
    one_call_on_each_path: "def insert (x : Int) xs =\n  \
        case xs of | [] -> [x] | y :: ys -> if x <= y then x :: xs else y :: insert x ys end",
    loop_inside_a_loop: "def total xs = fold xs of | [] -> 0 | x :: rest -> x + rest end\n\
        def main rows = fold rows of | [] -> 0 | row :: rest -> total row + rest end",
    function_used_on_every_round: "def map f xs = case xs of | [] -> [] | x :: rest -> f x :: map f rest end",
    function_used_twice: "def twice f x = f (f x)\ndef add_twice k x = twice (fun y -> y + k) x",
    for_loop: "def reverse xs = for x in xs with acc = [] do x :: acc end",
    for_loop_with_captures: "def pair_with y xs = for x in xs with acc = [] do (x, y) :: acc end",
    fold_inside_an_expression: "def f n = 1 + fold n of | Z -> 0 | S k -> k + 2 end",
    local_function: "def number base digits =\n  \
        let go acc ds = case ds of | [] -> acc | d :: more -> go (acc * base + d) more end in go 0 digits",
    several_calls_on_one_path: "data Tree a = Leaf | Node (Tree a) a (Tree a)\n\
        def mirror t = case t of | Leaf -> Leaf | Node l x r -> Node (mirror r) x (mirror l) end",
    mutual_recursion: "def even n = case n of | Z -> true | S m -> odd m end\n\
        def odd n = case n of | Z -> false | S m -> even m end",
    type_without_values: "data Wrap a = Wrap a\ndata Void = Void (Wrap Void)\ndef again v = Void (Wrap v)",
    large_nat: "def fifty = 50n",
    append: "def join xs ys = xs ++ ys",
    copy_of_a_list: "def both (xs : List Int) = (xs, xs)",
    copy_behind_a_type_variable: "def both x = (x, x)\ndef f (p : (Int, Bool)) = both p",
    copy_of_nested_recursion: "data Rose = Rose Int (List Rose)\ndef both (r : Rose) = (r, r)",
    captured_list: "def prefix_all (front : List Int) rows = map (fun row -> (front, row)) rows",
    comparison: "def before (a : String) b = a < b\ndef same a b = a == b",
    closure_called_once: "def backwards xs =\n  \
        case xs of | [] -> fun t -> t | x :: rest -> let k = backwards rest in fun t -> k (x :: t) end",
    closure_that_is_copied: "def f flag k =\n  \
        let step = if flag then (fun x -> x + k) else (fun x -> x) in step (step 1)",
    recursion_through_map: "data Rose = Rose Int (List Rose)\ndef weight (Rose x kids) = x + sum (map weight kids)",
    bundled_clocks: "def f (xs : List Int) = reverse (reverse (reverse (reverse xs)))\ndef main xs = f (f xs)",
    closed_main: "def main = length [true]",
    names_that_collide: "data N = Left | Right\ndef build left = left\ndef λ stuck = build (stuck, Left)\n\
        def cons xs = reverse (1 :: xs)",
    type_too_intricate_to_copy: (0..1_001).map(|n| format!("data T{n} = E{n} | C{n} T{}\n", (n + 1) % 1_001)).collect::<String>()
        + "def both (x : T0) = (x, x)",
    records: "data User = { name : Char, age : Int, is_admin : Bool }\ndef new name = { age = 0, is_admin = false, name = name }\n\
        def age user = user.age\ndef promote user = { user with is_admin = true }\n\
        def initial user = case user of | { is_admin = true, name } -> name | _ -> '?' end",
    alternatives: "data T = A Int | B Int | C\ndef f t = case t of | A n | B n -> (n + 1) * 2 / 3 - 4 | C -> 0 end",
    named_pattern: "def f xs = case xs of | whole @ (_ :: _) -> Some whole | [] -> None end",
    pipes_and_bits: "def f x = x |> bit_and 0xFF |> bit_xor 0b101 |> shift_left 1_000",
    wide_sum: format!("data Wide = {}\ndef ends = (C0, C16, C32)", (0..33).map(|n| format!("C{n}")).collect::<Vec<_>>().join(" | ")),
    declared_calls: "@calls(64)\ndef halve n = if n == 1 then 0 else halve (n / 2)",
    declared_size: "@size(1)\ndef short (n : Nat) = n",
}
