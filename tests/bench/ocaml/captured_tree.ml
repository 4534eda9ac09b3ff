open Common

type tree = Leaf | Node of tree * int * tree

let rec randoms count seed = match count with Z -> [] | S rest -> seed :: randoms rest (next seed)

let rec add x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) -> if x < y then Node (add x l, y, r) else Node (l, y, add x r)

let rec floor x best = function Leaf -> best | Node (l, y, r) -> if x < y then floor x best l else floor x y r
let rec map f = function [] -> [] | x :: rest -> f x :: map f rest

let () =
  run (fun count ->
      let tree = List.fold_left (fun tree x -> add x tree) Leaf (randoms count 42) in
      hash (map (fun x -> floor x 0 tree) (randoms count 7)))
