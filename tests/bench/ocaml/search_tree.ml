open Common

type tree = Leaf | Node of tree * int * tree

let rec randoms count seed = match count with Z -> [] | S rest -> seed :: randoms rest (next seed)

let rec add x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) -> if x < y then Node (add x l, y, r) else Node (l, y, add x r)

let rec digest = function Leaf -> 1 | Node (l, x, r) -> ((digest l * 31) + x + (digest r * 17)) mod 1000000007
let () = run (fun count -> digest (List.fold_left (fun tree x -> add x tree) Leaf (randoms count 42)))
