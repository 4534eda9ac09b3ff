open Common

type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * tree

let rec randoms count seed = match count with Z -> [] | S rest -> seed :: randoms rest (next seed)

let balance_left left key right =
  match left with
  | Node (Red, Node (Red, a, x, b), y, c) | Node (Red, a, x, Node (Red, b, y, c)) ->
      Node (Red, Node (Black, a, x, b), y, Node (Black, c, key, right))
  | _ -> Node (Black, left, key, right)

let balance_right left key right =
  match right with
  | Node (Red, Node (Red, b, y, c), z, d) | Node (Red, b, y, Node (Red, c, z, d)) ->
      Node (Red, Node (Black, left, key, b), y, Node (Black, c, z, d))
  | _ -> Node (Black, left, key, right)

let rec descend x tree =
  match tree with
  | Leaf -> Node (Red, Leaf, x, Leaf)
  | Node (Red, l, y, r) ->
      if x < y then Node (Red, descend x l, y, r) else if x > y then Node (Red, l, y, descend x r) else tree
  | Node (Black, l, y, r) ->
      if x < y then balance_left (descend x l) y r else if x > y then balance_right l y (descend x r) else tree

let insert x tree = match descend x tree with Leaf -> Leaf | Node (_, l, y, r) -> Node (Black, l, y, r)
let rec digest = function Leaf -> 1 | Node (_, l, x, r) -> ((digest l * 31) + x + (digest r * 17)) mod 1000000007
let () = run (fun count -> digest (List.fold_left (fun tree x -> insert x tree) Leaf (randoms count 42)))
