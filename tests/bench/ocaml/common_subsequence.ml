open Common

let max (a : int) b = if a < b then b else a
let rec letters count seed = match count with Z -> [] | S rest -> (seed / 65536 mod 4) :: letters rest (next seed)

let rec next_row (x : int) ys above diagonal before =
  match (ys, above) with
  | y :: yt, up :: rest ->
      let here = if x = y then diagonal + 1 else max up before in
      here :: next_row x yt rest up here
  | _ -> []

let () =
  run (fun count ->
      let ys = letters count 7 in
      let zeros = List.fold_right (fun _ rest -> 0 :: rest) ys [] in
      let last_row = List.fold_left (fun row x -> next_row x ys row 0 0) zeros (letters count 42) in
      List.fold_left (fun _ cell -> cell) 0 last_row)
