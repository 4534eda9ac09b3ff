//! One snapshot for each syntax error. Several in one source show that the parser recovers.

use crate::testing::snapshots::{front_diagnostics, snapshots};

snapshots! { front_diagnostics =>
    several_errors_in_one_run: "def a = (1 + , 2)\ndef b x = if x then 1\ndef c = [1, 2\ndef fine = 3\ndef d = let x = 1",
    numbers: "def a = 12abc\ndef b = 1e5\ndef c = 9223372036854775808\ndef d = 999999999999n",
    quotes: "def a = '\\q'\ndef b = 'ab'\ndef c = “text”\ndef d = \"open",
    stray_character: "def price = 3 € 4",
    chained_comparison: "def between a b c = a < b < c",
    missing_end: "def size xs =\n  case xs of\n  | [] -> 0\n  | _ :: rest -> 1 + size rest\n\ndef main = size [1]",
    match_with: "def size xs = match xs with | [] -> 0 | _ -> 1",
    foreign_functions: "def a = \\x -> x\ndef b = fun x => x\ndef c = map (+ 1)",
    foreign_lists: "def a = [1; 2]\ndef b xs = case xs of | x : rest -> x | [] -> 0 end\ndef c x xs = x : xs\ndef d = [1] @ [2]",
    foreign_comments: "// one\n(* two *)\n# three\ndef main = 1",
    foreign_definitions: "let rec f x = x\ndef g :: Int -> Int\ndef h x = y where y = x",
    reserved_word: "def f end = end",
    missing_bar: "def f x = case x of | 0 -> 1\n  _ -> 2 end",
    carets_after_wide_text: "def größe = \"é日本\"\t++ )",
    unknown_attributes: "@cals(3)\ndef a = 1\n@inline\ndef b = 2",
    attribute_arguments: "@calls\ndef a = 1\n@test(1)\ndef b = true\n@degree(n)\ndef c n = n\n@size 3\ndef d = []",
    misplaced_attributes: "@test\ndata A = A\n@degree(1) @degree(2)\ndef b = 1\n\
        def c = @test let go n = go n in @cost(9) let x = 1 in @size(1) go x\n@ test\ndef d = true\n@private",
    nested_too_deeply: format!("def main = {}1{}", "(".repeat(100_000), ")".repeat(100_000)),
    bad_digits: "def a = 0xFG\ndef b = 0b12\ndef c = 0x\ndef d = 0x1_0000_0000_0000_0000",
    bad_records: "data A = { x = Int }\ndata B = { y : Int }\ndef a = { y : 1 }\ndef b r = { r with }\ndef c = { y = 1; z = 2 }",
    misplaced_shapes: "@untagged\ndata A = { @test a : Int, @rename(b) b : Int }\n@skip_none\ndata B = @flatten X\n\
        type C = List { c : Int }\ndef d (x : { d : Int }) = x",
    bad_decimals: "def a = 1.0e1000\ndef b = 1.5n\ndef c = 1. + 2",
    bad_interpolations: "def a = \"\\()\"\ndef b x = \"\\(x\"\ndef c x = \"\\(f (x)\ndef d x = \"\\(x, x)\"",
    question_marks: "def a x = x ? 1 : 2\ndef b x = x ?.name\ndef c x = let? f y = x in y",
    bad_imports: "import \"graph.soft\" as graph\nimport Graph",
    bad_pipes: "def a xs = xs |>\ndef b xs = xs |> |> sum",
}
