open Common

let rec from start count = match count with Z -> [] | S rest -> start :: from (start + 1) rest
let rec map f = function [] -> [] | x :: rest -> f x :: map f rest

let rec filter keep = function
  | [] -> []
  | x :: rest ->
      let rest = filter keep rest in
      if keep x then x :: rest else rest

let () =
  run (fun count ->
      let squares = map (fun x -> x * x mod 1009) (map (fun x -> x + 7) (from 0 count)) in
      hash (filter (fun x -> x mod 3 <> 0) squares))
