open Common

type expr = Number of int | X | Sum of expr * expr | Product of expr * expr

let rec randoms count seed = match count with Z -> [] | S rest -> (seed / 65536) :: randoms rest (next seed)
let plus a b = match (a, b) with Number 0, _ -> b | _, Number 0 -> a | _ -> Sum (a, b)

let times a b =
  match (a, b) with
  | Number 0, _ -> a
  | _, Number 0 -> b
  | Number 1, _ -> b
  | _, Number 1 -> a
  | _ -> Product (a, b)

let rec derive = function
  | Number _ -> Number 0
  | X -> Number 1
  | Sum (a, b) -> plus (derive a) (derive b)
  | Product (a, b) -> plus (times (derive a) b) (times a (derive b))

let rec evaluate x = function
  | Number n -> n
  | X -> x
  | Sum (a, b) -> (evaluate x a + evaluate x b) mod 1000000007
  | Product (a, b) -> evaluate x a * evaluate x b mod 1000000007

let rec polynomial = function
  | [] -> X
  | c :: rest ->
      let rest = polynomial rest in
      if c mod 3 = 0 then Sum (Product (Number c, X), rest) else Product (Sum (X, Number c), rest)

let () =
  run (fun count ->
      let ten = nat 10 in
      let second_derivative seed = evaluate seed (derive (derive (polynomial (randoms ten seed)))) in
      List.fold_left (fun hash seed -> ((hash * 31) + second_derivative seed) mod 1000000007) 0 (randoms count 42))
