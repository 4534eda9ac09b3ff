open Common

let rec rows start count =
  match count with Z -> [] | S rest -> [ start; start + 1; start * 2; 5 ] :: rows (start + 1) rest

let total row = List.fold_left (fun total x -> total + x) 0 row
let () = run (fun count -> List.fold_left (fun hash row -> ((hash * 31) + total row) mod 1000000007) 0 (rows 0 count))
