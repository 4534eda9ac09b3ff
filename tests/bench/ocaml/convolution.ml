open Common

let rec randoms count seed = match count with Z -> [] | S rest -> (seed / 65536 mod 100) :: randoms rest (next seed)
let rec dot total xs ys = match (xs, ys) with x :: xt, y :: yt -> dot (total + (x * y)) xt yt | _ -> total
let rec convolve kernel signal = match signal with [] -> [] | _ :: rest -> dot 0 kernel signal :: convolve kernel rest
let () = run (fun count -> hash (convolve (randoms count 7) (randoms count 42)))
