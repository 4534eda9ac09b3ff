(* What the benchmarks share. Counts are unary, as they are in Soft. *)

type nat = Z | S of nat

let nat n =
  let rec build n nat = if n = 0 then nat else build (n - 1) (S nat) in
  build n Z

let next seed = ((seed * 1103515245) + 12345) mod 2147483648
let hash xs = List.fold_left (fun hash x -> ((hash * 31) + x) mod 1000000007) 0 xs
let run main = print_endline (string_of_int (main (nat (int_of_string Sys.argv.(1)))))
