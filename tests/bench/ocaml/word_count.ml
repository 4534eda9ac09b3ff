(* Text is a list of characters, as it is in Soft. *)

open Common

type counts = Empty | Entry of counts * char list * int * counts

let letter n = if n < 2 then ' ' else Char.chr (Char.code 'a' + n - 2)
let rec text count seed = match count with Z -> [] | S rest -> letter (seed / 65536 mod 7) :: text rest (next seed)

let words text =
  let push word others = match word with [] -> others | _ -> word :: others in
  let add c (word, others) = if c = ' ' then ([], push word others) else (c :: word, others) in
  let first, others = List.fold_right add text ([], []) in
  push first others

let rec before (a : char list) b =
  match (a, b) with _, [] -> false | [], _ -> true | x :: a, y :: b -> x < y || (x = y && before a b)

let rec tally word = function
  | Empty -> Entry (Empty, word, 1, Empty)
  | Entry (l, key, n, r) ->
      if before word key then Entry (tally word l, key, n, r)
      else if before key word then Entry (l, key, n, tally word r)
      else Entry (l, key, n + 1, r)

let rec digest = function
  | Empty -> 1
  | Entry (l, key, n, r) -> ((digest l * 31) + (n * List.length key) + (digest r * 17)) mod 1000000007

let () = run (fun count -> digest (List.fold_left (fun counts word -> tally word counts) Empty (words (text count 42))))
