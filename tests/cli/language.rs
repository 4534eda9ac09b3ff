//! The meaning of expressions, and of every name in the prelude.

use crate::support::Folder;

/// Each line is `expression => value`.
#[track_caller]
fn assert_values(declarations: &str, table: &str) {
    let rows = table.lines().filter(|line| !line.trim().is_empty()).map(|line| line.trim().split_once(" => ").unwrap());
    let (expressions, values): (Vec<_>, Vec<_>) = rows.unzip();
    let folder = Folder::with("main.soft", format!("{declarations}\ndef main = ({})", expressions.join(",\n")));
    for engine in ["fast", "reference"] {
        folder.soft(&["run", "--engine", engine]).prints(&format!("({})", values.join(", ")));
    }
}

#[test]
fn arithmetic_wraps_and_is_total() {
    assert_values(
        "def least = -9223372036854775808",
        "1 + 2 * 3 - 4 - 5 => -2
        (-7 / 2, -7 % 2, 7 / -2, 7 % -2) => (-3, -1, -3, 1)
        (5 / 0, 5 % 0) => (0, 5)
        (least - 1, least / -1, least % -1, -least == least) => (9223372036854775807, -9223372036854775808, 0, true)
        foldl (-) 10 [1, 2] => 7
        1 + if true then 2 else 3 * 4 => 3
        true || false && false => true
        0 :: [1] ++ 2 :: [] => [0, 1, 2]",
    );
}

#[test]
fn comparisons_follow_the_order_of_declaration() {
    assert_values(
        "data Shape = Dot | Line Int | Many (List Shape)",
        r#"(false < true, 2n < 3n, None < Some 0, [] < [-1], () == ()) => (true, true, true, true, true)
        ("ab" < "b", "ab" >= "abc", (1, 'b') > (1, 'a'), [1] != [1]) => (true, false, true, false)
        sort [Many [Dot], Line 2, Many [], Dot, Line (-1)] => [Dot, Line (-1), Line 2, Many [], Many [Dot]]"#,
    );
}

#[test]
fn patterns_folds_and_loops() {
    assert_values(
        "data Rose = Rose Int (List Rose)",
        r#"case "hi" of | "ho" -> 0 | ['h', c] if c > 'z' -> 1 | 'h' :: _ -> 2 | _ -> 3 end => 2
        case (-1, 2n) of | (1, _) -> 0 | (-1, S Z) -> 1 | (-1, 2n) -> 2 | _ -> 3 end => 2
        fold [1, 2, 3] of | [] -> 0 | x :: 0 -> x | x :: rest if rest > 4 -> -x | x :: rest -> x + rest end => -1
        fold Rose 1 [Rose 2 []] of | Rose x kids -> (x, kids) end => (1, [Rose 2 []])
        for (a, b) in [(1, 2), (3, 4)] with acc = [] do a * b :: acc end => [12, 2]
        let x = 1 in let f y = x + y in let x = 10 in f x => 11
        let same x = x in (same 1, same "a", map Some [2n]) => (1, "a", [Some 2n])"#,
    );
}

#[test]
fn the_prelude_on_numbers() {
    assert_values(
        "",
        "(id 1, not true, fst (1, 2), snd (1, 2), min 1 2, max 1 2, abs (-3)) => (1, false, 1, 2, 1, 2, 3)
        (with_default 1 None, with_default 1 (Some 2)) => (1, 2)
        (add 2n 3n, sub 5n 3n, sub 3n 5n, mul 3n 4n, to_int 27n) => (5n, 2n, 0n, 12n, 27)
        (to_nat 3n 2, to_nat 3n 9, to_nat 3n (-1)) => (2n, 3n, 0n)",
    );
}

