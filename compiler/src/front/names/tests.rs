//! One snapshot for each error in names and declarations.

use crate::testing::snapshots::{front_diagnostics, snapshots};

snapshots! { front_diagnostics =>
    misspelt: "data Colour = Red | Green\ndef a items = lenght itmes\ndef b = Gren\ndef c (x : Color) = x",
    foreign_names: "def a = True\ndef b = Just 1\ndef c (x : Integer) = x",
    a_type_as_a_value: "data Colour = Red | Green\ndef a = Colour",
    let_rec: "def main n = let rec go k = go k in go n",
    one_colon_in_a_pattern: "def f xs = case xs of | [] -> [] | (x : rest) -> rest end",
    let_is_not_recursive: "def main = let ones = 1 :: ones in ones",
    defined_twice: "data A = X\ndata B = X\ndef f 0 = 1\ndef f n = n\ndef same (x, x) = x",
    wrong_number_of_fields: "def f option = case option of | Some -> 1 | None -> 0 end",
    wrong_number_of_type_arguments: "def f (xs : List) = xs",
    unknown_type_variable: "data Box = Box a",
    lower_case_type: "def f (x : int) = x",
    abbreviation_of_itself: "type A = List B\ntype B = (A, Int)",
    function_of_itself: "data Knot = Knot (Knot -> Int)",
    changing_parameters: "data Nest a = Flat a | Deep (Nest (a, a))",
    too_many_fields: format!("data Wide = Wide{}", " Int".repeat(1_001)),
    limit_names: "@calls(lenght xs)\ndef a xs = a xs\ndef b = @calls(size ys) let go xs = go xs in let ys = [] in go ys",
    circular_limits: "@size(length (b xs))\ndef b xs = xs\n\
        def c n = let outer k = (let again j = outer j in let @cost(again 1) inner j = j in inner k) in outer n",
    calls_without_recursion: "@calls(9)\ndef a xs = length xs\ndef b = let @calls(9) once x = x in once 1",
    import_outside_a_file: "import \"lists.soft\"",
    alternatives_bind_unevenly: "data T = A Int | B Int | C\ndef f t = case t of | A x | B y -> 1 | C -> 0 end\n\
        def g t = case t of | A x | C -> x | B _ -> 0 end",
    field_given_twice: "data P = { x : Int, x : Int }\ndata Q = { y : Int }\ndef q = { y = 1, y = 2 }",
    json_names_clash: "data A = { @rename(\"b\") a : Int, b : Int }\ndata B = @rename(\"x\") X | @rename(\"x\") Y",
    bad_flatten: "data A = { @flatten a : Map Int Int }\ndata B = { @flatten a : Map String Int, @flatten b : Map String Int }\n\
        data C = { @flatten @rename(\"c\") c : Map String Int }",
    bad_tags: "@tag(\"type\")\ndata A = X Int\n@tag(\"type\")\ndata B = Y { type : Int }\n@tag(\"k\") @untagged\ndata C = Z",
    defaults_that_compute: "def ten = 5 + 5\ndata A = { a : Int = 1 + 1, b : List Int = [1, ten], c : Int -> Int = abs }\n\
        data Loop = { next : Option Loop = Some {} }",
    modules: "def a = Mpa.empty\ndef b = Map.lookup 1 Map.empty\ndef c = Map.balance\ndef d = insert 1\ndef e = Map.Tip",
}
