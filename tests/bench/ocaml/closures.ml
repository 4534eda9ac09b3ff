(* What a pure term needs in order to run as OCaml closures. *)

type value = Fn of (value -> value)

let apply (Fn f) x = f x
let stuck = Fn (fun _ -> failwith "stuck")

(* Prints a list of Booleans as ones and zeros. *)
let rec print list =
  let side sum left right = ignore (apply (apply sum (Fn (fun x -> left x; x))) (Fn (fun x -> right x; x))) in
  let cell head tail = side head (fun _ -> print_char '0') (fun _ -> print_char '1'); print tail; tail in
  side list (fun _ -> print_newline ()) (fun pair -> ignore (apply pair (Fn (fun head -> Fn (cell head)))))