#[test]
fn the_prelude_on_lists() {
    assert_values(
        "def xs = [3, 1, 4]\ndef odd x = x % 2 == 1",
        r#"(range (-1) 3n, replicate 2n 'a', reverse xs, concat [[], xs, [5]]) => ([-1, 0, 1], "aa", [4, 1, 3], [3, 1, 4, 5])
        (zip xs "ab", zip_with (+) xs [1], unzip [(1, 'a'), (2, 'b')]) => ([(3, 'a'), (1, 'b')], [4], ([1, 2], "ab"))
        (head xs, head "", tail xs, last xs, nth 1 xs, nth (-1) xs) => (Some 3, None, Some [1, 4], Some 4, Some 1, None)
        (take 2 xs, take (-1) xs, take 9 xs, drop 2 xs, drop (-1) xs) => ([3, 1], [], [3, 1, 4], [4], [3, 1, 4])
        (take_while odd xs, drop_while odd xs, alternate xs) => ([3, 1], [4], ([3, 4], [1]))
        (map odd xs, concat_map (fun x -> [x, 0]) [1, 2], filter odd xs) => ([true, true, false], [1, 0, 2, 0], [3, 1])
        (filter_map head ["a", "", "bc"], partition odd xs) => ("ab", ([3, 1], [4]))
        (foldl (fun a x -> x :: a) [] xs, foldr (-) 0 xs) => ([4, 1, 3], 6)
        (length xs, count xs, is_empty xs, sum xs, product xs) => (3, 3n, false, 8, 12)
        (any odd xs, all odd xs, all odd [], find (fun x -> x < 3) xs, member 4 xs) => (true, false, true, Some 1, true)
        (lookup 'b' (zip "abb" xs), minimum xs, maximum xs, maximum "") => (Some 1, Some 1, Some 4, None)
        sort_by (fun a b -> fst a > fst b) [(1, 'a'), (2, 'b'), (1, 'c')] => [(2, 'b'), (1, 'a'), (1, 'c')]
        sort_by (fun a b -> fst a <= fst b) [(1, 'b'), (0, 'z'), (1, 'a')] => [(0, 'z'), (1, 'b'), (1, 'a')]"#,
    );
}

#[test]
fn the_prelude_on_text() {
    assert_values(
        "",
        r#"(ord 'é', chr 97, chr (-1) == '\u{FFFD}', is_digit '7', is_space '\t') => (233, 'a', true, true, true)
        map show_int [0, -7, 120, -9223372036854775808] => ["0", "-7", "120", "-9223372036854775808"]
        map read_int ["42", "-7", "", "-", "4x", "9223372036854775808"] => [Some 42, Some (-7), None, None, None, None]
        (words " a  bc\n", lines "a\n\nb", lines "a\n", lines "") => (["a", "bc"], ["a", "", "b"], ["a"], [])
        (unwords ["a", "", "b"], unlines ["a", ""], unlines []) => ("a  b", "a\n\n", "")"#,
    );
}

#[test]
fn records_alternatives_and_pipes() {
    assert_values(
        "data User = { name : String, age : Int }\ndata Pet a = { name : a, friend : Option (Pet a) }
        def ada = { age = 36, name = \"ada\" }\ndef named (pet : Pet a) = pet.name",
        r#"(ada.age, { ada with age = ada.age + 1 }) => (36, { name = "ada", age = 37 })
        named { name = 'x', friend = Some { name = 'y', friend = None } } => 'x'
        case ada of | { age = 3 } -> "" | { age = 35 | 36, name } -> name | _ -> "?" end => "ada"
        { name = "a", age = 9 } < { name = "b", age = 1 } => true
        case (1, 2) of | (x, 0) | (1, x) if x > 5 -> 0 | (x, 3) | (1, x) -> x | _ -> -1 end => 2
        case [[1], [2]] of | (first @ [x]) :: rest @ (_ :: _) -> (first, x, rest) | _ -> ([], 0, []) end => ([1], 1, [[2]])
        [1, 2] |> map (fun x -> x * 1_000) |> sum => 3000
        1 + 1 == 2 || false |> not => false
        (0xFF, 0b101, 0xFFFF_FFFF, 1_0n) => (255, 5, 4294967295, 10n)"#,
    );
}

#[test]
fn no_new_word_is_reserved() {
    assert_values(
        "data Map = Map Int\ndata Result = Ok | Text\ndef as size test = size + test\ndef calls = Map 1",
        "(as 1 2, calls, Ok, Text) => (3, Map 1, Ok, Text)
        let private = 4 in private => 4",
    );
}
