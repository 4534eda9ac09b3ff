//! One snapshot for each type error, and for each reason that one gives.

use crate::testing::snapshots::{front_diagnostics, snapshots};

snapshots! { front_diagnostics =>
    annotation: "def a : Int = true\ndef b = (3 : Nat)",
    argument: "def a = not 1\ndef b = 2n + 1\ndef c = \"a\" + \"b\"\ndef d = abs -1\ndef e = add (1n, 2n)",
    condition: "def a n = if n + 1 then 1 else 0",
    branches_and_elements: "def a x = if x then 1 else 'c'\ndef b = [1, true]",
    recursive_result: "def f xs = case xs of | _ :: rest -> f rest + 1 > 0 | [] -> true end",
    patterns: "def a = let (x, y) = 1 in x\ndef b = case 1 of | [] -> 0 | _ -> 1 end\n\
        data P = P Int\ndef c p = case p of | P 'x' -> 0 | _ -> 1 end",
    folded_field: "def a (xs : List Int) = fold xs of | [] -> 0 | x :: rest -> x + length rest end",
    for_loops: "def a = for x in 3n with total = 0 do total end\ndef b xs = for x in xs with total = 0 do [x] end",
    infinite: "def omega x = x x",
    functions_compared: "def a = not == not\ndef b = sort [not]",
    not_a_function: "def a = [1 2]\ndef b = not true false",
    fold_of_no_data: "def a = fold 3 of | n -> n end\ndef b x = fold x of | _ -> 0 end",
    attributes: "@calls(count xs)\ndef a xs = a xs\n@test\ndef b = fun x -> x + 1",
    size_of_a_function: "def a = size [not]\n@size(1)\ndef b x = (x, not)",
    namesake: "data Option a = Nothing | Just a\ndef a : Option Int = head [1]",
    doubling: (0..8).fold("def d0 x = (x, x)".to_owned(), |text, i| format!("{text}\ndef d{} x = d{i} (d{i} x)", i + 1)),
    fields: "data User = { name : String, age : Int }\ndef a = { name = \"a\" }\ndef b (u : User) = u.agee\n\
        def c (u : User) = { u with age = true }\ndef d = { name = \"a\", age = 1, email = 2 }\ndef e (n : Int) = n.age",
    defaults: "data A a = { n : Int = true, x : List a = [1] }\ndata B = { b : Int, c : Int = 0 }\ndef b = { c = 1 }\ndef e = {}",
    records_in_place: "data Pod = { spec : Option { name : String }, owner : { name : String } }\n\
        def a (pod : Pod) : Pod.owner = pod.spec\ndef b x = x.name",
    options: "data P = { name : String, age : Option Int }\ndef a (p : P) = p?.name\ndef b (p : Option P) = p.name\n\
        def c p = p.age ?? \"none\"\ndef d p = p.age + 1",
    attempts: "def a = let? x = 1 in Some x\ndef b xs = let? x = head xs in x + 1\ndef c xs : Result Int String = let? x = head xs in Ok x",
    interpolations: "def a = \"\\([1, 2])\"\ndef b xs = \"\\(head xs)\"",
    decimals: "def a = 1.5 * 2\ndef b = 2 * 1.5\ndef c = 1.5 % 1.0\ndef d = \"a\" + \"b\"",
    update_of_a_shared_parameter: "data Two a = { one : a, other : a }\ndef f (t : Two Int) = { t with one = 'x' }",
    shared_field: "data Cat = { name : String }\ndata Dog = { name : String, tricks : Int }\ndef greet pet = pet.name",
    pipes: "def a = [1] |> map not\ndef b = 1 |> 2",
}
