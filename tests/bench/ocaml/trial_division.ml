open Common

let rec range start count = match count with Z -> [] | S rest -> start :: range (start + 1) rest
let rec is_prime n = function [] -> true | d :: rest -> d * d > n || (n mod d <> 0 && is_prime n rest)

let () =
  run (fun count ->
      let numbers = range 2 count in
      hash (List.filter (fun n -> is_prime n numbers) numbers))
