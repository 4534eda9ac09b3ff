open Common

let rec randoms count seed = match count with Z -> [] | S rest -> (seed / 65536) :: randoms rest (next seed)
let rec insert (x : int) xs = match xs with [] -> [ x ] | y :: ys -> if x <= y then x :: xs else y :: insert x ys
let rec sort = function [] -> [] | x :: rest -> insert x (sort rest)
let () = run (fun count -> hash (sort (randoms count 42)))
