//! One snapshot for each refusal, and for each hint that goes with one.

use crate::testing::snapshots::{diagnostics, snapshots};

snapshots! { diagnostics =>
    counting_an_int: "def factorial n = if n == 0 then 1 else n * factorial (n - 1)\ndef main n = factorial n",
    counting_an_int_by_name: "def digits n = if n == 1 then [] else let rest = n / 10 in n % 10 :: digits rest",
    counting_up_in_a_local_function: "def evens xs =\n  let go i = if i == length xs then [] else i :: go (i + 2) in\n  go 0",
    counting_in_an_entry: "def upto i n = if i > n then [] else i :: upto (i + 1) n\ndef main (n : Int) = upto 0 n",
    a_limit_without_a_bound: "@calls(n)\ndef spin n = spin (n * n)\ndef main (xs : List Int) = spin (sum xs)",
    growing_through_a_definition: "def widen xs = xs ++ xs\ndef grow n xs = case n of | Z -> xs | S m -> grow m (widen xs) end",
    above_its_degree: "def pairs xs = concat_map (fun x -> map (fun y -> (x, y)) xs) xs\n@degree(1)\ndef main xs = length (pairs xs)",
    no_smaller_argument: "def spin xs = case xs of | [] -> 0 | x :: rest -> spin (x :: rest) end",
    mutual_recursion: "def ping xs = case xs of | [] -> 0 | x :: rest -> pong x rest end\ndef pong x xs = ping (x :: xs)",
    through_map: "def probe (xs : List Int) = all probe [xs]",
    calls_in_conflict: "def shuffle xs ys =\n  case (xs, ys) of\n  | (0 :: rest, _) -> shuffle rest (1 :: ys)\n  \
        | (_, y :: rest) -> shuffle (y :: xs) rest\n  | _ -> 0\n  end",
    overlapping_calls: "def fib n = case n of | S (S m) -> fib (S m) + fib m | _ -> 1 end",
    backtracking: "def place n columns = case n of | Z -> 1 | S k -> sum (map (fun _ -> place k columns) columns) end",
    two_filters: "def quick xs =\n  case xs of\n  | [] -> []\n  | p :: rest ->\n      \
        let low = filter (fun x -> x <= p) rest in\n      quick low ++ p :: quick (filter (fun x -> x >= p) rest)\n  end",
    halving_by_length: "def total xs =\n  case xs of\n  | [] -> 0\n  \
        | _ -> let half = length xs / 2 in total (take half xs) + total (drop half xs)\n  end",
    doubling_a_function: "def twice f x = f (f x)\n\
        def amplify n = case n of | Z -> (fun x -> x + 1) | S m -> twice (amplify m) end\ndef main n = amplify n 0",
    calling_a_function_in_a_loop: "def spread xs n = fold n of | Z -> id | S f -> (fun y -> y + sum (map f xs)) end\n\
        def main xs n = spread xs n 0",
    doubling_an_argument: "def swell n acc = case n of | Z -> sum acc | S m -> swell m (acc ++ acc) end",
    squaring_an_accumulator: "def tower xs = for _ in xs with n = 2n do mul n n end",
    doubling_in_the_prelude: "def grow xs = foldl (fun acc x -> x :: acc ++ acc) [] xs",
    doubling_by_a_function_argument: "def iterate n f x = case n of | Z -> x | S k -> iterate k f (f x) end\n\
        def main n = iterate n (fun xs -> xs ++ xs) [1]",
    doubling_a_result: "data Tree = Leaf | Node Tree Tree\n\
        def full n = case n of | Z -> Leaf | S m -> let half = full m in Node half half end",
    doubling_through_a_function: "def double n = fold n of | Z -> Z | S m -> S (S m) end\n\
        def power n = case n of | Z -> 1n | S m -> double (power m) end",
    doubling_in_a_fold: "def subsets xs = fold xs of | [] -> [[]] | x :: others -> others ++ map (fun s -> x :: s) others end",
    a_limit_that_holds_when_tried: "def rotate xs = case xs of | 0 :: _ | [] -> xs | x :: rest -> rotate (rest ++ [0]) end",
    a_local_search: "def main (next : List (Int, Int)) =\n  let search at seen =\n    case lookup at next of\n    \
        | Some to if not (member at seen) -> search to (at :: seen)\n    | _ -> seen\n    end\n  in\n  search 0 []",
    an_int_that_only_counts: "def spin (xs : List Int) turns = if is_empty xs then turns else spin (reverse xs) (turns + 1)",
    past_the_degree: "def square n = mul n n\ndef eighth n = square (square (square n))\n\
        def huge n = eighth (eighth (eighth n))",
}
